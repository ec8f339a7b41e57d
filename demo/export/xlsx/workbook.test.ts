import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { Workbook } from './workbook.ts';

async function write(names, rows, rowsInASheet) {
  const workbook = new Workbook(names, rowsInASheet);
  const chunks = [];
  for await (const chunk of workbook.add(rows)) chunks.push(chunk);
  const streamed = chunks.length;
  for await (const chunk of workbook.end()) chunks.push(chunk);
  const file = Buffer.concat(chunks);
  const sheets = (await readWorkbook(file, { trim: false })).map(({ data }) => data);
  return { workbook, file, sheets, streamed, parts: unzipSync(file) };
}

const column = async (values, name = 'a') =>
  (
    await write(
      [name],
      values.map((value) => [value]),
    )
  ).sheets[0]
    .slice(1)
    .flat();

test.each([
  ['a long id', '12345678901234567890'],
  ['a leading zero', '007'],
  ['a phone number', '+4722334455'],
  ['a phone number without a plus', '2025550123'],
  ['more digits than Excel keeps', '0.1234567890123456'],
  ['what looks like an exponent', '1e5'],
  ['what looks like a date', '2025-01-02'],
  ['a formula', '=1+1'],
  ['markup', '<b>&amp;</b> "é😀"'],
  ['spaces and lines', ' a\n\tb '],
  ['a negative zero', '-0.0'],
])('%s stays text', async (_, text) => {
  expect(await column([text])).toEqual([text]);
});

test('amounts are numbers, in a column that has only such', async () => {
  expect(await column(['4.50', '-3', '0'])).toEqual([4.5, -3, 0]);
  expect(await column(['12345', '01234'])).toEqual(['12345', '01234']);
  expect(await column(['5550123'], 'contact_tel')).toEqual(['5550123']);
  expect(await column(['12'], 'hotel')).toEqual([12]);
});

test('a late value that is no plain number keeps its text', async () => {
  expect((await column([...Array(1500).fill('1'), '007'])).slice(-2)).toEqual([1, '007']);
});

test('numbers and flags keep their types, and an empty cell its place', async () => {
  const names = Array.from({ length: 30 }, (_, index) => `c${index}`);
  const row = [1e21, true, false, Infinity, ...Array(25).fill(null), 'last'];
  expect((await write(names, [row])).sheets).toEqual([[names, row.with(3, 'Infinity')]]);
});

test('every part is well-formed, whatever the text holds', async () => {
  const { parts } = await write(['<\u0001>'], [['a\r\uffff_x0041_']]);
  for (const part of Object.values(parts)) await parse(part, { mode: 'strict' }).toArray();
  expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).toContain('<t>a_x000D__xFFFF__x005F_x0041_</t>');
});

test("an entry's flags are the same in its header and in the zip's directory", async () => {
  const { file } = await write(['a'], []);
  const directory = file.readUInt32LE(file.length - 6);
  expect([file.readUInt16LE(6), file.readUInt16LE(directory + 8)]).toEqual([8, 8]);
});

test('a full sheet is followed by another with the same header, and never by an empty one', async () => {
  const rows = [['a'], ['b'], ['c'], ['d']];
  expect((await write(['h'], rows, 3)).sheets).toEqual([
    [['h'], ['a'], ['b']],
    [['h'], ['c'], ['d']],
  ]);
  expect((await write(['h'], [])).sheets).toEqual([[['h']]]);
});

test('a cell that is too long is cut and counted', async () => {
  const { workbook, sheets } = await write(['fits', 'long'], [['x'.repeat(32_767), 'x'.repeat(32_768)]]);
  expect(sheets[0][1]).toEqual(['x'.repeat(32_767), `${'x'.repeat(32_766)}…`]);
  expect([...workbook.cut]).toEqual([['long', 1]]);
});

test('bytes come out while rows go in', async () => {
  const rows = Array.from({ length: 10_000 }, (_, index) => [`row ${index}`, String(index)]);
  const { streamed, sheets } = await write(['a', 'b'], rows);
  expect(streamed).toBeGreaterThan(3);
  expect(sheets[0].slice(1)).toEqual(rows.map(([text], index) => [text, index]));
});
