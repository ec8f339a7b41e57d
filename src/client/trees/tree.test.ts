import { expect, test } from 'vitest';
import { parse, serialize, textOf, toElement } from '../direct.ts';

const element = (name, ...children) => ({ type: 'element', name, attributes: {}, children });
const text = (value) => ({ type: 'text', text: value });

test('keeps whitespace, the declaration and what is included', async () => {
  const xml = '<?xml version="1.0"?><!--c--><p><b>a</b> b<![CDATA[<]]><?t d?></p>';
  const tree = await parse(xml, { include: ['comment', 'cdata', 'instruction'], splitText: 1 }).tree();
  const instruction = { type: 'instruction', target: 't', data: 'd' };
  expect(tree).toStrictEqual({
    type: 'document',
    declaration: { version: '1.0', encoding: null, standalone: null },
    children: [
      { type: 'comment', text: 'c' },
      element('p', element('b', text('a')), text(' b'), { type: 'cdata', text: '<' }, instruction),
    ],
  });
  expect(textOf(tree)).toBe('a b<');
});

test.each([{ namespaces: true }, { positions: true }, { namespaces: true, positions: true }])(
  'gives an element the keys of its start event with %o',
  async (options) => {
    const xml = '\n<p:a xmlns:p="urn:p"/>';
    const [start] = await parse(xml, options).toArray();
    expect((await parse(xml, options).tree()).children).toStrictEqual([{ ...start, type: 'element', children: [] }]);
  },
);

test('holds the tree so far in partial', async () => {
  const error = await parse('<?xml version="1.1"?><a><b>x</b><c>y</a>')
    .tree()
    .catch((thrown) => thrown);
  expect(error.code).toBe('mismatched-tag');
  expect(error.partial).toMatchObject({
    declaration: { version: '1.1' },
    children: [element('a', element('b', text('x')), element('c', text('y')))],
  });
});

test('closes what a slice leaves open', async () => {
  const { children } = await parse('x</p><a>y', { structure: 'slice' }).tree();
  expect(children).toEqual([text('x'), element('a', text('y'))]);
});

test('consumes the reader', async () => {
  const reader = parse('<a/>');
  await reader.tree();
  await expect(reader.tree()).rejects.toThrow(/already been consumed/);
});

test('overflows no stack, however deep the tree', async () => {
  const depth = 50_000;
  const xml = `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`;
  const read = () => parse(xml, { limits: { depth } });
  const tree = await read().tree();
  expect(textOf(tree)).toBe('x');
  expect(serialize(tree)).toBe(xml);
  expect(serialize(await read().elements('a').toArray())).toBe(xml);
  expect(serialize(toElement('a', (await read().records('a').toArray())[0]))).toBe(xml);
});

test('refuses a tree that contains itself', () => {
  const loop = element('a');
  loop.children.push(loop);
  expect(() => textOf(loop)).toThrow(/contains itself/);
  expect(() => serialize(loop)).toThrow(/contains itself/);
});
