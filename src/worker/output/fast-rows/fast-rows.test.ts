/** The kernel's rows against the general path's, which the portable scanner always takes. */
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { createParser, field, toBlob } from '../../../client/direct.ts';
import { InputWindow } from '../../memory/input-window.ts';
import { Automaton } from '../rows/automaton.ts';
import { RecordFinder } from '../rows/record-finder.ts';
import { FastRows } from './fast-rows.ts';
import { MoveTable } from './move-table.ts';
import { RowHost } from './row-host.ts';

const parsers = { simd: createParser({ scanner: 'simd' }), portable: createParser({ scanner: 'portable' }) };
afterEach(() => vi.restoreAllMocks());

/** The kernel leaves the start of an input to the general path. */
const PADDING = `<!--${' '.repeat(16_384)}-->`;

const pieces = [
  'a',
  'x',
  ' ',
  '  ',
  '\n',
  '\r\n',
  '\t',
  ',',
  ';',
  '\\',
  "'",
  '&quot;',
  '&amp;',
  '&#10;',
  '&#32;',
  '&#44;',
];
const rare = ['=', '-', '+', '@', '＝', '\u00a0', '\u3000', 'é', '😀', '&#x1F600;', 'longer than a vector of bytes'];
const numbers = [
  '1',
  '0',
  '-0',
  '007',
  '-1.50',
  '5.',
  '0.000',
  '0.0000001',
  '0.000001',
  '100',
  '1e3',
  ' 2 ',
  '1.2.3',
  '',
];
const typed = [
  'true',
  ' False',
  '&#49;',
  '2024-02-29',
  '2024-03-09T10:30:00+01:00',
  '1.234,5',
  'INF',
  'TRUE',
  '0000-00-00',
  '2023-02-29',
  '2024-03-09 23:30 -0700',
  ' N/A',
];
const text = fc.oneof(
  fc.constantFrom(...numbers, ...typed, 'x', 'x'),
  fc.array(fc.constantFrom(...pieces, ...rare), { maxLength: 4 }).map((parts) => parts.join('')),
);
const space = fc.constantFrom('preserve', 'default');
function documentOf(text) {
  const attributes = fc
    .oneof(
      { weight: 9, arbitrary: fc.record({ k: text, v: text }, { requiredKeys: [] }) },
      fc.record({ 'xml:space': space }),
    )
    .map((values) =>
      Object.entries(values)
        .map(([name, value]) => ` ${name}="${value}"`)
        .join(''),
    );
  const markup = (name, attributes, content) =>
    content ? `<${name}${attributes}>${content}</${name}>` : `<${name}${attributes}/>`;
  const elementOf = (names, content) =>
    fc.tuple(fc.constantFrom(...names), attributes, content).map((parts) => markup(...parts));
  const contentOf = (child) => fc.array(fc.oneof(child, child, text), { maxLength: 4 }).map((parts) => parts.join(''));
  const leaf = elementOf(
    ['a', 'b'],
    fc.oneof(
      text,
      text,
      text.map((value) => `<![CDATA[${value}]]>`),
    ),
  );
  const branch = elementOf(['a', 'b'], contentOf(leaf));
  const inner = elementOf(['a', 'b', 'r'], contentOf(fc.oneof(leaf, branch)));
  const record = elementOf(['r', 'r', 'r', 'h'], contentOf(fc.oneof(leaf, leaf, branch, inner)));
  const group = elementOf(
    ['g'],
    fc
      .array(fc.oneof({ weight: 5, arbitrary: record }, leaf), { minLength: 2, maxLength: 14 })
      .map((parts) => parts.join('\n')),
  );
  return fc.array(group, { minLength: 1, maxLength: 3 }).map((groups) => `<all k="top">${groups.join('')}`);
}
// A test leaves a doubtful value to the general path, so half of the documents have none.
const document = fc.oneof(documentOf(text), documentOf(fc.constantFrom('0', '1', '1', '7.5', '')));

