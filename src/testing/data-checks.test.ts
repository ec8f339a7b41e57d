import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createParser } from '../client/direct.ts';
import { asFile, type CaseRow, type CorpusRow, checkCase, checkCorpusFile, inChunks } from './data-checks.ts';
import { dataPath, dataRows } from './test-data.ts';

const corpus = dataRows<CorpusRow>('corpus');
const ways = {
  whole: (bytes) => bytes,
  'as a File': asFile,
  ...Object.fromEntries([1, 2, 3, 4, 5].map((size) => [`in chunks of ${size}`, inChunks(size)])),
};

describe.each(['simd', 'portable'] as const)('with the %s scanner', (scanner) => {
  const { parse } = createParser({ scanner });

  describe.each(['cases', 'mercury'] as const)('the set %s', (set) => {
    const rows = dataRows<CaseRow>(set);
    if (rows.length === 0) test.skip('is missing');
    test.each(rows)('$file: $about', async (row) => {
      const bytes = readFileSync(dataPath(set, row.file));
      for (const [name, way] of Object.entries(ways)) {
        const { actual, expected } = await checkCase(parse, way(bytes), row);
        expect(actual, name).toEqual(expected);
      }
    });
  });

  describe('the corpus', () => {
    if (corpus.length === 0) test.skip('is missing');
    test.each(corpus)('$file reads as in expat', async (row) => {
      const { actual, expected } = await checkCorpusFile(parse, readFileSync(dataPath('corpus', row.file)), row);
      expect(actual).toEqual(expected);
    });
  });
});

describe('the check of a case', () => {
  const { parse } = createParser();
  const start = { type: 'start', name: 'a', attributes: { x: '1', y: '2' } };
  const end = { type: 'end', name: 'a' };

  test.each([
    [true, 'the right events', '<a x="1" y="2"/>', { events: [start, end] }],
    [false, 'attributes in another order', '<a y="2" x="1"/>', { events: [start, end] }],
    [false, 'a missing warning', '<a x="1" y="2"/>', { events: [start, end], warnings: ['syntax'] }],
    [false, 'an error in place of events', '<a x="1" y="2">', { events: [start] }],
    [true, 'the right error', '<a></b>', { error: { code: 'mismatched-tag', column: 4, mentions: '</b>' } }],
    [false, 'another place', '<a></b>', { error: { code: 'mismatched-tag', column: 5 } }],
    [false, 'another message', '<a></b>', { error: { code: 'mismatched-tag', mentions: '</c>' } }],
    [false, 'events in place of an error', '<a/>', { error: { code: 'syntax' } }],
  ])('is %s on %s', async (passes, _, text, row) => {
    const { actual, expected } = await checkCase(parse, text, row);
    expect(JSON.stringify(actual) === JSON.stringify(expected)).toBe(passes);
  });
});
