import { describe, expect, test } from 'vitest';
import { parse, serialize, toElement } from '../direct.ts';

const records = (xml, path, options) => parse(xml, options).records(path).toArray();

test.each([
  ['<r/>', ''],
  ['<r> 007 </r>', ' 007 '],
  ['<r k="1"> </r>', { '@k': '1' }],
  ['<r k="1">x</r>', { '@k': '1', '#text': 'x' }],
  ['<r>\n<a>1</a><b/><a k="">2</a><a/>\n</r>', { a: ['1', { '@k': '', '#text': '2' }, ''], b: '' }],
  ['<r>In <i>situ</i> <b>now</b></r>', { i: 'situ', b: 'now', '#text': 'In situ now' }],
  ['<r>a<!--c--><![CDATA[b]]></r>', 'ab'],
])('reads %j', async (xml, expected) => {
  expect(await records(xml, 'r')).toStrictEqual([expected]);
  const options = { include: ['comment', 'cdata'], positions: true, namespaces: true, splitText: 1 };
  expect(await records(xml, 'r', options)).toStrictEqual([expected]);
});

test('takes the names on Object.prototype like any other', async () => {
  const [record] = await records('<r __proto__="0"><__proto__>1</__proto__><constructor/><__proto__/></r>', 'r');
  expect(JSON.stringify(record)).toBe('{"@__proto__":"0","__proto__":["1",""],"constructor":""}');
});

test('makes arrays of the names in arrays', async () => {
  expect(await records('<r><a>1</a><b>2</b></r>', 'r', { arrays: ['a', 'c', 'r'] })).toEqual([{ a: ['1'], b: '2' }]);
});

test('adds no inherited declarations', async () => {
  expect(await records('<r xmlns="urn:d"><a>1</a></r>', 'a')).toEqual(['1']);
});

test('applies whitespace to each whole value', async () => {
  expect(await records('<r k=" v "> a  <i> b </i> c </r>', 'r', { whitespace: 'collapse' })).toEqual([
    { '@k': ' v ', i: 'b', '#text': 'a b c' },
  ]);
});

test('keeps whitespace inside xml:space, inherited or not', async () => {
  const xml = `<r><g xml:space="preserve"><a> 1 </a><h xml:space="default"><a> 2 </a></h></g>
    <a> 3 </a><a xml:space="preserve"><b> 4 </b></a></r>`;
  const last = { '@xml:space': 'preserve', b: ' 4 ' };
  expect(await records(xml, 'a', { whitespace: 'trim' })).toEqual([' 1 ', '2', '3', last]);
});

test('bounds the text that nested mixed content repeats', async () => {
  const xml = `${'<a>x'.repeat(100)}${'y'.repeat(1000)}${'</a>'.repeat(100)}`;
  await expect(records(xml, 'a', { limits: { tokenBytes: 10_000 } })).rejects.toThrow(/limits\.tokenBytes/);
});

test('toElement gives back the element of a record', async () => {
  const xml = '<r id="1" __proto__="2"><a>x</a><a k="v">y</a><b/><__proto__><c>&lt;</c></__proto__></r>';
  const [record] = await records(xml, 'r');
  expect(JSON.stringify(toElement('r', record))).toBe(JSON.stringify((await parse(xml).tree()).children[0]));
});

test('toElement takes one object twice, but not inside itself', () => {
  const shared = { '@k': 'v', b: undefined };
  expect(serialize(toElement('r', { a: [shared, shared] }))).toBe('<r><a k="v"/><a k="v"/></r>');
  shared.b = shared;
  expect(() => toElement('r', shared)).toThrow(/contains itself/);
});

test.each([
  [{ '#text': 'x', a: '' }, /'#text' beside children/],
  [{ a: 1 }, /value of <a> to be a string or an object, but found 1/],
  [{ a: [['x']] }, /value of <a>/],
  [{ '@k': null }, /'@k' of <r> to be a string/],
])('toElement refuses %j', (record, message) => {
  expect(() => toElement('r', record)).toThrow(message);
});

