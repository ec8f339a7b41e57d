import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { likeliestRecord } from './likeliest-record.ts';
import { toStructure } from './structure.ts';

const guess = async (xml, options) => likeliestRecord(toStructure(await parse(xml, options).outline()))?.path;

test.each([
  ['the root where nothing repeats', '<a><b>1</b><c>2</c></a>', '/a'],
  ['rows, not their more numerous fields', `<a>${'<row><x>1</x><y>2</y></row>'.repeat(5)}</a>`, '/a/row'],
  [
    'an order, not its lines',
    `<a>${`<order id="1" day="2">${'<line n="1"/>'.repeat(4)}</order>`.repeat(5)}</a>`,
    '/a/order',
  ],
  [
    'what is wrapped, not its wrapper',
    `<a>${`<page n="1">${'<row x="1"/>'.repeat(50)}</page>`.repeat(2)}</a>`,
    '/a/page/row',
  ],
  [
    'the body, not a list in the header',
    `<a><head><k>1</k><k>2</k></head>${'<row x="1" y="2"/>'.repeat(3)}</a>`,
    '/a/row',
  ],
  [
    'the tracks of a property list, not their keys or the items of a playlist',
    `<dict><key>T</key><dict>${'<key>1</key><dict><key>a</key><true/><key>b</key><date>1</date></dict>'.repeat(2)}</dict>
    <key>P</key><array>${'<dict><key>id</key><integer>1</integer></dict>'.repeat(20)}</array></dict>`,
    '/dict/dict/dict',
  ],
  [
    'wide entries, not the few statements that hold them',
    `<a>${`<stmt id="1" iban="2" from="3" to="4" sum="5">${'<e a="1" b="1" c="1" d="1" e="1" f="1"/>'.repeat(3)}</stmt>`.repeat(2)}</a>`,
    '/a/stmt/e',
  ],
  ['a lone dictionary, not its keys', '<dict><key>a</key><real>1</real><key>b</key><real>2</real></dict>', '/dict'],
  ['elements that hold nothing', '<a><b/><b/></a>', '/a/b'],
])('takes %s', async (_, xml, path) => {
  expect(await guess(xml)).toBe(path);
});

test('takes the root of a sequence', async () => {
  expect(await guess('<log n="1"><k/><k/></log><log n="2"/>', { structure: 'sequence' })).toBe('/log');
});