const OWN_TESTS = ['a', 'not(b)', '@k > 0', '@k != "x"', '. = "x"', 'a = 1', 'a/@v or b[@k]', 'contains(., "x")', '2'];
const DEEPER_TESTS = ['contains(a, "a")', './/b[. < 5]', '@*[starts-with(., "1")]', 'a[b = "x"]', 'a = b', 'a[../b]'];
const TEXT_TESTS = [
  '. >= "2024-03"',
  '@k <= "2024-03-09"',
  'a != 1',
  'starts-with(@v, "1")',
  'text() = "1"',
  '. != "x"',
];
const CONTEXT_TESTS = ['../@k', '../h/@v > 0', 'contains(../h/a, "x") or @k', 'contains(@k|../@v, "1")', '/all/@k'];
const POSITION_TESTS = ['1', 'position() < 3', 'position() != 2', 'position() > 1', 'last()'];
const TESTS = [...POSITION_TESTS, ...OWN_TESTS, ...DEEPER_TESTS, ...TEXT_TESTS, ...CONTEXT_TESTS];
const tests = fc.array(fc.constantFrom(...TESTS), { minLength: 1, maxLength: 2 }).map((each) => `[${each.join('][')}]`);
const testedPath = fc
  .tuple(
    fc.constantFrom(
      'a#',
      '*#',
      './/a#',
      'a#/b',
      '*#/@k',
      './/*#//@v',
      'a#|*[b]',
      'a#/@v|a/@k',
      'a#/following-sibling::*[1]',
      '*/following-sibling::b#',
    ),
    tests,
  )
  .map(([path, test]) => path.replace('#', test));
const plainPath = fc.constantFrom(
  '.',
  '@k',
  '@v',
  '@*',
  'a',
  'b',
  '*',
  'a/b',
  './/a',
  'a|b/@k',
  'a[@k]',
  '*[@k="x"]/@v',
  './/@v',
  'a[2]',
  'a/following-sibling::b',
  './/b/following-sibling::*[2]/@k',
);
const path = fc.oneof(
  { weight: 3, arbitrary: plainPath },
  testedPath,
  fc.constantFrom('@*[. > 0]', 'text()', '*/text()'),
);
const elementPath = fc.constantFrom('.', '.', 'a', '*', './/b', 'b[@k]');
const lenient = { invalid: 'null' };
const { item } = fc.letrec((tie) => ({
  item: fc.oneof(
    { maxDepth: 2 },
    path,
    path.map((each) => field.number(each, lenient)),
    fc.tuple(fc.constantFrom('boolean', 'date', 'day'), path).map(([kind, each]) => field[kind](each, lenient)),
    fc.tuple(fc.constantFrom(',', '.'), path).map(([decimal, each]) => field.number(each, { ...lenient, decimal })),
    path.map((each) => field.number(each, { ...lenient, unit: ['x', '0', '-'] })),
    path.map((each) => field.day(each, { ...lenient, format: 'unix' })),
    path.map((each) => field.exists(each)),
    fc
      .tuple(fc.constantFrom('key', 'position', 'place', 'entry', 'name'), elementPath)
      .map(([kind, each]) => field[kind](each)),
    fc
      .tuple(tie('item'), fc.oneof(tie('item'), fc.constantFrom('../@k', '../h')))
      .map((items) => field.first(...items)),
    path.map((each) => field.many(each)),
    fc
      .tuple(fc.constantFrom('a', '*', './/a'), fc.constantFrom('*[1]', 'b', 'b[2]', '*[@k][1]'))
      .map(([each, later]) => field.many(each, { k: '@k', v: `following-sibling::${later}` })),
    fc.tuple(fc.constantFrom('one', 'many'), path, tie('item')).map(([kind, each, inner]) => field[kind](each, inner)),
    fc.dictionary(fc.constantFrom('p', 'q"'), tie('item'), { noNullPrototype: true }),
  ),
}));
const extra = fc.constantFrom(
  '../@k',
  '../h',
  '/all/@k',
  '@k|../@v',
  'a[2]',
  field.position('..'),
  field.date('../@k', lenient),
  field.boolean('../@v', lenient),
  field.required('@k'),
  field.required(field.first('@k', 'a')),
  field.key('..'),
  field.name('..'),
  '../a',
  '../a[2]/@k',
  '../r/@k',
  '../../a',
  '../../g/@k',
  '..//b',
  '../a[. = "1"]',
  '/all//b',
  field.first(field.required('@k'), 'a'),
  'ancestor::g[1]/@k',
  field.number('@v'),
);
const shape = fc.record(
  { x: item, y: fc.oneof(item, item, extra), z: fc.oneof(item, extra) },
  { requiredKeys: ['x'], noNullPrototype: true },
);
const format = fc.constantFrom(
  'objects',
  'lines',
  'count',
  { columns: ['x'] },
  { join: 'a,', decimal: ',' },
  {},
  { delimiter: ';' },
  { delimiter: "'" },
  { delimiter: '.', formulas: 'keep' },
  { join: '|' },
  { delimiter: '→' },
  { decimal: ',' },
  { decimal: ',', delimiter: ';', join: ',' },
  { decimal: ',', delimiter: '.' },
);