test.each([
  ['trim', 'a  b  c'],
  ['trim-start', 'a  b  c '],
  ['collapse', 'a  b  c'],
])('with %s, leaves alone what a nested xml:space preserves', async (whitespace, middle) => {
  const kept = (text) => `<k xml:space="preserve">${text}</k>`;
  const texts = async (xml) => (await records(`<x>${xml}</x>`, 'r', { whitespace })).map((record) => record['#text']);
  expect(await texts(`<r>${kept(' 1 ')}x${kept('  ')}${kept('2  ')}</r><r> a${kept('  b  ')}c </r>`)).toEqual([
    ' 1 x  2  ',
    middle,
  ]);
  const [{ inner }] = await records(`<r>${kept('0 ')}<inner>${kept(' 1')}2</inner></r>`, 'r', { whitespace });
  expect(inner['#text']).toBe(' 12');
});

test.each([
  ['<i>\n <a>1</a>\n <b/>\n</i>', { a: '1', b: '' }],
  ['<i>\n <a> </a>\n</i>', { a: ' ' }],
  ['<i><a><![CDATA[ ]]></a> </i>', { a: ' ' }],
  ['<i><a><b>1</b> <b>2</b></a>.</i>', { a: { b: ['1', '2'] }, '#text': '1 2.' }],
])('keeps the blanks that matter in many records like %j', async (item, expected) => {
  expect(await records(`<r>${`${item}\n`.repeat(3000)}</r>`, 'i')).toEqual(Array(3000).fill(expected));
});

describe('jsonLines()', () => {
  const item = '<i n="é &quot;1&#10;"><a>x\\</a><a/>\n<p>In <b>situ</b></p><__proto__>😀</__proto__></i> <i>bare</i>';
  const linesOf = (items) => items.map((record) => `${JSON.stringify(record)}\n`).join('');

  test.each([
    ['i', {}],
    ['i[a]', { whitespace: 'collapse', arrays: ['p'] }],
    ['p', { include: ['comment'], mode: 'recover' }],
  ])('is a line of JSON for each record of %s', async (path, options) => {
    const xml = `<r xmlns:q="q">${item.repeat(4000)}<!--c--><i><a/>`.concat(options.mode ? '' : '</i></r>');
    const expected = await records(xml, path, options);
    expect(expected.length).toBeGreaterThanOrEqual(4000);
    expect(await new Response(parse(xml, options).records(path).jsonLines()).text()).toBe(linesOf(expected));
  });

  test('errors after all whole lines before a fault', async () => {
    const reader = parse('<r><i>1</i><i>2</r>').records('i').jsonLines().getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('"1"\n');
    await expect(reader.read()).rejects.toMatchObject({ code: 'mismatched-tag' });
  });
});

test.each([
  [{ arrays: ['*:a'] }, ['x:a', 'y:a', 'z:a', 'a']],
  [{ arrays: ['p:a'], prefixes: { p: 'one' } }, ['x:a', 'z:a']],
  [{ arrays: ['a'], prefixes: { '': 'two' } }, ['y:a', 'a']],
  [{ arrays: ['y:a'], prefixes: { y: 'one' } }, ['x:a', 'y:a', 'z:a']],
  [{ arrays: ['p:a'] }, []],
])('arrays matches names as a path does, and as they are written, with %j', async (options, expected) => {
  const record = '<e xmlns:y="two"><x:a>1</x:a><y:a>2</y:a><z:a xmlns:z="one"/><a/><x:b/></e>';
  const read = () => parse(`<r xmlns:x="one" xmlns:z="two">${record.repeat(20)}</r>`, options).records('/*/*');
  const lines = (await new Response(read().jsonLines()).text()).trim().split('\n');
  const lists = (record) => Object.keys(record).filter((key) => Array.isArray(record[key]));
  expect([...(await read().toArray()), ...lines.map((line) => JSON.parse(line))].map(lists)).toEqual(
    Array(40).fill(expected),
  );
});
