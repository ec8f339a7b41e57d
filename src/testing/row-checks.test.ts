import { describe, expect, test } from 'vitest';
import * as main from '../client/direct.ts';
import * as full from '../client/full-direct.ts';
import { asFile, inChunks } from './data-checks.ts';
import { checkQuery } from './row-checks.ts';
import { dataRows } from './test-data.ts';

describe.each(['simd', 'portable'] as const)('the rows, with the %s scanner', (scanner) => {
  test.for(dataRows('rows'))('$name: $about', async (row) => {
    const { createParser, field } = row.full ? full : main;
    const { parse } = createParser({ scanner });
    for (const way of [asFile, ...[1, 2, 3, 7].map(inChunks)]) {
      const { actual, expected } = await checkQuery({ parse, field }, way, row);
      expect(actual).toEqual(expected);
    }
  });
});

test.each([
  ['other records', { records: [{ v: '2' }] }],
  ['another table', { csv: 'v\r\n2\r\n' }],
  ['a warning too many', { shape: { v: 'K' }, records: [{ v: null }], warnings: [] }],
  ['another message', { records: [{ v: '1' }], mentions: 'elsewhere' }],
  ['records in place of an error', { error: { code: 'TypeError' } }],
])('the check fails on %s', async (_, row) => {
  const whole = { xml: '<e><k>1</k></e>', path: 'e', shape: { v: 'k' }, ...row };
  const { actual, expected } = await checkQuery(main, asFile, whole);
  expect(actual).not.toEqual(expected);
});
