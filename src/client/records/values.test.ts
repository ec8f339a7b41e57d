/** The options of the fields that convert, through every kind of result. `src/common/values` tests the spellings. */
import { expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, extract, field, parse, select, toElement } from '../direct.ts';

const read = (text, value) => extract(toElement('e', text), { value }).value;

test.each([
  ['24.90 EUR', { unit: 'EUR' }, 24.9],
  ['EUR24.90', { unit: 'EUR' }, 24.9],
  ['7', { unit: 'EUR' }, 7],
  ['-$5', { unit: '$' }, -5],
  ['$ -5', { unit: '$' }, -5],
  ['$.50', { unit: '$' }, 0.5],
  ['$5 USD', { unit: ['$', 'USD'] }, 5],
  ['5mm', { unit: ['m', 'mm'] }, 5],
  ['80 m2', { unit: 'm2' }, 80],
  ['1E3', { unit: 'E' }, 1000],
  ['10', { unit: '0' }, 10],
  ['\u22121.024,50\u00a0€', { unit: '€', decimal: ',' }, -1024.5],
  ['Rs.50', { unit: 'Rs.' }, 50],
  ['Rs.50', { unit: 'Rs' }, null],
  ['S/.50', { unit: 'S/' }, null],
  ['1.5k', { unit: 'EUR' }, null],
  ['5 MW', { unit: 'mW' }, null],
  ['5mm', { unit: 'm' }, null],
  ['EUR', { unit: 'EUR' }, null],
  ['-$-5', { unit: '$' }, null],
  ['- 5 EUR', { unit: 'EUR' }, null],
  ['9007199254740994 EUR', { unit: 'EUR' }, 9007199254740994],
  ['9007199254740993 EUR', { unit: 'EUR' }, null],
])('%s with %j is %s', (text, options, value) => {
  expect(read(text, field.number('.', { ...options, invalid: 'null' }))).toBe(value);
});

test('further words for booleans are read in any letter case, beside the usual ones', () => {
  const value = field.boolean('.', { true: ['Yes', 'SÍ'], false: 'no', invalid: 'null' });
  const values = [' yES ', 'sí', 'No', '1', 'FALSE', 'n', ''].map((text) => read(text, value));
  expect(values).toEqual([true, true, false, true, false, null, null]);
});

test.each([
  ['27/10/2023', field.date('.'), "{ format: 'dd/MM/yyyy' }"],
  ['27/10/2023', field.day('.'), "{ format: 'dd/MM/yyyy' }"],
  ['1700000000', field.date('.'), "{ format: 'unix' }"],
  ['1700000000000', field.date('.', { format: 'unix' }), "{ format: 'unix-ms' }"],
  ['2024-03-09', field.date('.', { format: 'd.M.yyyy' }), "a date in the format 'd.M.yyyy'"],
  ['2011-08', field.date('.'), 'partial date with field.day'],
  ['9 Mar 2024 10:00 IST', field.date('.'), '{ format, zone }'],
  ['24.90 EUR', field.number('.'), "{ unit: 'EUR' }"],
  ['-$5 CAD', field.number('.', { unit: '$' }), "{ unit: 'CAD' }"],
  ['24,90 €', field.number('.'), /decimal: ','.* and .*unit: '€'/],
  ['n/a', field.number('.'), 'Read it as text'],
  ['Yes', field.boolean('.'), "{ true: 'yes', false: 'no' }"],
  ['oui', field.boolean('.', { true: 'Ja' }), 'true, false, ja, 1 or 0'],
])('the error for %s says what would read it (%#)', (text, value, advice) => {
  expect(() => read(text, value)).toThrow(advice);
});

