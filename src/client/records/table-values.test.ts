import { parse as readCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, field, toCsv } from '../direct.ts';

const parsers = { simd: createParser({ scanner: 'simd' }), portable: createParser({ scanner: 'portable' }) };
const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 1);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);

const PIECES = [
  ...`"',;|\\=+-@＝＋－＠ \t\r\n\x01\x7f\x85\xa0\u2028\u3000\ufeff<&1.aé→😀`,
  '\r\n',
  '; ',
  '-1,234.56',
  '=A1()',
];
const texts = fc.oneof(
  { arbitrary: fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 5 }), weight: 8 },
  fc.constantFrom(...PIECES),
  // Longer than a vector, so that what needs escaping falls at every place in one.
  fc.tuple(fc.nat(40), fc.constantFrom(...PIECES), fc.nat(20)).map(([a, b, c]) => 'x'.repeat(a) + b + 'y'.repeat(c)),
);
const numbers = fc.constantFrom(
  '0',
  '-0',
  '007',
  '-1.50',
  '+2',
  '.5',
  '1e21',
  '-1E-7',
  '0.1234567890123456789',
  'INF',
  '-INF',
  'NaN',
  '',
);
const rows = fc.record({
  k: fc.option(texts),
  t: fc.array(texts, { maxLength: 3 }),
  n: fc.array(numbers, { maxLength: 2 }),
  b: fc.array(fc.constantFrom('true', '0', ''), { maxLength: 2 }),
  d: fc.array(fc.constantFrom('2024-03-09', '0099-12-31T23:59:59.5-01:00', ''), { maxLength: 2 }),
});

/** Each item with its columns: the keys below it that lead to a cell. */
const ITEMS = [
  ['t', [[]]],
  ['t', [[]]],
  ['@k', [[]]],
  ['../h', [[]]],
  [field.number('n'), [[]]],
  [field.boolean('b'), [[]]],
  [field.date('d'), [[]]],
  [field.exists('t'), [[]]],
  [field.name('*'), [[]]],
  [field.position(), [[]]],
  [field.xml('t'), [[]]],
  [field.place('t'), [['line'], ['column'], ['offset']]],
  [field.many('t'), [[]], 'plain'],
  [field.many('n', field.number('.')), [[]], 'plain'],
  [field.many('b', field.boolean('.')), [[]], 'plain'],
  [field.many('d', field.date('.')), [[]], 'plain'],
  [field.many('t', { text: '.', '"': field.number('../n') }), [[]]],
  [field.many('.', field.many('t')), [[]]],
  [{ amount: field.number('n'), unit: { name: '@k' } }, [['amount'], ['unit', 'name']]],
  [field.one('t', { text: '.', at: field.position() }), [['text'], ['at']]],
];
const keys = fc.oneof(fc.constantFrom('id', 'name', '7', '__proto__'), texts);

const tables = fc.noBias(
  fc.record({
    heading: texts,
    rows: fc.array(rows, { maxLength: 4 }),
    items: fc.uniqueArray(fc.tuple(keys, fc.nat(ITEMS.length - 1)), {
      minLength: 1,
      maxLength: 4,
      selector: ([key]) => key,
    }),
    scanner: fc.constantFrom('simd', 'portable'),
    whitespace: fc.constantFrom('keep', 'keep', 'trim', 'collapse'),
    chunkSize: fc.constantFrom(1e6, 1e6, 23),
  }),
);
const csvOptions = fc.record(
  {
    delimiter: fc.constantFrom(',', ';', '\t', '|', ' ', '.', '-', '→'),
    decimal: fc.constantFrom('.', ','),
    header: fc.boolean(),
    bom: fc.boolean(),
    join: fc.constantFrom('|', '; ', ',', '\n', '→'),
    formulas: fc.constantFrom('guard', 'keep'),
  },
  { requiredKeys: [] },
);

function shapeOf({ items }) {
  return Object.fromEntries(items.map(([key, index]) => [key, ITEMS[index][0]]));
}

