import { expect, test } from 'vitest';
import { agreedOutcome, sketch } from '../../../testing/outcomes.ts';

const options = { namespaces: true };

test.each([
  ['<a xmlns="d" xmlns:p="u"><p:b/><c xmlns=""/><e/></a>', 'd a, u b, u b,  c,  c, d e, d e, d a'],
  ['<p:a xmlns:p="1"><p:a xmlns:p="2"/><p:a xmlns:p="3"/><p:a/></p:a>', '1 a, 2 a, 2 a, 3 a, 3 a, 1 a, 1 a, 1 a'],
  ['<xml:a/>', 'http://www.w3.org/XML/1998/namespace a, http://www.w3.org/XML/1998/namespace a'],
  ['<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA "u">]><p:a/>', 'u a, u a'],
  ['<__proto__:a xmlns:__proto__="&#117;"/>', 'u a, u a'],
])('%s resolves its names', async (input, expected) => {
  const { events } = await agreedOutcome(input, options);
  expect(events.map(({ uri, localName }) => `${uri} ${localName}`).join(', ')).toBe(expected);
});

test('a scope is frozen, and shared while unchanged', async () => {
  const { events } = await agreedOutcome('<a xmlns:p="u"><b xmlns:p="u"/><c xmlns="d"/><e/></a>', options);
  const [a, b, c, e] = events.filter(({ type }) => type === 'start').map(({ namespaces }) => namespaces);
  expect([a, c]).toEqual([{ p: 'u' }, { p: 'u', '': 'd' }]);
  expect([b === a, e === a, Object.isFrozen(c)]).toEqual([true, true, true]);
});

test.each([
  ['<p:a/>', '!undeclared-prefix@1:1'],
  ['<constructor:a/>', '!undeclared-prefix@1:1'],
  ['<a><b k="1"\n p:k = "2"/></a>', '<a> !undeclared-prefix@2:2'],
  ['<a><b xmlns:p="u"><p:c/></b><p:c/></a>', '<a><b xmlns:p=u><p:c></p:c></b> !undeclared-prefix@1:29'],
  ['<a xmlns:p="u" xmlns:q="u" p:k="1" q:k="2"/>', '!duplicate-attribute@1:36'],
  ['<a:b:c/>', '!syntax@1:1'],
  ['<a xmlns:p=""/>', '!syntax@1:4'],
  ['<?xml version="1.1"?><a xmlns:p="u"><p:b xmlns:p=""/></a>', '<a xmlns:p=u> !undeclared-prefix@1:37'],
  ['<a xmlns:xml="u"/>', '!syntax@1:4'],
  ['<a xmlns:xmlns="u"/>', '!syntax@1:4'],
  ['<?p:q?><a/>', '!syntax@1:1'],
  ['<!DOCTYPE a SYSTEM "s">\n<a>&p:e;</a>', '<a> !syntax@2:4'],
  ['<!DOCTYPE a SYSTEM "s">\n<a k="&p:e;"/>', '!syntax@2:7'],
  ['<!DOCTYPE a [%p:e;]><a/>', '!syntax@1:14'],
])('%j is refused only with namespaces on', async (input, expected) => {
  expect(await sketch(input, options)).toBe(expected);
  expect(await sketch(input)).not.toContain('!');
});

test('recover mode warns at every use of an undeclared prefix', async () => {
  expect(await sketch('<a><p:b/><p:b/></a>', { ...options, mode: 'recover' })).toBe(
    '<a><p:b></p:b><p:b></p:b></a> ?undeclared-prefix@1:4 ?undeclared-prefix@1:10',
  );
});
