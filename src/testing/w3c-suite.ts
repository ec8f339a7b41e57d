/** Lists the cases of the W3C XML conformance suite, from the archive as it is published. */
import { readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { dataPath, hasData } from './test-data.ts';

/** `file` and `canonical` are relative to the suite's folder. */
export type W3cCase = { id: string; file: string; wellFormed: boolean; spec: string; canonical?: string };

/** Every case but the optional errors and those for editions 1 to 4 only. None if the suite is missing. */
export function w3cCases(): W3cCase[] {
  if (!hasData('xmlconf', 'xmlconf.xml')) return [];
  const catalog = readW3cFile('xmlconf.xml').toString();
  return [...catalog.matchAll(/<!ENTITY\s+\S+\s+SYSTEM\s+"(.+?)"/g)].flatMap(([, list]) => casesIn(list));
}

export function readW3cFile(file: string): Buffer<ArrayBuffer> {
  return readFileSync(dataPath('xmlconf', file));
}

/**
 * The `external` option for a case: each file that a quoted string in it names, and so on from those files. The suite
 * does not list them, and a broken document cannot be parsed for them.
 */
export function externalFilesOf({ file }: W3cCase): Record<string, Buffer> {
  const folder = posix.dirname(file);
  const found = new Map<string, Buffer>();
  // Some cases keep a wrong file of the same name in another entity's folder, which must be on offer too.
  const bases = new Set(['.']);
  function search(content: Buffer): void {
    // Without its zero bytes, UTF-16 shows its file names too.
    const text = content.toString('latin1').replaceAll('\0', '');
    for (const [, name] of text.matchAll(/["']([\w./-]+)(?=["'])/g)) {
      for (const id of [...bases].map((base) => posix.join(base, name))) {
        const path = posix.join(folder, id);
        if (found.has(id) || !statSync(dataPath('xmlconf', path), { throwIfNoEntry: false })?.isFile()) continue;
        const entity = readW3cFile(path);
        found.set(id, entity);
        bases.add(posix.dirname(id));
        search(entity);
      }
    }
  }
  search(readW3cFile(file));
  return Object.fromEntries(found);
}

/** Another parser reads the lists, so that the one under test cannot choose its own cases. */
function casesIn(list: string): W3cCase[] {
  const cases: W3cCase[] = [];
  // The catalog's `xml:base` is wrong for the last list, so paths start from the list's own folder.
  const folder = posix.dirname(list);
  const parser = new SaxesParser({ fragment: true });
  parser.on('opentag', ({ name, attributes }) => {
    const { ID, URI, TYPE, OUTPUT, EDITION = '5', RECOMMENDATION = 'XML1.0' } = attributes as Record<string, string>;
    if (name !== 'TEST' || TYPE === 'error' || !EDITION.includes('5')) return;
    const canonical = OUTPUT && posix.join(folder, OUTPUT);
    cases.push({
      id: ID,
      file: posix.join(folder, URI),
      wellFormed: TYPE !== 'not-wf',
      spec: RECOMMENDATION,
      canonical,
    });
  });
  const text = readW3cFile(list).toString();
  parser.write(text.replace(/^<\?xml .*?\?>/, '')).close();
  return cases;
}
