/** Holds `where` and `search` to filtering the unfiltered rows in plain JavaScript. */
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { createParser, field, parse } from '../direct.ts';

const parsers = [createParser({ scanner: 'simd' }), createParser({ scanner: 'portable' })];

const TEXTS = [
  '',
  ' ',
  'a',
  'A',
  ' a\n',
  'ab',
  'b',
  'É',
  'é',
  'İ',
  '\u212a',
  'k',
  'a&amp;b',
  '&#65;',
  '\ufffd',
  '😀',
  'a long text, past one vector: ab',
];
const VALUES = {
  text: TEXTS,
  number: ['', '0', '-0', '1', ' 2 ', '2.50', '1e3', '-7', 'NaN', 'INF'],
  date: ['', '2024-03-09', '2024-03-09T00:30:00+01:00', '9 Mar 2024 10:00 GMT', '0000-00-00'],
  day: ['', '2024', '2024-03', '2024-03-09', '2024-03-31T23:00:00-05:00', '1 Apr 2024', '2023-12-31'],
  boolean: ['', 'true', 'FALSE', '1', '0'],
};
const OPERANDS = {
  text: ['', 'a', 'A', 'ab', 'b', 'é', 'i', 'k', 'a&b', '\ufffd', '😀', '\ud83d'],
  number: [0, 1, 2, 2.5, 1000, -7, Infinity],
  date: [new Date('2024-03-09'), new Date('2024-03-08T23:30Z'), new Date(0)],
  day: ['2024', '2024-03', '2024-03-09', '2024-04', '2023'],
  boolean: [true, false],
};
const KINDS = Object.keys(VALUES);
const read = (kind, path) => (kind === 'text' ? path : field[kind](path));
const each = (make) => Object.fromEntries(KINDS.map((kind) => [kind, make(kind)]));
const shape = {
  ...each((kind) => read(kind, kind)),
  lists: each((kind) => (kind === 'text' ? field.many(kind) : field.many(kind, read(kind, '.')))),
  items: field.many('i', { text: 'text', number: field.number('number') }),
  one: field.one('i', { text: 'text' }),
  has: field.exists('i'),
  first: field.first('i/text', 'text'),
};

const elements = (kind) =>
  fc
    .array(fc.constantFrom(...VALUES[kind]), { maxLength: 2 })
    .map((all) => all.map((text) => `<${kind}>${text}</${kind}>`).join(''));
const item = fc.tuple(elements('text'), elements('number')).map((parts) => `<i>${parts.join('')}</i>`);
const row = fc
  .tuple(...KINDS.map(elements), fc.array(item, { maxLength: 2 }))
  .map((parts) => `<e>${parts.flat().join('')}</e>`);
// The kernel takes over after the first few kilobytes.
const document = fc.array(row, { minLength: 12, maxLength: 12 }).map((rows) => `<r>${rows.join('').repeat(4)}</r>`);

function conditionOn(kind) {
  const operand = fc.constantFrom(...OPERANDS[kind]);
  const orNull = fc.option(operand);
  const operators = {
    eq: orNull,
    ne: orNull,
    in: fc.array(orNull, { maxLength: 3 }),
    gt: operand,
    gte: operand,
    lt: operand,
    lte: operand,
  };
  if (kind === 'text') Object.assign(operators, { contains: operand, startsWith: operand });
  const one = fc.oneof(...Object.entries(operators).map(([name, value]) => value.map((given) => ({ [name]: given }))));
  const flag = fc.constantFrom({}, kind === 'text' ? { ignoreCase: true } : { eq: undefined });
  return fc.oneof(
    orNull,
    ...[
      [flag, one],
      [flag, one],
      [flag, one, one],
    ].map((parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all))),
  );
}
const keyed = (key, value) => value.map((given) => ({ [key]: given }));
const ofValue = fc.oneof(...KINDS.map((kind) => keyed(kind, conditionOn(kind))));
const condition = fc.oneof(
  ofValue,
  ofValue,
  keyed('lists', ofValue),
  keyed(
    'items',
    fc.record(
      { text: conditionOn('text'), number: conditionOn('number') },
      { requiredKeys: ['text'], noNullPrototype: true },
    ),
  ),
  keyed('one', keyed('text', conditionOn('text'))),
  keyed('has', conditionOn('boolean')),
  keyed('first', conditionOn('text')),
);