async function read(
  scanner,
  source,
  path,
  shape,
  { format, skip, other, more: { reports, ...more } = {}, ...options },
) {
  const reader = parsers[scanner].parse(source, options);
  const invalid = [];
  const result = async () => {
    const own = { ...more, onInvalid: reports ? (value) => invalid.push(value) : undefined };
    const feed = other
      ? reader.records({ one: [path, shape, own], other }, { skip })
      : reader.records(path, shape, { skip, ...own });
    if (format === 'objects' || format === 'count') return format === 'count' ? feed.count() : feed.toArray();
    return (await toBlob(format === 'lines' || other ? feed.jsonLines() : feed.csv(format))).text();
  };
  const rows = await result().catch((error) => [error.message, error.partial]);
  return { rows, warnings: reader.warnings, invalid };
}

function countFastRows() {
  const counted = { rows: 0 };
  const { write } = FastRows.prototype;
  vi.spyOn(FastRows.prototype, 'write').mockImplementation(function (...parameters) {
    const token = write.apply(this, parameters);
    counted.rows += this.count;
    return token;
  });
  return counted;
}

test.each(['tolerant', 'recover'])(
  'gives the same objects, tables and warnings at random, in %s mode',
  async (mode) => {
    const counted = countFastRows();
    const settings = fc.record({
      mode: fc.constant(mode),
      format,
      skip: fc.constantFrom(0, 0, 30, 150),
      other: fc.oneof(
        { weight: 2, arbitrary: fc.constant(null) },
        fc.tuple(
          fc.constantFrom('g', 'h', 'r', 'b', '/all/g/h', 'all', 'H'),
          fc.oneof(shape, fc.constant({ k: '@k' })),
        ),
      ),
      more: fc.record(
        {
          search: fc.constantFrom('', 'X', '1', 'É', 'a '),
          nulls: fc.constantFrom([''], ['N/A', '0']),
          nested: fc.boolean(),
          reports: fc.boolean(),
        },
        { requiredKeys: [] },
      ),
      whitespace: fc.constantFrom('keep', 'keep', 'trim', 'trim-start', 'drop-blank', 'collapse'),
    });
    const records = fc.oneof(
      fc.constantFrom('r', '/all/g/r', 'r[@k]', 'g/*', 'a'),
      fc
        .tuple(fc.constantFrom('r#', 'g/*#', 'a#', 'r#|h[a]', 'g[2]/r#'), tests)
        .map(([path, test]) => path.replace('#', test)),
    );
    const numRuns = Number(process.env.XMLFOLD_RUNS ?? 250);
    await fc.assert(
      fc.asyncProperty(document, records, shape, settings, async (start, path, shape, settings) => {
        const body = start.slice(start.indexOf('>') + 1);
        const xml = new File([PADDING, start, body.repeat(Math.ceil(9000 / body.length)), '</all>'], 'a.xml');
        expect(await read('simd', xml, path, shape, settings)).toEqual(
          await read('portable', xml, path, shape, settings),
        );
      }),
      { seed: Number(process.env.XMLFOLD_SEED ?? 14), numRuns, endOnFailure: true },
    );
    expect(counted.rows).toBeGreaterThan(10 * numRuns);
  },
);

