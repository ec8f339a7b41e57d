/** Real files from the test data, where it is at hand. Each is repeated inside one root until it is large enough. */
import { existsSync, readFileSync } from 'node:fs';
import { dataPath } from '../../src/testing/test-data.ts';
import type { RecordQuery } from '../page/contender.ts';
import { type Shape, shapeOf } from './shape.ts';

const QUERIES: Record<string, RecordQuery> = {
  'openstreetmap.osm': {
    path: 'osm/node',
    texts: { id: '@id', name: 'tag[@k="name"]/@v' },
    numbers: { latitude: '@lat' },
  },
  'wikipedia.xml': { path: 'page', texts: { title: 'title', changed: 'revision/timestamp' }, numbers: { id: 'id' } },
  'stackexchange.xml': { path: 'row', texts: { id: '@Id', title: '@Title' }, numbers: { score: '@Score' } },
  'article.nxml': { path: 'ref', texts: { id: '@id', title: './/article-title', year: './/year' } },
  'japanese-tei.xml': { path: 'sp', texts: { who: '@who', speaker: 'speaker' } },
  'score.xml': {
    path: 'note',
    texts: { step: 'pitch/step' },
    numbers: { octave: 'pitch/octave', duration: 'duration' },
  },
};

export const corpusShapes: Shape[] = Object.entries(QUERIES)
  .filter(([file]) => existsSync(dataPath('corpus', file)))
  .map(([file, query]) =>
    shapeOf(file.replace(/[-.].*/, ''), query, {
      head: '<?xml version="1.0" encoding="UTF-8"?>\n<copies>\n',
      *items(): Generator<string> {
        const text = readFileSync(dataPath('corpus', file), 'utf8');
        const withoutProlog = text.slice(text.search(/<\w/));
        for (;;) yield withoutProlog;
      },
      tail: '</copies>\n',
    }),
  );
