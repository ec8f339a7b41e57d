import { parse as readCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBlob, toCsv } from 'xmlfold/full';
import { CsvReview } from './csv-review.ts';

async function review(rows, delimiter, size) {
  const bytes = new Uint8Array(await (await toBlob(toCsv(rows, { delimiter, join: ' | ' }))).arrayBuffer());
  const tallied = [];
  const cells = new CsvReview(delimiter, [false, true], (...found) => tallied.push(found));
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(cells.review(bytes.subarray(at, at + size)));
  return { lines: readCsv(Buffer.concat(pieces), { delimiter }), count: cells.lineCount, tallied };
}

test('texts and lists come out as they went in, and rows are counted, wherever the bytes are cut', async () => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'é', '😀', '\\', '"', "'", ',', ';', '\n', '\r', ' ', '|', ' | '),
  });
  const rows = fc.array(fc.record({ 'a\\': text, 'b\\': fc.array(text, { maxLength: 3 }) }), { minLength: 1 });
  const check = async (rows, delimiter, size) => {
    const { lines, count } = await review(rows, delimiter, size);
    expect(lines).toEqual([['a\\', 'b\\'], ...rows.map((row) => [row['a\\'], row['b\\'].join(' | ')])]);
    expect(count).toBe(rows.length + 1);
  };
  await fc.assert(fc.asyncProperty(rows, fc.constantFrom(',', ';'), fc.integer({ min: 1, max: 40 }), check), {
    seed: 1,
  });
});

test('a cell is too long by the units that Excel counts', async () => {
  const fits = `"é😀,\r\n\\${'x'.repeat(32_767 - 8)}`;
  const rows = [
    { a: fits, b: [fits] },
    { a: `${fits}x`, b: [] },
    { a: '', b: [fits, ''] },
  ];
  expect((await review(rows, ',', 999)).tallied).toEqual([
    ['long', 0],
    ['long', 1],
  ]);
});

test('a list with the separator inside an item is counted once', async () => {
  const rows = [
    { a: 'x | y', b: ['x\\', 'y'] },
    { a: '', b: ['x | y | z'] },
  ];
  expect((await review(rows, ',', 5)).tallied).toEqual([['blurred', 1]]);
});

test('a cell that is guarded is counted, and one that only begins with an apostrophe is not', async () => {
  const guarded = ['=1+1', '\n  - "a", b', '\u00a0\uff20me', '+47 22'].map((a) => ({ a, b: [] }));
  const others = ["'tis", "a'=", '-1.5', "'"].map((a) => ({ a, b: [] }));
  const { tallied } = await review([...guarded, ...others, { a: '', b: [-1, 2] }], ',', 1);
  expect(tallied).toEqual([...guarded.map(() => ['guarded', 0]), ['guarded', 1]]);
});
