import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as main from '../client/direct.ts';
import * as full from '../client/full-direct.ts';
import { asFile, inChunks } from './data-checks.ts';
import { checkReport, type ReportRow } from './report-checks.ts';
import { dataPath, dataRows } from './test-data.ts';

const ways = {
  'as a File': asFile,
  ...Object.fromEntries([1, 2, 3, 7].map((size) => [`in chunks of ${size}`, inChunks(size)])),
};

describe.each(['simd', 'portable'] as const)('the reports, with the %s scanner', (scanner) => {
  test.for(dataRows<ReportRow>('reports'))('$file: $about', async (row) => {
    const { createParser, field } = row.full ? full : main;
    const { parse } = createParser({ scanner });
    const bytes = new Uint8Array(readFileSync(dataPath('reports', row.file)));
    for (const [name, way] of Object.entries(ways)) {
      const { actual, expected } = await checkReport({ parse, field }, way(bytes), row);
      expect(actual, name).toEqual(expected);
    }
  });
});

describe('the check of a report', () => {
  const text = '<r><a><n>1</n></a><a><n>x</n></a></r>';
  const records = [{ n: 1 }, { n: null }];
  const strict = { n: ['number', 'n'] };

  test.each([
    [true, 'the right records', { records }],
    [true, 'the same from a Response', { records, contentType: 'text/xml' }],
    [false, 'a record too many', { records: [{ n: 1 }] }],
    [true, 'a record among others', { includes: [{ n: 1 }] }],
    [false, 'a missing record', { includes: [{ n: 2 }] }],
    [true, 'the right warning', { records, warnings: ['invalid-value'], mentions: 'x' }],
    [false, 'a missing warning', { records, warnings: ['no-match'] }],
    [false, 'another message', { records, mentions: 'elsewhere' }],
    [true, 'the right error', { shape: strict, error: { code: 'invalid-value' } }],
    [false, 'another error', { shape: strict, error: { code: 'syntax' } }],
    [false, 'an error in place of records', { shape: strict, includes: [] }],
    [false, 'records in place of an error', { error: { code: 'invalid-value' } }],
  ])('is %s on %s', async (passes, _, row) => {
    const whole = { path: 'a', shape: { n: ['number', 'n', { invalid: 'null' }] }, ...row };
    const { actual, expected } = await checkReport(main, inChunks(3)(new TextEncoder().encode(text)), whole);
    expect(JSON.stringify(actual) === JSON.stringify(expected)).toBe(passes);
  });
});