test.each(['objects', 'lines', {}])('takes nearly all of a regular file, with its context, as %j', async (format) => {
  const counted = countFastRows();
  const entries = (from) =>
    Array.from({ length: 3000 }, (_, index) => `<e n="${from + index}"><t>a<b>"</b></t><t/></e>`);
  const xml = `${PADDING}<all>${[0, 3000].map((from) => `<s><id>S${from}</id>${entries(from).join('')}</s>`).join('')}</all>`;
  const shape = { id: '../id', n: field.number('@n'), texts: field.many('t') };
  expect(await read('simd', xml, 'e', shape, { format })).toEqual(await read('portable', xml, 'e', shape, { format }));
  expect(counted.rows).toBeGreaterThan(5500);
});

test.each([',', ';', '.', '-', '5', '→'])('writes a decimal comma between the delimiters %j', async (delimiter) => {
  const counted = countFastRows();
  const cells = {
    '-1.50': '-1,5',
    '0.25': '0,25',
    '5.': '5',
    '-0.0': '0',
    '+.5': '0,5',
    '-1.5E-7': '-1,5e-7',
    '0.30000000000000004': '0,30000000000000004',
    '1234567890123456768': '1234567890123456768',
    INF: 'INF',
    '-INF': "'-INF",
  };
  const entries = Object.keys(cells).map((text) => `<e><n>${text}</n><m>1.5</m><m>-2.5</m></e>`);
  const xml = `<all>${entries.join('').repeat(300)}</all>`;
  const shape = { n: field.number('n'), text: 'm', list: field.many('m', field.number('.')) };
  const quote = (cell) => (cell.includes(delimiter) ? `"${cell}"` : cell);
  const lines = Object.values(cells).map(
    (cell) => `${[quote(cell), quote('1.5'), '"[1.5,-2.5]"'].join(delimiter)}\r\n`,
  );
  for (const scanner of ['simd', 'portable']) {
    const { rows } = await read(scanner, xml, 'e', shape, { format: { delimiter, decimal: ',', header: false } });
    expect(rows).toBe(lines.join('').repeat(300));
  }
  expect(counted.rows).toBeGreaterThan(2000);
});

test.each(['objects', 'lines', {}])('takes tests and converted values too, as %j', async (format) => {
  const counted = countFastRows();
  const entry = (index) =>
    `<e n="${index}"><m><k>a</k><v>1</v></m><m><k>b</k><v xml:space="preserve">-x${index}</v></m>` +
    `<on>${index % 3 === 0}</on><at>2024-03-09</at><sum>1.000,${index}</sum></e>`;
  const xml = `<all><id>S</id>${Array.from({ length: 4000 }, (_, index) => entry(index)).join('')}</all>`;
  const path = 'e[@n >= 1000][on = "true" and ../id = "S"]';
  const shape = {
    b: 'm[k = "b"]/v',
    on: field.boolean('on'),
    at: field.date('at'),
    day: field.day('at'),
    sum: field.number('sum', { decimal: ',' }),
  };
  const result = await read('simd', xml, path, shape, { format });
  expect(result).toEqual(await read('portable', xml, path, shape, { format }));
  expect(counted.rows).toBeGreaterThan(950);
  if (format !== 'objects') return;
  expect(result.rows).toHaveLength(1000);
  expect(result.rows[0]).toEqual({
    b: '-x1002',
    on: true,
    at: new Date('2024-03-09'),
    day: '2024-03-09',
    sum: 1000.1002,
  });
});