function meets(kind, value, given) {
  const { ignoreCase, ...operators } = given?.constructor === Object ? given : { eq: given };
  const fold = (text) => (ignoreCase && typeof text === 'string' ? text.toLowerCase() : text);
  const own = fold(typeof value === 'string' ? value.trim() : value);
  const points = (text, other) =>
    [...(kind === 'day' ? text.slice(0, other.length) : text)]
      .map((character) => character.codePointAt(0).toString().padStart(7, '0'))
      .join('');
  const pair = (operand) =>
    typeof own === 'string' ? [points(own, operand), points(operand, own)] : [Number(own), Number(operand)];
  const equals = (operand) =>
    own === null || operand === null ? own === operand : pair(fold(operand)).reduce((one, other) => one === other);
  return Object.entries(operators).every(([name, operand]) => {
    if (operand === undefined) return true;
    if (name === 'in') return operand.some(equals);
    if (name === 'eq' || name === 'ne') return equals(operand) === (name === 'eq');
    if (own === null) return false;
    const [left, right] = pair(fold(operand));
    const texts = () => ({ contains: own.includes(fold(operand)), startsWith: own.startsWith(fold(operand)) });
    return { gt: left > right, gte: left >= right, lt: left < right, lte: left <= right }[name] ?? texts()[name];
  });
}

function listMeets(kind, values, given) {
  const { ne, ignoreCase, ...others } = given?.constructor === Object ? given : { eq: given };
  const hasOthers = Object.values(others).some((operand) => operand !== undefined);
  return (
    values.every((value) => meets(kind, value, { ne, ignoreCase })) &&
    (!hasOthers || values.some((value) => meets(kind, value, given)))
  );
}

function passes(record, where) {
  const all = (values, conditions, check) =>
    Object.entries(conditions).every(([kind, given]) => check(kind, values?.[kind] ?? null, given));
  return Object.entries(where).every(([key, given]) => {
    if (key === 'lists') return all(record.lists, given, listMeets);
    if (key === 'items') return record.items.some((values) => all(values, given, meets));
    if (key === 'one') return all(record.one, given, meets);
    return meets({ has: 'boolean', first: 'text' }[key] ?? key, record[key], given);
  });
}

test('where keeps the rows that a filter in JavaScript keeps', async () => {
  const totals = { kept: 0, dropped: 0 };
  const wheres = fc.array(
    fc.array(condition, { minLength: 1, maxLength: 2 }).map((all) => Object.assign({}, ...all)),
    { minLength: 12, maxLength: 12 },
  );
  await fc.assert(
    fc.asyncProperty(document, wheres, async (xml, all) => {
      const rows = await parse(xml).records('e', shape).toArray();
      for (const where of all) {
        const kept = rows.filter((record) => passes(record, where));
        totals.kept += kept.length;
        totals.dropped += rows.length - kept.length;
        for (const parser of parsers)
          expect(await parser.parse(xml).records('e', shape, { where }).toArray(), JSON.stringify(where)).toEqual(kept);
        expect(await parse(xml).records('e', shape, { where, skip: 5 }).count()).toBe(Math.max(0, kept.length - 5));
      }
    }),
    {
      seed: Number(process.env.XMLFOLD_SEED ?? 22),
      numRuns: Number(process.env.XMLFOLD_RUNS ?? 40),
      endOnFailure: true,
    },
  );
  expect(Math.min(totals.kept, totals.dropped)).toBeGreaterThan(3000);
});

