import { describe, expect, test } from 'vitest';
import { checkTables, rowsOf } from '../../testing/table-checks.ts';

async function read(xml, name) {
  const table = (await checkTables(xml)).find((each) => each.name === name);
  const hidden = table.columns.filter(({ isHidden }) => isHidden).map((column) => `${column.name} ${column.hiddenAs}`);
  return { table, hidden, rows: await rowsOf(xml, table, { whitespace: 'trim' }) };
}

const readTwice = (record) => read(`<all>${record}${record}</all>`, 'r');
const firstOf = async (record) => (await readTwice(record)).rows[0];

describe('columns', () => {
  test('hold attributes and nested values, but no namespace declarations', async () => {
    expect(await firstOf('<r id="007" xmlns:p="u"><b><c unit="m">2</c></b><sold/></r>')).toEqual({
      id: '007',
      b_c: 2,
      b_c_unit: 'm',
      sold: true,
    });
  });

  test('have samples, and say how many rows have a value', async () => {
    const { table } = await read(`<a><r> x </r><r>x</r><r/><r>${'y '.repeat(99)}</r><r>z</r><r>w</r></a>`, 'r');
    expect(table.columns).toMatchObject([{ filled: 5, samples: ['x', `${'y '.repeat(40)}…`, 'z'] }]);
  });

  test('make lists of what repeats, in step with each other at every depth', async () => {
    expect((await read('<a><r><i><n>1</n></i><i q="2"><n>3</n><x>4</x><x>5</x></i></r><r/></a>', 'r')).rows).toEqual([
      { i_q: [null, 2], i_n: [1, 3], i_x: [[], [4, 5]] },
      { i_q: [], i_n: [], i_x: [] },
    ]);
  });

  test('hold lists that nest deeper than fields can', async () => {
    const row = await firstOf(`<r>${'<i/><i>'.repeat(40)}x${'</i>'.repeat(40)}</r>`);
    expect(Object.values(row).flat(Infinity)).toEqual(['', 'x']);
  });

  test.each([
    ['<r><p>one <i>two</i> three</p></r>', { p: 'one two three' }, ['p_xml markup', 'p_i duplicate']],
    [
      '<r><p>we met <who>Ed</who> at the gate</p></r>',
      { p: 'we met Ed at the gate' },
      ['p_xml markup', 'p_who duplicate'],
    ],
    ['<r>one <b>two</b></r>', { r: 'one two' }, ['r_xml markup', 'b duplicate']],
  ])('keep the prose of %s in one cell', async (record, row, hidden) => {
    const found = await readTwice(record);
    expect([found.rows[0], found.hidden]).toEqual([row, hidden]);
  });

  test.each([
    ['<r>stray text here<n>1</n></r>', { r: 'stray text here', n: 1 }],
    ['<r><d>oops<x>1</x><y>2</y></d></r>', { d: 'oops', d_x: 1, d_y: 2 }],
  ])('repeat nothing for the stray text of %s', async (record, row) => {
    expect(await firstOf(record)).toEqual(row);
  });

  test('hide huge base64, and not a long hash', async () => {
    const { hidden } = await readTwice(`<r hash="${'ab12'.repeat(32)}"><pdf>${'QUJD'.repeat(40_000)}</pdf></r>`);
    expect(hidden).toEqual(['pdf base64']);
  });

  test('lose nothing to a shared name', async () => {
    expect(await firstOf('<r id="1"><id>2</id><id_2>3</id_2></r>')).toEqual({ id: 1, id_3: 2, id_2: 3 });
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
    const [row] = (await read(`<a><r>${rare}<common>1</common></r><r><common>2</common></r></a>`, 'r')).rows;
    expect(Object.keys(row)).toHaveLength(200);
    expect(row.common).toBe(1);
  });
});

