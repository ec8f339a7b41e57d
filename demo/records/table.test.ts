import { describe, expect, test, vi } from 'vitest';
import { parse } from 'xmlfold/full';
import { toColumnPath } from '../columns/added-path.ts';
import { understand } from '../filter/filter.ts';
import { OpenFile } from '../open/open-file.ts';
import { namesOf, recordsOf } from './query.ts';
import { cellKeyOf } from './row-reader.ts';

vi.stubGlobal('requestAnimationFrame', () => 0);
vi.stubGlobal('cancelAnimationFrame', () => {});

const until = (isSo) => vi.waitUntil(isSo, { interval: 2, timeout: 30_000 });

/** Opens a file as the page does. `rows` waits as an export does. */
async function open(xml, path, options = {}) {
  const input = { files: [new File([xml], 'a.xml')], options };
  const file = new OpenFile({ input, entries: [], packed: false, lookalike: null });
  if (path) file.pick(path);
  const settle = () => until(() => !file.outlining.value && !file.table.value.isChecking.value);
  await settle();
  const table = file.table.value;
  const rows = async () => {
    await settle();
    const query = table.query.value;
    const all = await recordsOf(parse(xml, query.input.options), query).toArray();
    return all.map((row) => Object.fromEntries(namesOf(query).map((name) => [name, row[name]])));
  };
  const column = (name) => table.columns.value.find((each) => each.name === name);
  return { table, ...table.subject.choices, column, rows };
}

const rowsOf = async (...parameters) => (await open(...parameters)).rows();
const twice = (record) => `<all>${record}${record}</all>`;

describe('the table', () => {
  test('has the suggested types, whatever a column is called', async () => {
    const xml = twice('<r id="007" headphone_level="7.2e-05"><day>9 Mar 2024</day><sold/></r>');
    expect((await rowsOf(xml))[0]).toEqual({ id: '007', headphone_level: 7.2e-5, day: '2024-03-09', sold: true });
  });

  test.each([
    ['/a/o/i', { i: 'p', o_id: 1, o_to: 'x' }],
    ['/a/o/to', { id: 1, to: 'x', i: ['p', 'q'] }],
    ['/a', { id: 1, to: 'x', i: ['p', 'q'] }],
  ])('follows a click on %s', async (path, row) => {
    expect((await rowsOf(`<a>${'<o id="1"><to>x</to><i>p</i><i>q</i></o>'.repeat(2)}</a>`, path))[0]).toEqual(row);
  });

  test('lists both the text and the markup of prose that comes after the rows', async () => {
    const rows = '<r n="1" m="2"/>'.repeat(9);
    const { column } = await open(`<a>${rows}<note>Some <b>bold</b> words in a sentence.</note></a>`, '/a/r');
    expect([column('a_note')?.type, column('a_note_xml')?.type]).toEqual(['text', 'xml']);
  });

  test('has nested rows, and filters them all', async () => {
    const { filter, rows } = await open('<a><g n="x1"><g n="y2"><g n="x3"/></g></g><h><g>other</g></h></a>');
    filter.value = { search: '', conditions: [{ column: '@n', operator: 'contains', value: 'x', to: '' }] };
    expect((await rows()).map(({ n }) => n)).toEqual(['x3', 'x1']);
  });

  test.each([
    ['number', '$1,200.50', 1200.5],
    ['number-comma', '1.200,50 €', 1200.5],
    ['day-first', '03/04/2024', '2024-04-03'],
    ['month-first', '03/04/2024 9:30', new Date('2024-03-04T09:30Z')],
    ['boolean', 'Yes', true],
  ])('reads a column as %s, and keeps the text that does not fit', async (type, text, value) => {
    const { columns, column, rows } = await open(`<all><r><v>${text}</v><v>?</v></r><r><v> </v></r></all>`, '/all/r');
    columns.edit([column('v')], { type });
    expect(await rows()).toEqual([{ v: [value, '?'] }, { v: [null] }]);
  });
});

