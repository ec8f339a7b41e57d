import { expect, test } from 'vitest';
import { extract, field, parse, select } from '../direct.ts';

const ids = (elements) => elements.map(({ attributes }) => attributes.id).join(' ');
const rootOf = async (xml, options = {}) => (await parse(xml, options).tree()).children[0];

test('select finds every match below a node, nested ones too', async () => {
  const tree = await parse('<a id="1"><a id="2"><b id="3"/><a id="4"/></a><b id="5"/></a>').tree();
  expect(ids(select(tree, 'a'))).toBe('1 2 4');
  expect(ids(select(tree, 'b|a/a|/a/b'))).toBe('2 3 4 5');
  expect(ids(select(tree.children[0], 'a'))).toBe('2 4');
  expect(ids(select(tree.children[0], '/b'))).toBe('5');
});

test.each([true, false])('prefixes match by URI with namespaces: %s', async (namespaces) => {
  const root = await rootOf('<r xmlns:p="u"><p:a id="1"/><a id="2" xmlns="u"/><a id="3"/></r>', { namespaces });
  const options = { prefixes: { x: 'u' } };
  expect(ids(select(root, 'x:a', options))).toBe('1 2');
  expect(extract(root, { all: field.many('x:a/@id'), xml: field.xml('x:a') }, options)).toEqual({
    all: ['1', '2'],
    xml: '<p:a id="1" xmlns:p="u"/>',
  });
});

test('extract gives what records gives', async () => {
  const xml = '<r id="7" xmlns="u"><t>a <i>b</i></t><n k="x">1.5</n><n k="y">?</n><ok>true</ok></r>';
  const shape = {
    id: field.one('@id', field.number('.')),
    title: { text: 't', xml: field.xml('t') },
    numbers: field.many('n', { key: '@k', value: field.number('.', { invalid: 'null' }) }),
    ok: field.boolean('ok'),
    none: field.many('missing'),
  };
  const [streamed] = await parse(xml).records('r', shape).toArray();
  expect(streamed.numbers).toHaveLength(2);
  expect(extract(await rootOf(xml), shape)).toEqual(streamed);
});

test('an invalid value names its field, and its element if that has a place', async () => {
  const root = await rootOf('<r>\n <n>x</n></r>', { positions: true });
  expect(() => extract(root, { n: field.number('n') })).toThrow(
    expect.objectContaining({ code: 'invalid-value', line: 2, column: 2, message: expect.stringContaining("'n'") }),
  );
});

test('wrong arguments are refused', async () => {
  const root = await rootOf('<r/>');
  expect(() => extract(root, { id: '../@id' })).toThrow(expect.objectContaining({ code: 'invalid-path', column: 1 }));
  expect(() => extract(undefined, {})).toThrow('to be an element');
  expect(() => select('<r/>', 'r')).toThrow('a document or an element');
  expect(() => select(root, 'r', { prefix: {} })).toThrow('not an option');
});

test('a deep tree overflows no stack', () => {
  let element = { type: 'element', name: 'end', attributes: {}, children: [{ type: 'text', text: 'x' }] };
  for (let depth = 0; depth < 30_000; depth++)
    element = { type: 'element', name: 'a', attributes: {}, children: [element] };
  expect(select(element, 'a//a/end')).toHaveLength(1);
  expect(extract(element, { end: './/end', all: '.' })).toEqual({ end: 'x', all: 'x' });
});