test.each([
  ['date', { format: 'DD.MM.YYYY' }, 'only yyyy'],
  ['date', { format: 'dd.MM.yy' }, 'only yyyy'],
  ['date', { format: 'yyyy-MM-ddTHH' }, 'single quotes'],
  ['date', { format: "yyyy-MM-dd'T" }, 'quotes in pairs'],
  ['date', { format: 'yyyy-mm-dd' }, 'MM is the month'],
  ['date', { format: 'yyyy-MM-dd HH:MM' }, 'only once'],
  ['date', { format: 'yyyy-MM-dd hh:mm' }, 'both h and a'],
  ['date', { format: 'dMyyyy' }, 'separator'],
  ['date', { format: 'MM/yyyy' }, 'field.day'],
  ['day', { format: '' }, 'a year'],
  ['day', { format: 1 }, 'a string'],
  ['day', { zone: 'UTC' }, 'not an option'],
  ['date', { zone: 'Europe/Atlantis' }, 'IANA'],
  ['date', { zone: 'BST' }, 'IANA'],
  ['date', { zone: '+25:00' }, 'IANA'],
  ['date', { zone: '' }, 'IANA'],
  ['number', { unit: ['EUR', ' '] }, 'not blank'],
  ['number', { unit: null }, 'options.unit'],
  ['boolean', { true: 'Ja', false: ['nein', 'JA'] }, "'ja' cannot mean both"],
  ['boolean', { true: '0' }, "'0' cannot mean both"],
])('field.%s refuses %j', (kind, options, words) => {
  const refusal = expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(words) });
  expect(() => field[kind]('.', options)).toThrow(refusal);
});

const shape = {
  issued: field.day('../@on'),
  day: field.day('@d'),
  days: field.many('d', field.day('.', { format: 'M/yyyy' })),
  at: field.date('t', { format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Paris' }),
  price: field.number('p', { unit: 'EUR' }),
  sold: field.boolean('s', { true: 'yes', false: 'no' }),
};
const pair =
  '<e d="2025-01-01+01:00"><d>8/2011</d><d>0/0987</d><t>10.06.2024 09:15</t><p>24.90 EUR</p><s>Yes</s></e>' +
  '<e d="0000-00-00"><p>7</p></e>';
const xml = `<r on="9 March 2024">${pair.repeat(300)}</r>`;
const at = new Date('2024-06-10T07:15Z');
const rows = Array.from({ length: 300 }, () => [
  { issued: '2024-03-09', day: '2025-01-01', days: ['2011-08', '0987'], at, price: 24.9, sold: true },
  { issued: '2024-03-09', day: null, days: [], at: null, price: 7, sold: null },
]).flat();

test.each(['simd', 'portable'])(
  'objects, tables and kinds have the same values with the %s scanner',
  async (scanner) => {
    for (const source of [() => xml, () => inChunks(61)(new TextEncoder().encode(xml))]) {
      const reader = () => createParser({ scanner }).parse(source());
      const feed = () => reader().records('e', shape);
      const textOf = (stream) => new Response(stream).text();
      const csvOf = (days, none) =>
        `2024-03-09,2025-01-01,${days},${at.toISOString()},24.9,true\r\n2024-03-09,,${none},,7,\r\n`.repeat(300);
      expect(await feed().toArray()).toEqual(rows);
      expect(await textOf(feed().jsonLines())).toBe(rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
      expect(await textOf(feed().csv({ header: false }))).toBe(csvOf('"[""2011-08"",""0987""]"', '[]'));
      expect(await textOf(feed().csv({ header: false, join: '|' }))).toBe(csvOf('2011-08|0987', ''));
      const kinds = reader().records({ e: ['e', shape] });
      expect(await kinds.toArray()).toEqual(rows.map((record) => ({ kind: 'e', record })));
    }
  },
);

test('extract has them too', async () => {
  const [root] = select(await parse(xml).tree(), 'r');
  expect(extract(root, { rows: field.many('e', shape) })).toEqual({ rows });
});

test('an invalid day has its place', async () => {
  const feed = parse('<r>\n<e d="2023-02-29"/></r>').records('e', { day: field.day('@d') });
  await expect(feed.toArray()).rejects.toMatchObject({ code: 'invalid-value', line: 2, column: 4 });
});

test("a day cannot be an ancestor's content", () => {
  const call = () => parse('<r/>').records('e', { day: field.day('..') });
  expect(call).toThrow(expect.objectContaining({ code: 'invalid-path' }));
});