test('adding a path twice gives one column, which is a list if any row has two matches', async () => {
  const xml = '<all><r x="1"><i>3</i></r><r><b><i>4</i><i>5</i></b></r></all>';
  const { table, columns, rows } = await open(xml, '/all/r');
  columns.edit(table.columns.value, { shown: false });
  for (const path of ['.//i', './/i', '@x|@y']) columns.add(path, table.columns.value);
  expect(await rows()).toEqual([
    { x_y: '1', i: ['3'] },
    { x_y: null, i: ['4', '5'] },
  ]);
});

test.each(['.//text()', 'l//text()', 'l/m/text()', 'text()|l/m', '.|l', 'l/@v'])(
  'the list %s is empty where no item has a value',
  async (path) => {
    const xml = '<all><r n="1"><l v="1"><m>a</m><m/></l><l v=""><m/></l></r><r n="2"> <l v=" "><m> </m></l></r></all>';
    const { table, columns, filter, rows } = await open(xml, '/all/r');
    columns.add(path, table.columns.value);
    filter.value = { search: '', conditions: [{ column: path, operator: 'empty', value: '', to: '' }] };
    expect((await rows()).map(({ n }) => n)).toEqual([2]);
  },
);

test.each([
  ['/all/r/b/@c', 'b/@c'],
  ['//x:r//c', './/c'],
  ['//c|/all/r', './/c|.'],
  ['../r/c', 'c'],
  ['ancestor::all/r/c', 'c'],
  ['../head/c[@k="/r/"]', '../head/c[@k="/r/"]'],
  ['/all/head/c', null],
  ['/all//c', null],
  ['../*/c', null],
  ['/all/r[1]/c', null],
])('the added path %s becomes %s', async (typed, path) => {
  const result = toColumnPath(typed, 'all/*:r');
  await (path ? expect(result).resolves.toBe(path) : expect(result).rejects.toThrow('other rows'));
});

describe('a filter', () => {
  const XML = `<all><g><name>G</name>
    <r id="1"><n>9</n><e>1.000,5</e><m>1,500.00</m><day>2025-01-31T23:30-05:00</day><t>1</t><t>50</t><u>ab</u><sold/></r>
    <r id="2"><n>10.0</n><e>2,5</e><m>N/A</m><day>2025-02-01T00:00</day><t/><t>20</t><u> </u><w>cd</w></r></g>
    <g><name>H</name><r id="3"><n>1000</n><m>70</m><t> </t></r></g></all>`;

  async function idsWhere(arrange) {
    const opened = await open(XML, '/all/g/r');
    opened.filter.value = { search: '', conditions: [], ...arrange(opened) };
    const ids = (await opened.rows()).map(({ id }) => id);
    await until(() => opened.table.rows.value.hasEnded.value);
    expect(opened.table.rows.value.count.value).toBe(ids.length);
    return ids.join();
  }

  test.each([
    ['n', 'is', '10', '', '2'],
    ['n', 'is', '1,000', '', '3'],
    ['n', 'is', '', '', '1,2,3'],
    ['n', 'is', 'ten', '', ''],
    ['n', 'not', '9', '', '2,3'],
    ['n', 'not', 'ten', '', ''],
    ['n', 'over', '9,50', '', '2,3'],
    ['n', 'between', '10', '8', '1,2'],
    ['n', 'between', '', ' € 9 ', '1'],
    ['n', 'contains', '.0', '', '2'],
    ['e', 'over', '1.000', '', '1'],
    ['e', 'under', '2.6', '', '2'],
    ['m', 'over', '1,000', '', '1'],
    ['m', 'is', 'n/a', '', '2'],
    ['day', 'between', '2025-01-01', '2025-01-31', '1'],
    ['day', 'between', '2025-02', '2025', '2'],
    ['day', 'not', '2025-01', '', '2,3'],
    ['day', 'empty', '', '', '3'],
    ['t', 'between', '10', '30', '2'],
    ['t', 'not', '50', '', '2,3'],
    ['t', 'empty', '', '', '3'],
    ['t', 'filled', '', '', '1,2'],
    ['u', 'empty', '', '', '2,3'],
    ['g_name', 'contains', 'h', '', '3'],
    ['sold', 'is', '', '', '1'],
    ['sold', 'is', 'false', '', '2,3'],
  ])('of %s that is %s %j to %j keeps %j', async (name, operator, value, to, ids) => {
    expect(await idsWhere(({ column }) => ({ conditions: [{ column: column(name).id, operator, value, to }] }))).toBe(
      ids,
    );
  });

  test.each([
    ['xml', 'contains', '1'],
    ['xml', 'empty', '3'],
    ['name', 'empty', '3'],
    ['exists', 'is', '1,2'],
  ])('works on a column of the type %s with %s', async (type, operator, ids) => {
    const arrange = ({ columns, column }) => {
      columns.edit([column('u')], { type });
      return { conditions: [{ column: 'u', operator, value: '<U>a', to: '' }] };
    };
    expect(await idsWhere(arrange)).toBe(ids);
  });

  test('may have two conditions on one column', async () => {
    const conditions = ['9', '10'].map((value) => ({ column: 'n', operator: 'not', value, to: '' }));
    expect(await idsWhere(() => ({ conditions }))).toBe('3');
  });

  test('says how it understood a number', async () => {
    const { column } = await open(XML, '/all/g/r');
    const remarks = ['n', 'e'].map((name) => understand({ operator: 'over', value: '1,000' }, column(name)).remark);
    expect(remarks).toEqual(['Read as 1000.', 'Read as 1.']);
  });

  test.each([
    [' AB ', '1'],
    ['H', '3'],
    ['50ab', ''],
  ])('that searches for %j, within cells, keeps %j', async (search, ids) => {
    expect(await idsWhere(() => ({ search }))).toBe(ids);
  });
});