test.each([
  ['the file, a key and a position', { file: field.entry(), key: field.key(), at: field.position() }],
  ['positions in a list', { list: field.many('t', field.position()) }],
  ['a joined list', { list: field.many('t'), sums: field.many('t', field.number('@n')) }],
  ['dates, days and booleans', { at: field.date('@at'), day: field.day('@at'), on: field.boolean('t/@n') }],
  ['places and names', { at: field.place(), list: field.many('*', { name: field.name(), at: field.place() }) }],
  ['alternatives', { t: field.first('v', 'u', field.number('t/@n')), none: field.first('u', '@k') }],
  ['own texts', { own: 'text()', t: 't/text()' }],
  [
    'tests',
    { t: 't[@n < 1 and not(. = "a")]', u: field.exists('t[contains(., "b") or u]'), at: '@at[. >= "2000-01"]' },
  ],
  ['positions and later siblings', { second: 't[2]', next: 'u/following-sibling::*[1]' }],
  ['pairs of siblings', { pairs: field.many('t', { key: '.', value: 'following-sibling::*[1]' }) }],
  ['context', { id: '../id', parent: field.key('..') }, { nested: true }],
  ['nulls', { t: 't' }, { nulls: ['a'] }],
  [
    'conditions',
    { n: field.number('@n'), at: field.date('@at'), t: 't' },
    { where: { n: { gt: 7 }, at: { gt: new Date(0) }, t: { eq: 'A', ignoreCase: true } } },
  ],
  ['a search', { n: '@n', t: field.many('t') }, { search: '77' }],
])('takes %s without calling back for each row', async (_, shape, more = {}) => {
  const counted = countFastRows();
  const calls = ['passesTest', 'writeValue', 'testValue'].map((name) => vi.spyOn(RowHost.prototype, name));
  const entry = (index) =>
    `<e n="${index}" at="${1500 + (index % 900)}-02-28T23:30:00.25-01:00">é<t n="1">a</t><u/>x<t n="0">b</t></e>\n`;
  const file = new File(
    [PADDING, '<all><id>S</id>', ...Array.from({ length: 3000 }, (_, index) => entry(index)), '</all>'],
    'a.xml',
  );
  for (const format of ['objects', { join: '|' }]) {
    expect(await read('simd', file, 'e', shape, { format, more })).toEqual(
      await read('portable', file, 'e', shape, { format, more }),
    );
  }
  expect(counted.rows).toBeGreaterThan(5800);
  expect(calls.map(({ mock }) => mock.calls.length)).toEqual([0, 0, 0]);
});

test('reads and spells every day of 400 years as JavaScript does', async () => {
  const times = Array.from(
    { length: 146_097 },
    (_, day) => new Date(Date.UTC(1800, 0, 1 + day, day % 24, day % 60, day % 59, day % 999)),
  );
  const texts = [...times, new Date('0001-01-01'), new Date('9998-12-31')].map((time) => time.toISOString());
  const xml = `<all>${texts.map((text) => `<e>${text}</e>`).join('')}</all>`;
  const { rows } = await read('simd', xml, 'e', { at: field.date('.') }, { format: { header: false } });
  expect(
    rows
      .trimEnd()
      .split('\r\n')
      .filter((text, index) => text !== texts[index]),
  ).toEqual([]);
  expect(rows).toHaveLength(texts.length * 26);
});

test('loses no record to the ends of chunks, or to a long text that has xml:space', async () => {
  const counted = countFastRows();
  const page = (index) =>
    `<p><id>${index}</id><t xml:space="preserve">${'word '.repeat(index % 100 ? 40 : 9000)}.</t></p>`;
  const file = new Blob([PADDING, '<all>', ...Array.from({ length: 6000 }, (_, index) => page(index)), '</all>']);
  const { rows } = await read('simd', file, 'p', { id: 'id', t: 't' }, { format: 'objects', whitespace: 'trim' });
  expect(rows).toHaveLength(6000);
  // The first scan knows no tag as plain yet.
  expect(6000 - counted.rows).toBeLessThan(12);
});

test("warns of a test's late context", async () => {
  const entries = '<e><v>1</v></e>\n'.repeat(2000);
  const file = new Blob(['<r><h>a</h>', entries, '<h k="2">b</h>', '\n'.repeat(300_000), entries, '</r>']);
  const { rows, warnings } = await read('simd', file, 'e[not(../h/@k)]', { v: 'v' }, { format: 'objects' });
  expect(rows).toHaveLength(2000);
  expect(warnings).toMatchObject([{ code: 'late-context', line: 2001, column: 1 }]);
});

test('counts the candidates that its tests drop', async () => {
  const { warnings } = await read(
    'simd',
    `<all>${'<e><a>1</a></e>'.repeat(5000)}</all>`,
    'e[a > 1]',
    { a: 'a' },
    { format: 'objects' },
  );
  expect(warnings).toMatchObject([{ code: 'no-match', message: expect.stringContaining('all 5000 candidates') }]);
});

