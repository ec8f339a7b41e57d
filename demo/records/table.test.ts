import { parse as parseCsv } from 'csv-parse/sync';
import { describe, expect, test, vi } from 'vitest';
import { parse } from 'xmlfold/full';
import { cellText } from '../columns/cell.ts';
import { idOf, recipeOf } from '../columns/column.ts';
import { toShape } from '../columns/field-spec.ts';
import { OpenFile } from '../open/open-file.ts';

vi.stubGlobal('requestAnimationFrame', () => 0);
vi.stubGlobal('cancelAnimationFrame', () => {});

/** Opens a file as the page does. `rows` waits as an export does. */
async function open(xml, path, options = {}) {
  const file = new OpenFile({ files: [new File([xml], 'a.xml')], options }, { entries: [], packed: false });
  if (path) file.pick(path);
  const settle = () =>
    vi.waitUntil(() => !file.outlining.value && !file.table.value.columns.surveying.value, {
      interval: 2,
      timeout: 30_000,
    });
  await settle();
  const table = file.table.value;
  const records = async () => {
    await settle();
    const { input, path } = table.selection.value;
    const shape = toShape(table.columns.shown.value.map((column) => [column.name, recipeOf(column)]));
    return parse(xml, input.options).records(path, shape);
  };
  const column = (name) => table.columns.all.value.find((each) => each.name === name);
  return { table, ...table.subject.choices, column, records, rows: async () => (await records()).toArray() };
}

const rowsOf = async (...parameters) => (await open(...parameters)).rows();
const twice = (record) => `<all>${record}${record}</all>`;
const firstOf = async (record) => (await rowsOf(twice(record), '/all/r'))[0];

describe('columns', () => {
  test('hold attributes and nested values, but no namespace declarations', async () => {
    expect(await firstOf('<r id="007" xmlns:p="u"><b><c unit="m">2</c></b></r>')).toEqual({
      id: '007',
      b_c: '2',
      b_c_unit: 'm',
    });
  });

  test('make lists of what repeats, in step with each other at every depth', async () => {
    expect(await rowsOf('<a><r><i><n>1</n></i><i q="2"><n>3</n><x>4</x><x>5</x></i></r><r/></a>', '/a/r')).toEqual([
      { i_q: [null, '2'], i_n: ['1', '3'], i_x: [[], ['4', '5']] },
      { i_q: [], i_n: [], i_x: [] },
    ]);
  });

  test('hold lists that nest deeper than fields can', async () => {
    const row = await firstOf(`<r>${'<i/><i>'.repeat(40)}x${'</i>'.repeat(40)}</r>`);
    expect(Object.values(row).flat(Infinity)).toEqual(['', 'x']);
  });

  test.each([
    ['<r><p>one <i>two</i> three</p></r>', { p: 'one two three' }],
    ['<r><p>we met <who>Ed</who> at the gate</p></r>', { p: 'we met Ed at the gate' }],
    ['<r>one <b>two</b></r>', { r: 'one two' }],
  ])('keep the prose of %s in one cell', async (record, row) => {
    expect(await firstOf(record)).toEqual(row);
  });

  test.each([
    ['<r>stray text here<n>1</n></r>', { r: 'stray text here', n: '1' }],
    ['<r><d>oops<x>1</x><y>2</y></d></r>', { d: 'oops', d_x: '1', d_y: '2' }],
  ])('repeat nothing for the stray text of %s', async (record, row) => {
    expect(await firstOf(record)).toEqual(row);
  });

  test('hide huge base64, and not a long hash', async () => {
    expect(Object.keys(await firstOf(`<r hash="${'ab12'.repeat(32)}"><pdf>${'QUJD'.repeat(400)}</pdf></r>`))).toEqual([
      'hash',
    ]);
  });

  test('lose nothing to a shared name', async () => {
    expect(await firstOf('<r id="1"><id>2</id></r>')).toEqual({ id: '1', id_2: '2' });
  });

  test('shorten a long name from the front, while it differs from the others', async () => {
    const party = (role) =>
      `<${role}><PostalAddressOfTheParty><CountryCode>1</CountryCode></PostalAddressOfTheParty></${role}>`;
    const row = await firstOf(
      `<r><EntryDetails><Transaction><References><EndToEnd>1</EndToEnd></References>${party('Dbtr')}${party('Cdtr')}</Transaction></EntryDetails></r>`,
    );
    expect(Object.keys(row)).toEqual([
      'Transaction_References_EndToEnd',
      'Dbtr_PostalAddressOfTheParty_CountryCode',
      'Cdtr_PostalAddressOfTheParty_CountryCode',
    ]);
  });

  test('hide the rarest when there are too many', async () => {
    const rare = Array.from({ length: 300 }, (_, index) => `<c${index}>1</c${index}>`).join('');
    const [row] = await rowsOf(`<a><r>${rare}<common>1</common></r><r><common>2</common></r></a>`, '/a/r');
    expect(Object.keys(row)).toHaveLength(200);
    expect(row.common).toBe('1');
  });
});