test('a jump starts from an index that fits, whatever the columns and the filter', async () => {
  const row = (n) => `<r n="${n}"><v>${'text '.repeat(40)}</v></r>`;
  const xml = `<all id="A">${Array.from({ length: 25_000 }, (_, n) => row(n)).join('')}</all>`;
  const { table, columns, column, filter } = await open(xml);
  const over = { column: '@n', operator: 'over', value: '9', to: '' };
  const ofParent = { column: '../@id', operator: 'is', value: 'a', to: '' };
  for (const [change, dropped] of [
    [() => {}, 0],
    [() => columns.edit([column('v')], { shown: false }), 0],
    [() => Object.assign(filter, { value: { search: '', conditions: [over, ofParent] } }), 10],
    [() => Object.assign(filter, { value: { search: 'a', conditions: [over] } }), 10],
  ]) {
    change();
    const rows = table.rows.value;
    await until(() => rows.hasEnded.value);
    expect(rows.count.value).toBe(25_000 - dropped);
    expect(rows.whole.value.pass.warnings.value).toEqual([]);
    for (const start of [24_000, 12_000]) {
      rows.want({ start, end: start + 20 });
      await until(() => !rows.isAwaited);
      expect(rows.at(start)[cellKeyOf(column('n'))]).toBe(String(start + dropped));
      expect(rows.cursor.value.pass.warnings.value).toEqual([]);
    }
  }
  table.close();
});

describe('after a repair', () => {
  const repaired = (xml, options) => rowsOf(xml, null, { mode: 'recover', ...options });
  const ids = [1, 2, 3, 4].map((id) => ({ id }));

  test.each([[[0]], [[1]], [[0, 2]], [[0, 1, 2, 3]]])('records %j without end tags are all rows', async (unclosed) => {
    const body = ids.map(({ id }, index) => `<E><id>${id}</id>${unclosed.includes(index) ? '' : '</E>'}`).join('');
    expect(await repaired(`<log>${body}</log>`)).toEqual(ids);
  });

  test('so are those of a sequence', async () => {
    const xml = '<E><id>1</id></E><E><id>2</id><E><id>3</id></E><E><id>4</id></E>';
    expect(await repaired(xml, { structure: 'sequence' })).toEqual(ids);
  });

  test('values without end tags have their own columns', async () => {
    expect((await repaired(twice('<T><KIND>debit<AMOUNT>-4.50</T>')))[1]).toEqual({ KIND: 'debit', AMOUNT: -4.5 });
  });

  test('elements that truly nest still do', async () => {
    expect(await repaired('<a><n><n x="1"/><n x="2"/></n></b></a>')).toEqual([{ x: 1 }, { x: 2 }]);
  });
});