test('leaves nested tests that would multiply to the general path', async () => {
  const passes = vi.spyOn(RowHost.prototype, 'passesTest');
  const xml = `${PADDING}<all>${`<e>${'<a>'.repeat(40)}x${'</a>'.repeat(40)}</e>`.repeat(30)}</all>`;
  const shape = { deep: field.exists('.//a[.//a[.//a[normalize-space() = "x"]]]') };
  expect((await read('simd', xml, 'e', shape, { format: 'objects' })).rows).toEqual(Array(30).fill({ deep: true }));
  // Without a bound it would be once for each choice of three among the forty, in each record.
  expect(passes.mock.calls.length).toBeGreaterThan(0);
  expect(passes.mock.calls.length).toBeLessThan(30 * 1000);
});

test('stays right while the scanner renumbers its tags and the table of moves fills up', async () => {
  const counted = countFastRows();
  const row = (index) => `<r><n${index >> 2} k="${index}"/><v>${index}</v></r>`;
  const block = (first) => Array.from({ length: 400 }, (_, index) => row(first + index)).join('');
  const xml = `<all>${Array.from({ length: 100 }, (_, index) => block(index * 400).repeat(4)).join('')}</all>`;
  const shape = { k: '*/@k', v: 'v' };
  const { rows } = await read('simd', xml, 'r', shape, { format: 'objects' });
  expect([rows.length, rows.filter(({ k, v }) => k === v && k !== null).length]).toEqual([160_000, 160_000]);
  expect(counted.rows).toBeGreaterThan(10_000);
});

test("counts positions by name, whether or not a tag has a DTD's defaults", async () => {
  const counted = countFastRows();
  const xml = `<!DOCTYPE r [<!ATTLIST e d CDATA "x">]><r>${'<e/><e d="y"/><e k="z"/>'.repeat(9000)}</r>`;
  const { rows } = await read('simd', xml, 'e', { at: field.position() }, { format: 'objects' });
  expect(rows.filter(({ at }, index) => at !== index + 1).length).toBe(0);
  expect(counted.rows).toBeGreaterThan(20_000);
});

test('does not count ever more siblings again for records whose names alternate', async () => {
  const calls = vi.spyOn(FastRows.prototype, 'write');
  const xml = `<r>${'<a/><b/>'.repeat(10_000)}</r>`;
  const { rows } = await read('simd', xml, '/r/*', { at: field.position() }, { format: 'objects' });
  expect(rows).toEqual(Array.from({ length: 20_000 }, (_, index) => ({ at: (index >> 1) + 1 })));
  // Each record counts from the start of its call, so the calls must stay short.
  expect(calls.mock.calls.length).toBeGreaterThan(100);
});

test('counts the rows inside a skipped row among those to skip', async () => {
  const xml = `<r>${Array.from({ length: 2000 }, (_, n) => (n % 10 ? `<e n="${n}"/>` : '<e><e/></e>')).join('')}</r>`;
  const rowsFrom = (skip) => parsers.simd.parse(xml).records('e', { n: '@n' }, { nested: true, skip }).toArray();
  expect(await rowsFrom(1500)).toEqual((await rowsFrom(0)).slice(1500));
});

const repeated = (count, item) =>
  `${PADDING}<all k="top">${Array.from({ length: count }, (_, index) => item(index)).join('\n')}</all>`;

test('gives an item its later children, after another item has ended inside it', async () => {
  const counted = countFastRows();
  const xml = repeated(2000, () => '<e><a><c><a><b>inner</b></a></c><b>outer</b></a></e>');
  const { rows } = await read('simd', xml, 'e', { list: field.many('.//a', { b: 'b' }) }, { format: 'objects' });
  expect(rows).toEqual(Array(2000).fill({ list: [{ b: 'outer' }, { b: 'inner' }] }));
  expect(counted.rows).toBeGreaterThan(1800);
});

