import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomElement, randomText } from '../../testing/random-trees.ts';
import { dataPath, dataRows } from '../../testing/test-data.ts';
import { externalFilesOf, readW3cFile, w3cCases } from '../../testing/w3c-suite.ts';
import { parse, select, serialize, textOf } from '../direct.ts';

const include = ['cdata', 'comment', 'instruction', 'doctype'];
const start = (name, attributes = {}) => ({ type: 'start', name, attributes });
const end = (name) => ({ type: 'end', name });
const text = (value) => ({ type: 'text', text: value });
const doctype = (fields) => ({
  type: 'doctype',
  name: 'a',
  publicId: null,
  systemId: null,
  internalSubset: null,
  ...fields,
});
const xml11 = { version: '1.1', encoding: null, standalone: null };
const treeOf = (xml, options) => parse(xml, { include, mode: 'strict', ...options }).tree();

describe('what is written parses back', () => {
  test.each([null, xml11])('random trees, declared as %j', async (declaration) => {
    const property = fc.asyncProperty(randomElement(), async (root) => {
      const document = { type: 'document', declaration, children: [root] };
      expect(JSON.stringify(await treeOf(serialize(document)))).toBe(JSON.stringify(document));
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([null, xml11])('CDATA in random pieces, declared as %j', async (declaration) => {
    const brackets = fc.string({ unit: fc.constantFrom(']', '>'), maxLength: 3 });
    const property = fc.asyncProperty(fc.array(fc.oneof(randomText, brackets)), async (pieces) => {
      const sections = pieces.map((piece) => ({ type: 'cdata', text: piece, more: true }));
      const xml = serialize([start('a'), ...sections, end('a')], { declaration });
      expect(textOf(await treeOf(xml))).toBe(pieces.join(''));
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([
    '<?xml version="1.0" encoding="utf-8" standalone="no"?><a k="&quot;&#10;&#9;">]]&gt;&#13;</a>',
    '<?xml version="1.1"?><a k="&#1;">&#1;&#133;</a>',
    '<!--c--><?t?><a><![CDATA[]]><![CDATA[<&]]><?t d ?></a><!---->',
    `<!DOCTYPE a SYSTEM 'a"b'><a/>`,
    `<!DOCTYPE a PUBLIC "-//x" "y" [<?in 1?><!-- ]> ' --><!ENTITY e "]><?no?>"><?in?>]><?in 1?><a/>`,
  ])('%s', async (xml) => {
    expect(serialize(await treeOf(xml))).toBe(xml);
    const reader = parse(xml, { include, splitText: 1 });
    expect(serialize(await reader.toArray(), { declaration: await reader.declaration() })).toBe(xml);
  });

  const corpus = dataRows('corpus');
  if (corpus.length === 0) test.skip('the corpus is missing');
  for (const { file, options } of corpus) {
    test(file, { timeout: 30_000 }, async () => {
      const everything = { ...options, include, whitespace: 'keep' };
      const bytes = readFileSync(dataPath('corpus', file));
      const xml = serialize(await parse(bytes, everything).tree());
      const [before, after] = await Promise.all([bytes, xml].map((each) => parse(each, everything).toArray()));
      expect(JSON.stringify(after) === JSON.stringify(before)).toBe(true);
    });
  }

  const wellFormed = w3cCases().filter((row) => row.wellFormed);
  test.skipIf(wellFormed.length === 0)("the W3C suite's well-formed documents", { timeout: 120_000 }, async () => {
    for (const row of wellFormed) {
      const options = { external: externalFilesOf(row), namespaces: row.spec.startsWith('NS') };
      const tree = await treeOf(readW3cFile(row.file), options);
      expect((await treeOf(serialize(tree), options)).children, row.file).toEqual(tree.children);
    }
  });
});

test.each([
  [[start('a b'), end('a b')], 'syntax'],
  [[start('a', { 'k="" x': '' }), end('a')], 'syntax'],
  [[start('a', { k: '\0' }), end('a')], 'invalid-character'],
  [text('\x01'), 'invalid-character'],
  [text('\ud83d'), 'invalid-character'],
  [text('\ude00\ud83d'), 'invalid-character'],
  [{ type: 'cdata', text: '\uffff' }, 'invalid-character'],
  [{ type: 'comment', text: 'a--b' }, 'syntax'],
  [{ type: 'comment', text: 'a-' }, 'syntax'],
  [{ type: 'comment', text: '\r' }, 'invalid-character'],
  [{ type: 'document', declaration: xml11, children: [{ type: 'comment', text: '\x85' }] }, 'invalid-character'],
  [{ type: 'document', declaration: xml11, children: [text('\0')] }, 'invalid-character'],
  [{ type: 'document', declaration: { version: '1"' }, children: [] }, 'syntax'],
  [{ type: 'instruction', target: 'XML', data: '' }, 'syntax'],
  [{ type: 'instruction', target: 't', data: '?>' }, 'syntax'],
  [{ type: 'instruction', target: 't', data: ' d' }, 'syntax'],
  [doctype({ publicId: 'p' }), 'invalid-doctype'],
  [doctype({ publicId: '"', systemId: '' }), 'invalid-doctype'],
  [doctype({ systemId: `"'` }), 'invalid-doctype'],
  [doctype({ internalSubset: ']><b/>' }), 'invalid-doctype'],
  [doctype({ internalSubset: '<!ENTITY e "' }), 'invalid-doctype'],
  [doctype({ internalSubset: '<!-- ' }), 'invalid-doctype'],
  [[start('a'), doctype(), end('a')], 'invalid-doctype'],
  [[start('a'), end('b')], 'mismatched-tag'],
  [[end('a')], 'mismatched-tag'],
  [[start('a')], 'unexpected-end'],
])('refuses %j', (input, code) => {
  expect(() => serialize(input)).toThrow(expect.objectContaining({ name: 'XmlError', code }));
  expect(() => serialize(input, { indent: ' ' })).toThrow(expect.objectContaining({ name: 'XmlError', code }));
});

test.each([
  ['<a/>', {}, /Expected an event or a node/],
  [{ title: 'x' }, {}, /toElement/],
  [parse('<a/>'), {}, /serializeStream/],
  [[start('a', { k: 1 })], {}, /value of k to be a string/],
  [text(''), { indent: 2 }, /spaces or tabs/],
  [text(''), { declaration: 'yes' }, /a boolean or a declaration/],
])('explains a wrong argument (%#)', (input, options, message) => {
  expect(() => serialize(input, options)).toThrow(message);
});

test('declares the encoding that it writes', async () => {
  const tree = await treeOf('<?xml version="1.0" encoding="Shift_JIS"?><a/>');
  const declared = '<?xml version="1.0" encoding="UTF-8"?><a/>';
  expect(serialize(tree)).toBe(declared);
  expect(serialize(tree.children[0], { declaration: true })).toBe(declared);
  expect(serialize(tree, { declaration: false })).toBe('<a/>');
});

describe('namespaces', () => {
  const xml = '<r xmlns="urn:d" xmlns:p="urn:p"><p:a k="p:v"><b/></p:a><c xmlns=""><d/></c></r>';

  test('adds none to a whole document, and those inherited to an element taken out', async () => {
    const tree = await treeOf(xml, { namespaces: true });
    expect(serialize(tree)).toBe(xml);
    expect(serialize(select(tree, 'p:a')[0])).toBe('<p:a k="p:v" xmlns:p="urn:p" xmlns="urn:d"><b/></p:a>');
  });

  test('keeps the namespaces of elements moved under another parent', async () => {
    const tree = await treeOf(xml, { namespaces: true });
    const moved = [start('x', { xmlns: 'urn:x', 'xmlns:p': 'urn:p' }), ...select(tree, 'b|d'), end('x')];
    expect(serialize(moved)).toBe('<x xmlns="urn:x" xmlns:p="urn:p"><b xmlns="urn:d"/><d xmlns=""/></x>');
  });

  test('declares the uri of an element made in code, for each sibling', () => {
    const element = { type: 'element', name: 'q:a', uri: 'urn:q', attributes: {}, children: [] };
    expect(serialize([element, element])).toBe('<q:a xmlns:q="urn:q"/><q:a xmlns:q="urn:q"/>');
  });
});

describe('indent', () => {
  const indented = async (xml) => serialize(await treeOf(xml), { indent: '  ' });

  test('lays out elements that hold only markup, and replaces an earlier layout', async () => {
    const expected = '<?xml version="1.0"?>\n<!--c-->\n<a>\n  <b>\n    <c>x</c>\n    <?t?>\n  </b>\n  <d/>\n</a>';
    expect(await indented('<?xml version="1.0"?><!--c--><a><b>\n\t<c>x</c><?t?></b><d/></a>')).toBe(expected);
    expect(await indented(expected)).toBe(expected);
  });

  test.each([
    '<p><b><i>a</i></b>late text</p>',
    '<p><b>a</b> <i>b</i></p>',
    '<p><b/><![CDATA[]]></p>',
    '<p>\n</p>',
    '<p xml:space="preserve"><b><i/></b></p>',
  ])('leaves %j as it is', async (xml) => {
    expect(await indented(`<r>${xml}<z/></r>`)).toBe(`<r>\n  ${xml}\n  <z/>\n</r>`);
  });
});
