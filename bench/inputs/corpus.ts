/** Real files from the test data, where it is at hand. Each is repeated inside one root until it is large enough. */
import { existsSync, readFileSync } from 'node:fs';
import { dataPath } from '../../src/testing/test-data.ts';
import { type Shape, shapeOf } from './shape.ts';

const RECORD_PATHS: Record<string, string> = {
  'openstreetmap.osm': 'osm/node',
  'wikipedia.xml': 'page',
  'stackexchange.xml': 'row',
  'tv-guide.xml': 'programme',
  'dictionary.xml': 'entry',
  'article.nxml': 'ref',
  'japanese-tei.xml': 'sp',
  'score.xml': 'note',
};

export const corpusShapes: Shape[] = Object.entries(RECORD_PATHS)
  .filter(([file]) => existsSync(dataPath('corpus', file)))
  .map(([file, record]) =>
    shapeOf(file.replace(/[-.].*/, ''), record, {
      get head(): string {
        return `<?xml version="1.0" encoding="UTF-8"?>\n${partsOf(file).doctype}<copies>\n`;
      },
      *items(): Generator<string> {
        const { root } = partsOf(file);
        for (;;) yield root;
      },
      tail: '</copies>\n',
    }),
  );

/** A doctype is kept only if it declares something. */
function partsOf(file: string): { doctype: string; root: string } {
  const bytes = readFileSync(dataPath('corpus', file));
  const encoding = /encoding="(.*?)"/.exec(bytes.toString('latin1', 0, 100))?.[1];
  const text = new TextDecoder(encoding).decode(bytes);
  const doctype = /<!DOCTYPE \w+ \[.*?\n\]>/s.exec(text)?.[0] ?? '';
  const rest = text.replace(doctype, '');
  return { doctype, root: rest.slice(rest.search(/<\w/)) };
}