describe("an ancestor's values", () => {
  test('are those that come once, and before the rows', async () => {
    const xml =
      '<a v="1"><o id="1"><t>x</t><t>y</t><i>p</i><i>q</i><sum>1</sum></o><o id="2"><i>r</i><sum>2</sum></o></a>';
    const { rows, hidden } = await read(xml, 'i');
    expect(rows.slice(1)).toEqual([
      { i: 'q', o_id: 1, a_v: 1 },
      { i: 'r', o_id: 2, a_v: 1 },
    ]);
    expect(hidden).toEqual(['o_sum late']);
  });

  test.each([
    ['between the rows', '<g><i>p</i><n>1</n><i>q</i></g>'],
    ['only where there are no rows', '<g><n>1</n></g><g><i>p</i><i>q</i></g>'],
    ['after the rows of only one ancestor', '<g><n>1</n><i>p</i><i>q</i></g><g><i>r</i><n>2</n></g>'],
  ])('leave out one that comes %s', async (_, groups) => {
    expect((await read(`<a>${groups}</a>`, 'i')).hidden).toEqual(['g_n late']);
  });

  test('include one after an element that comes both before and after the rows', async () => {
    const { rows } = await read('<a><x/><n>1</n><i>p</i><x/><i>q</i></a>', 'i');
    expect(rows.map((row) => row.a_n)).toEqual([1, 1]);
  });

  test('have names that tell them apart, even when hidden', async () => {
    const party = (role) => `<${role}><PostalTradeAddress><CityName>x</CityName></PostalTradeAddress></${role}>`;
    const { hidden } = await read(`<a><i>p</i><i>q</i>${party('Seller')}${party('Buyer')}</a>`, 'i');
    expect(hidden).toEqual(['Seller_PostalTradeAddress_CityName late', 'Buyer_PostalTradeAddress_CityName late']);
  });

  test('include one that the first ancestor lacks', async () => {
    const { rows } = await read('<a><trk><p>1</p><p>2</p></trk><trk><name>B</name><n/><p>3</p></trk></a>', 'p');
    expect(rows.map((row) => row.trk_name)).toEqual([null, null, 'B']);
  });
});

describe('keys', () => {
  const pairs = [
    ['a', 1],
    ['b&quot;', 'x'],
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
  ])('each get a column and a type, from %s', async (form) => {
    const body = pairs.map(([key, value]) => form.replace('K', key).replace('V', value)).join('');
    expect(await firstOf(`<r>${body}</r>`)).toEqual({ a: 1, 'b"': 'x', c: [3, 4] });
  });

  test('are not the name of a section beside them', async () => {
    const detail = (key) =>
      `<d><section_name>All</section_name><attribute_name>${key}</attribute_name><attribute_value>1</attribute_value></d>`;
    expect(await firstOf(`<r>${detail('a')}${detail('b')}</r>`)).toMatchObject({ a: 1, b: 1 });
  });

  test('are data where none comes twice in many records', async () => {
    const film = (n) => `<r id="${n}"><actor name="a${n}">x</actor><actor name="b${n}">y</actor></r>`;
    const { rows } = await read(`<a>${Array.from({ length: 10 }, (_, n) => film(n)).join('')}</a>`, 'r');
    expect(rows[0]).toEqual({ id: 0, actor: ['x', 'y'], actor_name: ['a0', 'b0'] });
  });

  test('stay text, whatever they say', async () => {
    const keys = ['__proto__', 'constructor', "'] | //*[@k='", '"]|//@*', '$x', '1', '01', '1.0', '\\', 'a or b'];
    const body = keys.map((key, index) => `<t v="v${index}"><k>${key}</k></t>`).join('');
    const row = await firstOf(`<r>${body}</r>`);
    expect(new Map(Object.entries(row))).toEqual(new Map(keys.map((key, index) => [key, `v${index}`])));
  });

  test('stay in step with the list that they are in', async () => {
    const row = await firstOf('<r><i><t k="a" v="1"/><t k="b" v="2"/></i><i><t k="b" v="3"/></i></r>');
    expect(row).toEqual({ a: [1, null], b: [2, 3] });
  });

  test('are also listed where one has no column, or a pair holds more', async () => {
    expect(await firstOf(`<r><t k="a" v="1"/><t k="'&quot;" v="2"/></r>`)).toEqual({
      a: 1,
      t_k: ['a', `'"`],
      t_v: [1, 2],
    });
    expect(await firstOf('<r><t k="a" v="1" unit="m"/><t k="b" v="2"/></r>')).toMatchObject({
      t_k: ['a', 'b'],
      t_unit: ['m', null],
    });
    const row = await firstOf(
      `<r>${Array.from({ length: 70 }, (_, n) => `<key>k${n}</key><real>${n}</real>`).join('')}</r>`,
    );
    expect([row.k0, row.k69, row.key[69], row.value[69]]).toEqual([0, undefined, 'k69', '69']);
  });

  test('of a property list keep nested values apart', async () => {
    const row = await firstOf(
      '<r><key>a</key><array><string>x</string><string>y</string></array><key>b</key><true/></r>',
    );
    expect(row).toEqual({ a: '<array><string>x</string><string>y</string></array>', b: 'true' });
  });
});
