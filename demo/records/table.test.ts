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
    const { input, path, options } = table.selection.value;
    const shape = toShape(table.columns.shown.value.map((column) => [column.name, recipeOf(column)]));
    return parse(xml, input.options).records(path, shape, options);
  };
  const column = (name) => table.columns.all.value.find((each) => each.name === name);
  return { table, ...table.subject.choices, column, records, rows: async () => (await records()).toArray() };
}

const rowsOf = async (...parameters) => (await open(...parameters)).rows();
const twice = (record) => `<all>${record}${record}</all>`;

describe('the table', () => {
  test('keeps values as the file writes them', async () => {
    expect((await rowsOf(twice('<r id="7" sum="4.50"><day>9 Mar 2024</day><sold/></r>')))[0]).toEqual({
      id: '7',
      sum: '4.50',
      day: '9 Mar 2024',
      sold: true,
    });
  });

  test.each([
    ['/a/o/i', { i: 'p', o_id: '1', o_to: 'x' }],
    ['/a/o/to', { id: '1', to: 'x', i: ['p', 'q'] }],
    ['/a', { id: '1', to: 'x', i: ['p', 'q'] }],
  ])('follows a click on %s', async (path, row) => {
    expect((await rowsOf(`<a>${'<o id="1"><to>x</to><i>p</i><i>q</i></o>'.repeat(2)}</a>`, path))[0]).toEqual(row);
  });

  test('lists both the text and the markup of prose that comes after the rows', async () => {
    const rows = '<r n="1" m="2"/>'.repeat(9);
    const { column } = await open(`<a>${rows}<note>Some <b>bold</b> words in a sentence.</note></a>`, '/a/r');
    expect([column('a_note')?.type, column('a_note_xml')?.type]).toEqual(['text', 'markup']);
  });

  test('has nested rows, and filters them all', async () => {
    const { filter, rows } = await open('<a><g n="x1"><g n="y2"><g n="x3"/></g></g><h><g>other</g></h></a>');
    filter.value = { search: '', conditions: [{ column: '@n', operator: 'starts', value: 'x', to: '' }] };
    expect((await rows()).map(({ n }) => n)).toEqual(['x3', 'x1']);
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