test('search keeps the rows with a text that holds it in any letter case', async () => {
  const typed = {
    text: 'text',
    number: field.number('number'),
    dates: field.many('date', field.date('.')),
    items: field.many('i', { text: 'text' }),
    has: field.exists('day'),
    key: field.key(),
  };
  const texts = { text: 'text', number: 'number', dates: field.many('date'), items: field.many('i', 'text') };
  await fc.assert(
    fc.asyncProperty(document, fc.constantFrom('keep', 'trim', 'collapse'), async (xml, whitespace) => {
      const rows = await parse(xml, { whitespace }).records('e', typed).toArray();
      const written = await parse(xml, { whitespace }).records('e', texts).toArray();
      for (const search of [...OPERANDS.text, ' a', 'MAR', '2.50', 'E3', 'vector: AB']) {
        const holds = (text) => text?.toLowerCase().includes(search.toLowerCase());
        const kept = rows.filter((_, index) => search === '' || Object.values(written[index]).flat().some(holds));
        for (const parser of parsers)
          expect(await parser.parse(xml, { whitespace }).records('e', typed, { search }).toArray(), search).toEqual(
            kept,
          );
      }
    }),
    { seed: Number(process.env.XMLFOLD_SEED ?? 22), numRuns: 12, endOnFailure: true },
  );
});

test.each([
  [{ nothing: 1 }, 'options.where.nothing is not a key of the shape'],
  [{ number: '1' }, 'options.where.number to be a number'],
  [{ number: { gt: Number.NaN } }, 'options.where.number.gt'],
  [{ number: { gt: null } }, 'options.where.number.gt'],
  [{ number: { contains: '1' } }, 'contains is not a condition'],
  [{ text: ['a'] }, 'to be a string'],
  [{ text: { in: [1] } }, 'options.where.text.in[0]'],
  [{ date: '2024-03-09' }, 'a valid Date'],
  [{ date: new Date('x') }, 'a valid Date'],
  [{ day: '2024-3' }, 'yyyy-MM'],
  [{ day: { lt: '2023-02-29' } }, 'yyyy-MM'],
  [{ items: { size: 1 } }, 'options.where.items.size'],
  [{ one: 'a' }, 'plain object'],
  [{ mapped: 1 }, 'field.map'],
])('refuses %j at once', (where, message) => {
  const call = () => parse('<e/>').records('e', { ...shape, mapped: field.map('a', Number) }, { where });
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});

test.each([
  ['a list', field.one('a', field.many('b')), ''],
  ['an exists', field.one('a', field.exists('b')), false],
  ['a choice of lists', field.first(field.many('a'), field.many('b')), ''],
])('takes null for null where %s might have been', async (_, value, other) => {
  const xml = `<r>${'<e/>'.repeat(2000)}</r>`;
  for (const parser of parsers) {
    const count = (given) =>
      parser
        .parse(xml)
        .records('e', { value }, { where: { value: given } })
        .count();
    expect([await count(null), await count({ ne: null }), await count(other)]).toEqual([2000, 0, 0]);
  }
});

test('drops a blank number that a long list of operands does not have', async () => {
  const xml = `<r>${'<e><n> </n></e><e><n>7</n></e>'.repeat(500)}</r>`;
  const where = { n: { in: [...Array(100).keys()] } };
  for (const parser of parsers) {
    const rows = await parser
      .parse(xml)
      .records('e', { n: field.number('n') }, { where })
      .toArray();
    expect(rows).toEqual(Array(500).fill({ n: 7 }));
  }
});

test('does not fail for an invalid value in a row that a value read as null drops', async () => {
  const reader = parse('<r><e><a>x</a><b>y</b></e></r>');
  const numbers = { a: field.number('a', { invalid: 'null' }), b: field.number('b') };
  expect(await reader.records('e', numbers, { where: { a: { gt: 1 }, b: { gt: 1 } } }).toArray()).toEqual([]);
  expect(reader.warnings.map(({ message }) => message)).toEqual([expect.stringContaining("field 'a'")]);
});

test.each([[{ search: 'Y' }], [{ where: { h: { contains: 'Y', ignoreCase: true } } }]])(
  'looks through a long text of context once for %j, however many rows repeat it',
  async (options) => {
    const group = (text) => `<g><h>${text.padStart(50_000, 'x')}</h>${'<e/>'.repeat(500)}</g>`;
    const xml = `<r>${group('n')}${group('y')}</r>`;
    const lowered = vi.spyOn(String.prototype, 'toLowerCase');
    const count = await parse(xml).records('e', { h: '../h' }, options).count();
    const long = lowered.mock.contexts.filter((text) => text.length === 50_000);
    lowered.mockRestore();
    expect([count, long.length]).toEqual([500, 2]);
  },
);