test.each([
  [
    'rows inside rows',
    'line|part',
    { id: '@id', all: field.many('.//sku'), parent: '../@id' },
    { more: { nested: true } },
    3,
  ],
  [
    'rows with the context of small groups',
    'line',
    { id: '@id', order: '../id', key: field.key('..'), top: '../../@k' },
    {},
    2,
  ],
  ['two kinds, one inside the other', 'order', { id: 'id' }, { other: ['line', { id: '@id', order: '../id' }] }, 3],
  ['rows while another kind has yet to begin', 'line', { id: '@id' }, { other: ['LINE', { id: '@id' }] }, 2],
  ['rows inside one record of another kind', 'line', { id: '@id' }, { other: ['all', { k: '@k' }] }, 2],
])('takes %s', async (_, path, shape, options, perOrder) => {
  const counted = countFastRows();
  const xml = repeated(
    3000,
    (n) => `<order><id>${n}</id><line id="a"><sku>1</sku><part id="p"><sku>2</sku></part></line><line id="b"/></order>`,
  );
  for (const format of ['objects', 'lines']) {
    const result = await read('simd', xml, path, shape, { format, ...options });
    expect(result).toEqual(await read('portable', xml, path, shape, { format, ...options }));
  }
  expect(counted.rows).toBeGreaterThan(2 * 2900 * perOrder);
});

test('warns of context that comes late in one small group', async () => {
  const xml = repeated(3000, (n) => (n === 2000 ? '<g><e/><id>late</id></g>' : '<g><id>1</id><e/></g>'));
  const { rows, warnings } = await read('simd', xml, 'e', { id: '../id' }, { format: 'objects' });
  expect(rows.flatMap(({ id }, index) => (id === '1' ? [] : [[index, id]]))).toEqual([[2000, null]]);
  expect(warnings).toMatchObject([{ code: 'late-context', line: 2001 }]);
});

test('passes over what comes before the first record, and still names a near miss there', async () => {
  const starts = vi.spyOn(RecordFinder.prototype, 'start');
  const xml = repeated(9000, (n) => (n === 8000 ? '<node><tag><Way/></tag></node>' : '<node><tag/></node>'));
  const { warnings } = await read('simd', xml, '/all/way', { id: '@id' }, { format: 'objects' });
  expect(warnings).toMatchObject([{ code: 'no-match', message: expect.stringContaining('<Way>') }]);
  expect(starts.mock.calls.length).toBeLessThan(1000);
});

test('learns each of many names in a record without reading the record again', async () => {
  const counted = countFastRows();
  const calls = vi.spyOn(FastRows.prototype, 'callKernel');
  const worked = vi.spyOn(Automaton.prototype, 'workOut');
  const names = Array.from({ length: 1400 }, (_, index) => `n${index}`);
  const xml = repeated(100, () => `<e>${names.map((name) => `<${name}>1</${name}>`).join('')}</e>`);
  const shape = Object.fromEntries(names.map((name) => [name, name]));
  const { rows } = await read('simd', xml, 'e', shape, { format: { header: false } });
  expect(rows).toBe(`${names.map(() => 1).join()}\r\n`.repeat(100));
  expect(counted.rows).toBeGreaterThan(50);
  expect(calls.mock.calls.length).toBeLessThan(400);
  // Once for the shape and once for the record path, whichever of the two readers meets the name first.
  expect(worked.mock.calls.length).toBeLessThan(3 * names.length);
});

test.each(['→', '1'])('writes positions, keys and places between the delimiters %j', async (delimiter) => {
  const counted = countFastRows();
  const xml = repeated(2000, () => '<e/>');
  const shape = { n: field.position(), key: field.key(), at: field.place() };
  const { rows } = await read('simd', xml, 'e', shape, { format: { delimiter, header: false } });
  const offset = xml.lastIndexOf('<e/>');
  const cells = [2000, offset, 2000, 1, offset].map((cell) => (`${cell}`.includes(delimiter) ? `"${cell}"` : cell));
  expect(rows.split('\r\n').at(-2)).toBe(cells.join(delimiter));
  expect(counted.rows).toBeGreaterThan(1000);
});

test('looks a position up among many operands', async () => {
  const wanted = Array.from({ length: 40 }, (_, index) => 1900 + index);
  const xml = repeated(2000, () => '<e/>');
  const more = { where: { n: { in: wanted } } };
  const { rows } = await read('simd', xml, 'e', { n: field.position() }, { format: 'objects', more });
  expect(rows).toEqual(wanted.map((n) => ({ n })));
});