function feedOf(table, shape = shapeOf(table)) {
  const escaped = (text) => text.replace(/["<&\p{Cc}\u2028]/gu, (each) => `&#${each.charCodeAt(0)};`);
  const rows = table.rows.map(({ k, ...lists }) => {
    const children = Object.entries(lists).flatMap(([name, all]) =>
      all.map((text) => `<${name}>${escaped(text)}</${name}>`),
    );
    return `<row${k === null ? '' : ` k="${escaped(k)}"`}>${children.join('')}</row>\n`;
  });
  // Only XML 1.1 can hold most control characters.
  const body = `<r><h>${escaped(table.heading)}</h>${rows.join('')}</r>`;
  const bytes = Buffer.from(`<?xml version="${body.includes('&#1;') ? '1.1' : '1.0'}"?>${body}`);
  const reader = parsers[table.scanner].parse(inChunks(table.chunkSize)(bytes), { whitespace: table.whitespace });
  return shape ? reader.records('row', shape) : reader.records('row');
}

async function textOf(stream) {
  const bytes = await new Response(stream).arrayBuffer();
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
}

function named(value) {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  return String(value).replace('Infinity', 'INF');
}

const toJson = (value) => JSON.stringify(value, (_, each) => named(each));

function cellOf(value, decimal, join) {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'number') return String(named(value)).replace('.', decimal);
  if (!Array.isArray(value)) return String(value ?? '');
  if (join === undefined) return toJson(value);
  return value.map((each) => cellOf(each, decimal).replaceAll('\\', '\\\\').replaceAll(join, `\\${join}`)).join(join);
}

/** Between a plain signed number and a sure formula lie texts such as `-1 2`, where either way is harmless. */
function allowedForms(cell, formulas) {
  const isSignedNumber = /^[+-](\d+|\d{1,3}(,\d{3})+)([.,]\d+)?(e[+-]\d+)?$/.test(cell);
  if (formulas === 'keep' || isSignedNumber || !/^[\s\x85]*[=+\-@＝＋－＠]/.test(cell)) return [cell];
  return /^\s*[+-]([\d\s.,']+|INF)$/.test(cell) || cell.includes('\x85') ? [cell, `'${cell}`] : [`'${cell}`];
}

function holds(runs, ...property) {
  return fc.assert(fc.asyncProperty(...property), { seed, numRuns: runs * scale, includeErrorInReport: true });
}

test('the records that the tables are held to have the values that were written', () =>
  holds(100, tables, async (table) => {
    const records = await feedOf(
      { ...table, whitespace: 'keep' },
      { h: '../h', k: '@k', t: field.many('t') },
    ).toArray();
    expect(records).toEqual(table.rows.map(({ k, t }) => ({ h: table.heading, k, t })));
  }));

test('each line of JSON Lines is its record', () =>
  holds(400, tables, fc.constantFrom(undefined, undefined, undefined, null), async (table, shape) => {
    const records = await feedOf(table, shape).toArray();
    expect(await textOf(feedOf(table, shape).jsonLines())).toBe(records.map((each) => `${toJson(each)}\n`).join(''));
  }));

test('CSV, read by another library, gives the values of the records', () =>
  holds(600, tables, csvOptions, async (table, options) => {
    const { delimiter = ',', decimal = '.', header = true, bom = false, join, formulas } = options;
    const itemOf = new Map(table.items.map(([key, index]) => [key, ITEMS[index]]));
    const columns = Object.keys(shapeOf(table)).flatMap((key) => itemOf.get(key)[1].map((below) => [key, ...below]));
    const expected = (await feedOf(table).toArray()).map((record) =>
      columns.map((keys) => {
        const value = keys.reduce((outer, key) => outer?.[key], record);
        return cellOf(value, decimal, itemOf.get(keys[0])[2] === 'plain' ? join : undefined);
      }),
    );
    if (header) expected.unshift(columns.map((keys) => keys.join('.')));

    const text = await textOf(feedOf(table).csv(options));
    expect(text.startsWith('\ufeff')).toBe(bom);
    expect(text.endsWith('\r\n')).toBe(expected.length > 0);
    // Readers differ on what ends a line, and most pass over an empty one.
    for (const record_delimiter of [['\r\n'], ['\r\n', '\n', '\r']]) {
      const found = readCsv(text.slice(Number(bom)), { delimiter, record_delimiter, skip_empty_lines: true });
      const oneOf = (cell) => expect.toBeOneOf(allowedForms(cell, formulas));
      expect(found).toEqual(expected.map((cells) => cells.map(oneOf)));
    }
  }));

test('toCsv writes the bytes of csv() for the same records', async () => {
  let compared = 0;
  await holds(500, tables, csvOptions, async (table, options) => {
    const records = await feedOf(table).toArray();
    // Only a shape can tell the columns of an object that no row has, or that an empty list is one of objects.
    const isShown = ([key, index]) => {
      const [, columns, plain] = ITEMS[index];
      if (columns.length > 1) return records.some((record) => record[key] !== null);
      return plain || !options.join || records.every((record) => !Array.isArray(record[key]) || record[key].length > 0);
    };
    if (records.length === 0 || !table.items.every(isShown)) return;
    compared++;
    const expected = await textOf(feedOf(table).csv(options));
    expect(await textOf(toCsv(records, options))).toBe(expected);
    if (table.items.some(([key, index]) => ITEMS[index][1].length > 1 && records[0][key] === null)) return;
    expect(await textOf(toCsv(feedOf(table), options))).toBe(expected);
  });
  expect(compared).toBeGreaterThan(300);
});

test('toCsv and csv() both keep the digits of a long integer', async () => {
  const id = '1234567890123456768';
  const shape = { id: field.number('.'), ids: field.many('.', field.number('.')) };
  const feed = () => parsers.simd.parse(`<e>${id}</e>`).records('e', shape);
  for (const table of [feed().csv(), toCsv(feed())]) expect(await textOf(table)).toBe(`id,ids\r\n${id},"[${id}]"\r\n`);
});
