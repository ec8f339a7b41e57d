import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { randomElement } from '../../testing/random-trees.ts';
import { parse, serialize } from '../direct.ts';

const written = async (xml, path, options) =>
  (await parse(xml, options).elements(path).toArray()).map((element) => serialize(element));

test('gives the outermost matches of the tree, wherever the chunks split', async () => {
  const outermost = (node) => (node.name === 'b' ? [node] : (node.children ?? []).flatMap(outermost));
  const whitespace = fc.constantFrom('keep', 'trim-start', 'collapse');
  const property = fc.asyncProperty(randomElement(), fc.integer({ min: 1, max: 60 }), whitespace, async (...given) => {
    const bytes = new TextEncoder().encode(serialize(given[0]));
    const options = { whitespace: given[2], positions: true };
    const elements = await parse(inChunks(given[1])(bytes), options).elements('b').toArray();
    expect(JSON.stringify(elements)).toBe(JSON.stringify(outermost(await parse(bytes, options).tree())));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([false, true])('adds the declarations that a match inherits (namespaces: %s)', async (namespaces) => {
  const xml = `<r xmlns="urn:d" xmlns:p="urn:p" id="r">
    <m/><g xmlns:p="urn:q" xmlns=""><m><p:x/></m></g><m xmlns:p="urn:own"/></r>`;
  expect(await written(xml, 'm', { namespaces })).toEqual([
    '<m xmlns="urn:d" xmlns:p="urn:p"/>',
    '<m xmlns:p="urn:q"><p:x/></m>',
    '<m xmlns:p="urn:own" xmlns="urn:d"/>',
  ]);
});

test('resolves names by what the ancestors declare', async () => {
  const xml = '<r xmlns:p="urn:p"><p:m/><p:m/></r>';
  const [first, second] = await parse(xml, { prefixes: { q: 'urn:p' } })
    .elements('q:m')
    .toArray();
  expect(first).toMatchObject({ name: 'p:m', uri: 'urn:p', localName: 'm', namespaces: { p: 'urn:p' } });
  expect(second.namespaces).toBe(first.namespaces);
});

test('includes only the nodes inside matches', async () => {
  const xml = '<!--0--><r><![CDATA[1]]><m><!--2--><![CDATA[3]]></m><!--4--></r>';
  expect(await written(xml, 'm', { include: ['comment', 'cdata'] })).toEqual(['<m><!--2--><![CDATA[3]]></m>']);
});

test.each([{ mode: 'recover' }, { structure: 'slice' }])(
  'withholds a match that is cut off, with %o',
  async (options) => {
    const reader = parse('<r xmlns="urn:d"><m>1</m><m>2', options);
    expect(await reader.elements('m').toArray()).toMatchObject([{ children: [{ text: '1' }] }]);
    expect(reader.warnings.at(-1).message).toMatch(/ended inside a record \(line 1, column 26\)/);
  },
);

test('delivers the matches before one that passes limits.tokenBytes', async () => {
  const xml = `<r>${'<x/>'.repeat(100)}<m/><m>${'<x/>'.repeat(100)}</m></r>`;
  await expect(written(xml, 'm', { limits: { tokenBytes: 200 } })).rejects.toMatchObject({
    code: 'limit',
    column: 408,
    partial: [{ name: 'm', children: [] }],
  });
});

test('refuses a wrong path at once, and warns of one that matches nothing', async () => {
  expect(() => parse('<a/>').elements('a[b]/c')).toThrow(expect.objectContaining({ code: 'invalid-path' }));
  const reader = parse('<a/>');
  expect(await reader.elements('A').toArray()).toEqual([]);
  expect(reader.warnings).toMatchObject([{ code: 'no-match' }]);
});
