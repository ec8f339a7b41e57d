import { describe, expect, test } from 'vitest';
import { parse } from 'xmlfold';
import { toStructure } from '../structure/structure.ts';
import { fieldCodeOf, pathOf, shapeOf } from './column.ts';
import { ColumnChoices } from './column-choices.ts';
import { findKeyedChildren, keyedColumns } from './keyed-columns.ts';
import { suggestColumns } from './suggested-columns.ts';

const nodeAt = async (xml, path) => toStructure(await parse(xml).outline()).byPath.get(path);
const rowsOf = (xml, path, columns, keyOf = ({ name }) => name) =>
  parse(xml).records(path, shapeOf(columns, keyOf)).toArray();

async function suggestedRows(xml, path) {
  const columns = new ColumnChoices().applyTo(suggestColumns(await nodeAt(xml, path)));
  return rowsOf(
    xml,
    path,
    columns.filter(({ shown }) => shown),
  );
}

describe('suggested columns', () => {
  test('hold attributes and nested values, but no namespace declarations', async () => {
    expect(await suggestedRows('<a><r id="007" xmlns:p="u"><b><c unit="m">2</c></b></r></a>', '/a/r')).toEqual([
      { id: '007', b_c: '2', b_c_unit: 'm' },
    ]);
  });

  test('make lists of what repeats, in step with each other', async () => {
    expect(await suggestedRows('<a><r><i><n>1</n></i><i q="2"><n>3</n></i></r><r/></a>', '/a/r')).toEqual([
      { i_q: [null, '2'], i_n: ['1', '3'] },
      { i_q: [], i_n: [] },
    ]);
  });

  test('keep prose in one cell', async () => {
    expect(await suggestedRows('<r><p>one <i>two</i> three</p></r>', '/r')).toEqual([{ p: 'one two three' }]);
  });

  test('say which ancestor a row belongs to', async () => {
    const xml = '<a v="1"><o id="1" x="y"><w><i>p</i></w></o><o id="2"><w><i>q</i></w></o></a>';
    expect(await suggestedRows(xml, '/a/o/w/i')).toEqual([
      { o_id: '1', i: 'p' },
      { o_id: '2', i: 'q' },
    ]);
  });

  test('lose nothing to a shared name', async () => {
    expect(await suggestedRows('<r id="1"><id>2</id></r>', '/r')).toEqual([{ id: '1', id_2: '2' }]);
  });

  test('hide the rarest when there are too many', async () => {
    const rare = Array.from({ length: 300 }, (_, index) => `<c${index}>1</c${index}>`).join('');
    const [row] = await suggestedRows(`<a><r>${rare}<common>1</common></r><r><common>2</common></r></a>`, '/a/r');
    expect(Object.keys(row)).toHaveLength(200);
    expect(row.common).toBe('1');
  });
});

test.each([
  ['an attribute', `<r><t k="a" v="1"/><t k='b"' v="2"/><t k="c" v="3"/><t k="c" v="4"/></r>`],
  ['its text', `<r><t name="a">1</t><t name='b"'>2</t><t name="c">3</t><t name="c">4</t></r>`],
])('each key gets a column, where the value is %s', async (_, xml) => {
  const [child] = findKeyedChildren(await nodeAt(xml, '/r'));
  const columns = keyedColumns(child, await rowsOf(xml, '/r', [child.keys], fieldCodeOf));
  expect(await rowsOf(xml, '/r', columns)).toEqual([{ a: '1', 'b"': '2', c: ['3', '4'] }]);
});

test('choices outlast new suggestions, and adding a path twice gives one column', async () => {
  const choices = new ColumnChoices();
  const [x, y] = suggestColumns(await nodeAt('<r x="1" y="2"/>', '/r'));
  choices.edit([x], { name: 'first' });
  choices.edit([y], { shown: false });
  choices.add('@z');
  choices.add('@z');
  const columns = choices.applyTo(suggestColumns(await nodeAt('<r w="0" x="1" y="2"/>', '/r')));
  expect(columns.map((column) => [pathOf(column), column.name, column.shown])).toEqual([
    ['@z', 'z', true],
    ['@w', 'w', true],
    ['@x', 'first', true],
    ['@y', 'y', false],
  ]);
});