describe("an ancestor's values", () => {
  test('are those that come once, and before the rows', async () => {
    const xml = '<a v="1"><o id="1"><t>x</t><t>y</t><i>p</i><sum>1</sum></o><o id="2"><i>q</i><sum>2</sum></o></a>';
    expect(await rowsOf(xml, '/a/o/i')).toEqual([
      { i: 'p', o_id: '1', a_v: '1' },
      { i: 'q', o_id: '2', a_v: '1' },
    ]);
  });

  test('leave out an attachment, which is not read again for every row', async () => {
    const line = (key) => `<line><t k="${key}" v="1"/><t k="b" v="2"/></line>`;
    const xml = `<inv><no>7</no><pdf>${'QUJD'.repeat(250_000)}</pdf>${line('a').repeat(20_000)}${line('late')}</inv>`;
    expect((await rowsOf(xml, '/inv/line')).at(-1)).toEqual({ a: null, b: '2', late: '1', inv_no: '7' });
  });

  test('include one that the first ancestor lacks', async () => {
    expect(await rowsOf('<a><trk><p>1</p></trk><trk><name>B</name><p>2</p></trk></a>', '/a/trk/p')).toEqual([
      { p: '1', trk_name: null },
      { p: '2', trk_name: 'B' },
    ]);
  });
});

describe('keys', () => {
  const pairs = [
    ['a', 1],
    ['b&quot;', 2],
    ['c', 3],
    ['c', 4],
  ];
  test.each([
    '<t k="K" v="V"/>',
    '<t name="K">V</t>',
    '<meta><k>K</k><v>V</v></meta>',
    '<wp:postmeta><wp:meta_key> K </wp:meta_key><wp:meta_value>V</wp:meta_value></wp:postmeta>',
    '<Data name="K"><value>V</value></Data>',
    '<key>K</key><string>V</string>',
    '<name>K</name><value>V</value>',
    '<key>K</key><other>V</other>',
  ])('each get a column, from %s', async (form) => {
    const body = pairs.map(([key, value]) => form.replace('K', key).replace('V', value)).join('');
    expect(await firstOf(`<r>${body}</r>`)).toEqual({ a: '1', 'b"': '2', c: ['3', '4'] });
  });

  test('stay in step with the list that they are in', async () => {
    const row = await firstOf('<r><i><t k="a" v="1"/><t k="b" v="2"/></i><i><t k="b" v="3"/></i></r>');
    expect(row).toEqual({ a: ['1', null], b: ['2', '3'] });
  });

  test('are also listed where one has no column, or a pair holds more', async () => {
    expect(await firstOf(`<r><t k="a" v="1"/><t k="'&quot;" v="2"/></r>`)).toEqual({
      a: '1',
      t_k: ['a', `'"`],
      t_v: ['1', '2'],
    });
    expect(await firstOf('<r><t k="a" v="1" unit="m"/><t k="b" v="2"/></r>')).toMatchObject({
      t_k: ['a', 'b'],
      t_unit: ['m', null],
    });
    const row = await firstOf(
      `<r>${Array.from({ length: 70 }, (_, n) => `<key>k${n}</key><real>${n}</real>`).join('')}</r>`,
    );
    expect([row.k0, row.k69, row.key[69], row.value[69]]).toEqual(['0', undefined, 'k69', '69']);
  });

  test('of a property list keep nested values apart', async () => {
    const row = await firstOf(
      '<r><key>a</key><array><string>x</string><string>y</string></array><key>b</key><true/></r>',
    );
    expect(row).toEqual({ a: '<array><string>x</string><string>y</string></array>', b: 'true' });
  });
});

test('choices outlast a survey, and adding a path twice gives one column', async () => {
  const { columns, column, rows } = await open(
    '<all><r x="1" y="2"><i>3</i></r><r><b><i>4</i><i>5</i></b></r></all>',
    '/all/r',
  );
  columns.edit([column('x')], { name: 'first', type: 'number' });
  columns.edit([column('y'), column('i'), column('b_i')], { shown: false });
  columns.add('.//i');
  columns.add('.//i');
  expect(await rows()).toEqual([
    { i: ['3'], first: 1 },
    { i: ['4', '5'], first: null },
  ]);
});

