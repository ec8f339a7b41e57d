import { describe, expect, test } from 'vitest';
import { createParser, XmlError } from '../../../client/direct.ts';
import { inChunks } from '../../../testing/data-checks.ts';
import { externalFilesOf, readW3cFile, w3cCases } from '../../../testing/w3c-suite.ts';

const rows = w3cCases().map((row) => ({ ...row, bytes: readW3cFile(row.file), external: externalFilesOf(row) }));

/** The suite's canonical form: sorted attributes, no empty-element tags, and a fixed set of escapes. */
function canonical(events, isXml11) {
  const named = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  const special = isXml11 ? /[&<>"\p{Cc}]/gu : /[&<>"\t\n\r]/g;
  const escaped = (text) => text.replace(special, (each) => named[each] ?? `&#${each.charCodeAt(0)};`);
  const written = events.map((event) => {
    if (event.type === 'text') return escaped(event.text);
    if (event.type === 'end') return `</${event.name}>`;
    if (event.type === 'instruction') return `<?${event.target} ${event.data}?>`;
    const names = Object.keys(event.attributes).sort();
    return `<${event.name}${names.map((name) => ` ${name}="${escaped(event.attributes[name])}"`).join('')}>`;
  });
  return written.join('');
}

async function findMistake(row, parser, toSource) {
  const { bytes, external } = row;
  const namespaces = row.spec.startsWith('NS');
  const options = { mode: 'strict', whitespace: 'keep', include: ['instruction'], namespaces, external };
  const reader = parser.parse(toSource(bytes), options);
  const { events, error } = await reader.toArray().then(
    (all) => ({ events: all }),
    (thrown) => ({ error: thrown }),
  );
  if (error) {
    return row.wellFormed || !(error instanceof XmlError) || error.code === 'worker'
      ? `refused: ${error.message}`
      : null;
  }
  if (!row.wellFormed) return 'accepted';
  if (!row.canonical) return null;
  const expected = readW3cFile(row.canonical)
    .toString()
    .replace(/^<\?xml .*?\?>/, '')
    .replace(/<!DOCTYPE .*?\]>\n/s, '');
  const actual = canonical(events, (await reader.declaration())?.version === '1.1');
  return actual === expected ? null : `gave ${actual} instead of ${expected}`;
}

test.skipIf(!rows.length)('the W3C suite is all there', () => {
  expect([rows.length, rows.filter((row) => row.wellFormed && row.canonical).length]).toEqual([2240, 424]);
});

describe.skipIf(!rows.length).each(['simd', 'portable'])('the W3C suite on the %s scanner', (scanner) => {
  test.each([
    ['whole', (bytes) => bytes],
    ['byte by byte', inChunks(1)],
  ])('gets every verdict and canonical output, %s', { timeout: 600_000 }, async (_way, toSource) => {
    const parser = createParser({ scanner });
    const mistakes = [];
    for (const row of rows) {
      const mistake = await findMistake(row, parser, toSource);
      if (mistake) mistakes.push(`${row.file} ${mistake}`);
    }
    expect(mistakes).toEqual([]);
  });
});

test.skipIf(!rows.length)(
  'recover mode changes nothing in a well-formed W3C document',
  { timeout: 600_000 },
  async () => {
    const { parse } = createParser();
    const reads = [
      (reader) => reader.toArray(),
      (reader) => reader.records('/*/*').toArray(),
      (reader) => reader.tree(),
    ];
    for (const { file, bytes, external, spec } of rows.filter((row) => row.wellFormed)) {
      for (const read of reads) {
        const outcomeIn = async (mode) => {
          const reader = parse(bytes, { mode, external, namespaces: spec.startsWith('NS') });
          return JSON.stringify([await read(reader), reader.warnings]);
        };
        expect(await outcomeIn('recover'), file).toBe(await outcomeIn('tolerant'));
      }
    }
  },
);