test('warns of a padded value that another test asks for as it is', async () => {
  const xml = repeated(3000, (n) => `<e><a k="${n < 2000 ? 'y' : ' x'}"/></e>`);
  const { warnings } = await read('simd', xml, 'e', { p: 'a[@k=" x"]', q: 'a[@k="x"]' }, { format: 'objects' });
  expect(warnings).toMatchObject([{ code: 'invalid-value', message: expect.stringContaining('1000 values') }]);
});

test.each([
  ['their own text', { a: '.' }, 5],
  ['their own text in many fields', Object.fromEntries([...'abcdefghijkl'].map((key) => [key, '.'])), 100],
  ['the text of one leaf', { a: './/t' }, 5],
])('holds nested rows that repeat %s to limits.expansion', async (_, shape, expansion) => {
  const xml = repeated(1000, () => `${'<e>'.repeat(16)}<t>${'x'.repeat(1000)}</t>${'</e>'.repeat(16)}`);
  const options = { format: 'lines', limits: { expansion }, more: { nested: true } };
  const { rows } = await read('simd', xml, 'e', shape, options);
  expect(rows[0]).toContain('nested elements repeat more bytes');
});

test('does not walk the same mixed content again for each of many items around it', async () => {
  const counted = countFastRows();
  const content = `${'<a>'.repeat(40)}${'<b/>'.repeat(500)}${'</a>'.repeat(40)}`;
  const xml = repeated(40, () => `<e>${content}</e>`);
  const shape = { p: field.many('.//a'), q: field.many('.//a') };
  const { rows } = await read('simd', xml, 'e', shape, { format: 'objects' });
  expect(rows).toEqual(Array(40).fill({ p: Array(40).fill(''), q: Array(40).fill('') }));
  expect(counted.rows).toBe(0);
});

test('keeps its moves while prefixes change that no path asks for', async () => {
  const learnt = vi.spyOn(MoveTable.prototype, 'addDecision');
  const counted = countFastRows();
  const section = (n) =>
    `<s xmlns:p="urn:${n < 15 ? 'p' : 'q'}" xmlns:n="urn:${n}">${'<e><p:v>1</p:v></e>'.repeat(3000)}</s>`;
  const options = { format: 'objects', prefixes: { x: 'urn:p' } };
  const { rows } = await read('simd', repeated(20, section), 'e', { v: 'x:v' }, options);
  expect([rows.findIndex(({ v }) => v === null), rows.findLastIndex(({ v }) => v === '1')]).toEqual([45_000, 44_999]);
  expect(counted.rows).toBeGreaterThan(20_000);
  expect(learnt.mock.calls.length).toBeLessThan(10);
});

test('does not count lines from afar again for each row that it gives back', async () => {
  const xml = repeated(6000, (n) => `<e><a/><a/>${n % 2 ? '<x/>' : ''}</e>`);
  let lines = 0;
  const { locate } = InputWindow.prototype;
  vi.spyOn(InputWindow.prototype, 'locate').mockImplementation(function (requests, count) {
    const base = locate.call(this, requests, count);
    lines += this.latest.line - base.line;
    return base;
  });
  const shape = { at: field.many('a', field.place()), x: field.xml('x') };
  const { rows } = await read('simd', xml, 'e', shape, { format: 'objects' });
  expect(rows.at(-1).at).toMatchObject([
    { line: 6000, column: 4 },
    { line: 6000, column: 8 },
  ]);
  expect(lines).toBeLessThan(5 * 6000);
});

test('does not walk a record that it cannot finish again for each element around it', async () => {
  const asked = vi.spyOn(RowHost.prototype, 'writeValue');
  const xml = repeated(200, () => `${'<g>'.repeat(50)}<e><n>1e3</n></e><e><n>bad</n></e>${'</g>'.repeat(50)}`);
  const { rows } = await read('simd', xml, 'e', { n: field.number('n', lenient) }, { format: 'objects' });
  expect(rows).toEqual(
    Array(200)
      .fill([{ n: 1000 }, { n: null }])
      .flat(),
  );
  expect(asked.mock.calls.length).toBeGreaterThan(200);
  expect(asked.mock.calls.length).toBeLessThan(200 * 6);
});