test('a cell is written as the CSV has it', async () => {
  const xml = twice('<r><i>a | b</i><i>c\\d</i><j><k>1</k><k>2</k></j><j/><f><g/></f><f/></r>');
  const { rows, records } = await open(xml, '/all/r');
  const csv = await new Response((await records()).csv({ join: ' | ', header: false })).text();
  expect(parseCsv(csv)).toEqual((await rows()).map((row) => Object.values(row).map(cellText)));
});

describe('a filter', () => {
  const XML = `<all><g><name>G</name>
    <r id="1"><n>9</n><day>2025-01-31T10:00</day><t>1</t><t>50</t><u>ab</u><sold/></r>
    <r id="2"><n>10.0</n><day>2025-02-01T00:00</day><t>20</t><w>cd</w></r></g>
    <g><name>H</name><r id="3"><n>007</n></r></g></all>`;

  async function idsWhere(arrange) {
    const opened = await open(XML, '/all/g/r');
    opened.filter.value = { search: '', conditions: [], ...(await arrange(opened)) };
    return (await opened.rows()).map(({ id }) => id).join();
  }

  test.each([
    ['n', 'equals', '7', '', ''],
    ['n', 'equals', '007', '', '3'],
    ['n', 'equals', '', '', '1,2,3'],
    ['n', 'range', '8', '10', '1,2'],
    ['n', 'range', '', ' 9 ', '1,3'],
    ['day', 'range', '2025-01-01', '2025-01-31', '1'],
    ['t', 'range', '10', '30', '2'],
    ['t', 'starts', '5', '', '1'],
    ['g_name', 'contains', 'H', '', '3'],
    ['sold', 'equals', '', '', '1'],
    ['sold', 'equals', 'false', '', '2,3'],
  ])('of %s that %s %j to %j keeps %j', async (name, operator, value, to, ids) => {
    const arrange = ({ column }) => ({ conditions: [{ column: idOf(column(name)), operator, value, to }] });
    expect(await idsWhere(arrange)).toBe(ids);
  });

  test('compares a number column as numbers', async () => {
    const arrange = ({ columns, column }) => {
      columns.edit([column('n')], { type: 'number' });
      return { conditions: [{ column: 'n', operator: 'equals', value: '10' }] };
    };
    expect(await idsWhere(arrange)).toBe('2');
  });

  test('tests both sides of an added union', async () => {
    const arrange = ({ columns }) => {
      columns.add('t|u[.!="|"]');
      return { conditions: [{ column: 't|u[.!="|"]', operator: 'equals', value: '20' }] };
    };
    expect(await idsWhere(arrange)).toBe('2');
  });

  test.each([
    ['50', '1'],
    ['3', '1,3'],
    ['H', '3'],
    ['50ab', ''],
  ])('that searches for %j, within cells, keeps %j', async (search, ids) => {
    expect(await idsWhere(() => ({ search }))).toBe(ids);
  });
});

describe('after a repair', () => {
  const repaired = (xml, options) => rowsOf(xml, null, { mode: 'recover', ...options });
  const ids = ['1', '2', '3', '4'].map((id) => ({ id }));

  test.each([[[0]], [[1]], [[0, 2]], [[0, 1, 2, 3]]])('records %j without end tags are all rows', async (unclosed) => {
    const body = ids.map(({ id }, index) => `<E><id>${id}</id>${unclosed.includes(index) ? '' : '</E>'}`).join('');
    expect(await repaired(`<log>${body}</log>`)).toEqual(ids);
  });

  test('so are those of a sequence', async () => {
    const xml = '<E><id>1</id></E><E><id>2</id><E><id>3</id></E><E><id>4</id></E>';
    expect(await repaired(xml, { structure: 'sequence' })).toEqual(ids);
  });

  test('values without end tags have their own columns', async () => {
    expect((await repaired(twice('<T><KIND>debit<AMOUNT>-4.50</T>')))[1]).toEqual({ KIND: 'debit', AMOUNT: '-4.50' });
  });

  test('elements that truly nest still do', async () => {
    expect(await repaired('<a><n><n x="1"/><n x="2"/></n></b></a>')).toEqual([{ x: '1' }, { x: '2' }]);
  });
});
