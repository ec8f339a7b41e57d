import { crc32 } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { workbookPieces } from './workbook.ts';
import { ZipWriter } from './zip-writer.ts';

/** `types` has each column's type by its name. */
async function write(types, rows, rowsInASheet) {
  const columns = Object.entries(types).map(([name, type]) => ({ name, type, samples: [] }));
  const tallied = [];
  const remarks = { columns, tally: (oddity) => tallied.push(oddity), add: () => {} };
  const records = rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
  const pieces = [];
  for await (const piece of workbookPieces([records], remarks, rowsInASheet)) pieces.push(piece);
  const zip = new ZipWriter();
  const output = [];
  for (const piece of [...pieces, null]) output.push(...(await zip.write(piece)));
  const file = Buffer.concat(output);
  const sheets = (await readWorkbook(file, { trim: false })).map(({ data }) => data);
  return { file, sheets, tallied, pieces, parts: unzipSync(file) };
}

test.each([
  ['text', '12'],
  ['text', '007'],
  ['text', '2025-01-02'],
  ['text', '=1+1'],
  ['text', '<b>&amp;</b> "é€😀" a_b _x12_'],
  ['text', ' a\n\tb '],
  ['number', 7.2e-5],
  ['number', 27.900000000000002],
  ['number', 4_006_381_333_931],
  ['number', -999_999_999_999_999],
  ['number', 6.02214076e23],
  ['number', 0],
  ['number', 'n/a'],
  ['boolean', false],
  ['day', '2023-02-30'],
  ['day', 'soon'],
])('in a column of %s, %o is read back as it is', async (type, value) => {
  const { sheets, tallied } = await write({ a: type }, [[value]]);
  expect([sheets[0][1], tallied]).toEqual([[value], []]);
});

test.each(['2024-03-09T14:30:00Z', '1900-03-01T00:00:00.500Z'])('the time %s is a date', async (time) => {
  const [[, [date]]] = (await write({ a: 'date' }, [[new Date(time)]])).sheets;
  // A time is a fraction of a day, which this reader rounds down to a millisecond.
  expect([0, 1]).toContain(Date.parse(time) - date.getTime());
});

test.each(['1900-03-01', '2024-02-29', '9999-12-31'])('the day %s is a date', async (day) => {
  expect((await write({ a: 'day' }, [[day]])).sheets[0][1]).toEqual([new Date(day)]);
});

test.each([
  ['number', -Infinity, '-INF', 'oddNumber'],
  ['number', Number.NaN, 'NaN', 'oddNumber'],
  ['number', 1.5e308, '1.5e+308', 'oddNumber'],
  ['number', 5e-324, '5e-324', 'oddNumber'],
  ['number', 1_234_567_890_123_456, '1234567890123456', 'oddNumber'],
  ['day', '1900-02-28', '1900-02-28', 'oddDate'],
  ['day', '0099-01-01', '0099-01-01', 'oddDate'],
  ['day', '2011-08', '2011-08', 'oddDate'],
  ['date', new Date('1899-12-31T23:00Z'), '1899-12-31T23:00:00.000Z', 'oddDate'],
  ['text', ['C:\\a', 'b | c'], 'C:\\a | b | c', 'blurred'],
])('in a column of %s, %o becomes text and is counted', async (type, value, text, oddity) => {
  const { sheets, tallied } = await write({ a: type }, [[value]]);
  expect([sheets[0][1], tallied]).toEqual([[text], [oddity]]);
});

test('an empty cell keeps its place', async () => {
  const names = Array.from({ length: 30 }, (_, index) => `c${index}`);
  const row = ['first', ...Array(28).fill(null), 'last'];
  expect((await write(Object.fromEntries(names.map((name) => [name, 'text'])), [row])).sheets).toEqual([[names, row]]);
});

test('every part is well-formed, whatever the text holds', async () => {
  const { parts } = await write({ '<\u0001>': 'text' }, [['a\r\uffff_x0041_\ud800']]);
  for (const part of Object.values(parts)) await parse(part, { mode: 'strict' }).toArray();
  expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).toContain('<t>a_x000D__xFFFF__x005F_x0041_\ufffd</t>');
});

test("the zip's directory has an entry's checksum, and the same flags as its header", async () => {
  const { file, parts } = await write({ a: 'text' }, []);
  const directory = file.readUInt32LE(file.length - 6);
  expect([file.readUInt16LE(6), file.readUInt16LE(directory + 8)]).toEqual([8, 8]);
  expect(file.readUInt32LE(directory + 16)).toBe(crc32(parts['xl/worksheets/sheet1.xml']));
});

test('a full sheet is followed by another with the same header, and never by an empty one', async () => {
  expect((await write({ h: 'text' }, [['a'], ['b'], ['c'], ['d']], 3)).sheets).toEqual([
    [['h'], ['a'], ['b']],
    [['h'], ['c'], ['d']],
  ]);
  expect((await write({ h: 'text' }, [])).sheets).toEqual([[['h']]]);
});

test('a cell that is too long is cut and counted', async () => {
  const { tallied, sheets } = await write({ fits: 'text', long: 'text' }, [['x'.repeat(32_767), 'x'.repeat(32_768)]]);
  expect(sheets[0][1]).toEqual(['x'.repeat(32_767), `${'x'.repeat(32_766)}…`]);
  expect(tallied).toEqual(['cut']);
});

test('a long sheet comes in pieces, and is read back whole', async () => {
  const rows = Array.from({ length: 10_000 }, (_, index) => [`row ${index}`, index]);
  const { sheets, pieces } = await write({ a: 'text', b: 'number' }, rows);
  expect(Math.max(...pieces.map(({ text }) => text.length))).toBeLessThan(410_000);
  expect(sheets[0].slice(1)).toEqual(rows);
});

test.each([
  ['date', [new Date('2024-03-09T13:00+01:00'), null], '2024-03-09T12:00:00.000Z | '],
  ['number', [-Infinity, 2 ** 60, 0.5], '-INF | 1152921504606846976 | 0.5'],
  ['number', [[Number.NaN, 1], []], '[["NaN",1],[]]'],
])('a list of %s, %o, is spelled as in a CSV', async (type, list, text) => {
  expect((await write({ a: type }, [[list]])).sheets[0][1]).toEqual([text]);
});
