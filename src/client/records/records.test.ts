import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { dataPath, dataRows } from '../../testing/test-data.ts';
import { field, parse } from '../direct.ts';

async function readOnce(source, path, shape, options) {
  const reader = parse(source, options);
  const { warnings } = reader;
  try {
    return { records: await reader.records(path, shape).toArray(), warnings };
  } catch ({ partial, code, message, line, column, offset }) {
    return { records: partial, warnings, error: { code, message, line, column, offset } };
  }
}

/** Reads the document whole and in chunks, which must all agree. */
async function read(xml, path, shape, options = {}) {
  const whole = await readOnce(xml, path, shape, options);
  const bytes = new TextEncoder().encode(xml);
  for (const size of xml.length < 2000 ? [1, 7] : [4099]) {
    expect(await readOnce(inChunks(size)(bytes), path, shape, options)).toEqual(whole);
  }
  return whole;
}

async function records(xml, path, shape, options = {}) {
  const { records, warnings, error } = await read(xml, path, shape, options);
  expect({ warnings: warnings.filter(({ code }) => code !== 'nested-match'), error }).toEqual({ warnings: [] });
  return records;
}

const itemOf = async (xml, item, options = {}) => (await records(xml, 'r', { item }, options))[0].item;
const idsOf = async (xml, path, options = {}) =>
  (await records(xml, path, { id: '@id' }, options)).map(({ id }) => id).join(' ');

describe('record paths', () => {
  const xml = '<a id="1"><b id="2" k="&lt;"><b id="3"/></b><c id="4"><b id="5" k=""/><p:b id="6"/></c></a>';
  test.each([
    ['b', '2 5'],
    ['/a/b', '2'],
    ['b/b', '3'],
    ['/a//b', '2 5'],
    ['/a/*', '2 4'],
    ['c/*:b', '5 6'],
    ['p:b', '6'],
    ['p:b|c/b|b/b|c/b', '3 5 6'],
    ['b[@k]', '2 5'],
    ['b[@k="<"]', '2'],
    ['*[@k=""][@id]', '5'],
    ['b[@k="<"]/b', '3'],
  ])('%s finds the outermost matches', async (path, ids) => expect(await idsOf(xml, path)).toBe(ids));

  test('listed prefixes match by URI, and others as written', async () => {
    const xml =
      '<r xmlns="u" xmlns:p="u"><a id="1" k=""/><p:a id="2" p:k=""/><a id="3" xmlns="v"/><a id="4" xmlns=""/></r>';
    expect(await idsOf(xml, 'x:a', { prefixes: { x: 'u' } })).toBe('1 2');
    expect(await idsOf(xml, 'a', { prefixes: { x: 'u' } })).toBe('1 3 4');
    expect(await idsOf(xml, 'a', { prefixes: { '': 'v' } })).toBe('3');
    expect(await idsOf(xml, 'x:a', { prefixes: { x: '' } })).toBe('4');
    expect(await idsOf(xml, '*[@x:k]', { prefixes: { x: 'u' } })).toBe('2');
    expect(await idsOf(xml, '*[@k]', { prefixes: { '': 'u' } })).toBe('1');
  });

  test('no match warns, with the near misses', async () => {
    const { records, warnings } = await read('<r><Item/><p:item/><other/></r>', '/r/item', {});
    expect(records).toEqual([]);
    expect(warnings).toMatchObject([{ code: 'no-match', message: expect.stringContaining('has <Item>, <p:item>.') }]);
    const byUri = await read('<a xmlns="u"/>', 'x:a', {}, { prefixes: { x: 'v' } });
    expect(byUri.warnings[0].message).toContain("<a> in the namespace 'u'");
  });

  test('a wrong path or shape is refused at once, and leaves the reader unused', async () => {
    const reader = parse('<r/>');
    expect(() => reader.records('r[last()]', {})).toThrow(expect.objectContaining({ code: 'invalid-path' }));
    expect(() => reader.records('r', { a: field.many('b', { c: 'd/' }) })).toThrow("of the field 'a.c'");
    expect(() => reader.records('r', { a: field.xml('@k') })).toThrow('reads an element');
    expect(() => reader.records('r', { a: field.one('@k', field.xml('.')) })).toThrow('reads an element');
    const loop = {};
    loop.again = loop;
    for (const shape of [{ a: 1 }, { a: ['b'] }, { a: field.one('b') }, { a: field.number() }, field.xml('.'), loop]) {
      expect(() => reader.records('r', shape)).toThrow(TypeError);
    }
    expect(() => field.number('a', { invalid: 'zero' })).toThrow(TypeError);
    expect(await reader.records('r', {}).toArray()).toEqual([{}]);
  });

  test('a document with more forms of tag than the tables hold is matched all the same', async () => {
    const rows = Array.from(
      { length: 70_000 },
      (_, index) => `<n${index} k="${index % 2}"><v>${index}</v></n${index}>`,
    );
    const shape = { odd: field.many('*[@k="1"]', field.number('v')), none: './/w[@k]', any: field.many('.//v') };
    const [{ odd, any }] = await parse(`<r>${rows.join('')}</r>`)
      .records('r', shape)
      .toArray();
    expect([odd.length, odd.at(-1), any.length]).toEqual([35_000, 69_999, 70_000]);
  }, 30_000);

  const corpus = dataRows('corpus').filter((row) => row.record);
  if (corpus.length === 0) test.skip('counts the records of the corpus');
  test.for(corpus)('counts the records of $file', async (row) => {
    const feed = parse(readFileSync(dataPath('corpus', row.file)), row.options).records(row.record, { text: '.' });
    expect(await feed.fold((count) => count + 1, 0)).toBe(row.records);
  });
});

describe('shapes', () => {
  test('every record has every key', async () => {
    const xml = '<all><r id="007"><t>a <i>b</i><![CDATA[ <c>]]></t><t>2</t><by n="x"/><by n="y"/></r><r/></all>';
    const shape = {
      id: '@id',
      t: 't',
      by: field.many('by/@n'),
      first: field.one('by', { n: '@n' }),
      in: { i: './/i' },
    };
    expect(await records(xml, 'r', shape)).toEqual([
      { id: '007', t: 'a b <c>', by: ['x', 'y'], first: { n: 'x' }, in: { i: 'b' } },
      { id: null, t: null, by: [], first: null, in: { i: null } },
    ]);
  });

  test('nested matches come in the order of their start tags', async () => {
    const xml = '<r>0<a>1<a>2<b>x</b></a>3</a><a/></r>';
    expect(await itemOf(xml, field.many('.//a|a'))).toEqual(['12x3', '2x', '']);
    expect(await itemOf(xml, field.many('.//a', field.many('.//b')))).toEqual([['x'], ['x'], []]);
  });

  test("ancestors' attributes are kept however far back they are", async () => {
    const xml = `<all v="é&amp;"><g n="1"><pad>${'x'.repeat(300_000)}</pad><r/></g><g><r n="own"><t k="a" v="b"/></r></g></all>`;
    const shape = {
      n: field.number('../@n'),
      all: field.many('@n|../@n|../../@v|../@*:n'),
      beyond: '../../../@v',
      tags: field.many('t/@k', { key: '.', value: '../@v', owner: '../../@n' }),
    };
    expect(await records(xml, 'r', shape)).toEqual([
      { n: 1, all: ['é&', '1'], beyond: null, tags: [] },
      { n: null, all: ['é&', 'own'], beyond: null, tags: [{ key: 'a', value: 'b', owner: 'own' }] },
    ]);
  });

  test("an ancestor's long attribute is not copied for each record", async () => {
    const long = `${' '.repeat(1_000_000)}7`;
    const feed = parse(`<all v="${long}">${'<r/>'.repeat(20_000)}</all>`).records('r', {
      text: '../@v',
      number: field.number('../@v'),
    });
    const all = await feed.toArray();
    expect(all.filter(({ text, number }) => text.length === long.length && number === 7)).toHaveLength(20_000);
    expect(all.at(-1).text).toBe(long);
  });

  test('text that spans many chunks is whole, beside what was gathered before it', async () => {
    const long = 'é&amp;\r\n<i>x</i>'.repeat(30_000);
    const xml = `<all>${'<r>a<i>b</i></r>'.repeat(1000)}<r>${long}</r></all>`;
    const found = await records(xml, 'r', { all: '.', first: 'i' });
    expect(found.pop()).toEqual({ all: 'é&\nx'.repeat(30_000), first: 'x' });
    expect(found).toEqual(new Array(1000).fill({ all: 'ab', first: 'b' }));
  });

  test("XML 1.1's control characters come through", async () => {
    const xml = '<?xml version="1.1"?><all k="&#1;"><r>more than twelve<i>&#2;</i></r></all>';
    expect(await itemOf(xml, { text: '.', k: '../@k' })).toEqual({ text: 'more than twelve\x02', k: '\x01' });
  });

  test('__proto__ is a key and a name like any other', async () => {
    const shape = { ['__proto__']: { constructor: '@__proto__' }, toString: 'constructor' };
    const [record] = await records('<r __proto__="x"/>', 'r', shape);
    expect(JSON.stringify(record)).toBe('{"__proto__":{"constructor":"x"},"toString":null}');
  });

  test('entities and attribute defaults count as written', async () => {
    const xml = '<!DOCTYPE all [<!ATTLIST r k CDATA "5"><!ENTITY e "<r><t>a&#38;amp;</t></r>">]><all>&e;&e;</all>';
    const record = { k: 5, t: 'a&' };
    expect(await records(xml, 'r[@k="5"]', { k: field.number('@k'), t: 't' })).toEqual([record, record]);
  });

  test.each([
    ['keep', ' a  b  c ', ' a   b   c '],
    ['drop-blank', ' a  b  c ', ' a   b   c '],
    ['trim-start', 'a  b  c ', 'a   b   c '],
    ['trim', 'a  b  c', 'a   b   c'],
    ['collapse', 'a b c', 'a  b  c'],
  ])('whitespace %s applies to a whole value, around what is preserved', async (whitespace, plain, mixed) => {
    const shape = { all: '.', inner: 'i', key: '@k' };
    expect(await itemOf('<r> a <i> b </i> c </r>', '.', { whitespace })).toBe(plain);
    expect(await itemOf('<r k=" v "> a  <i xml:space="preserve"> b </i>  c </r>', shape, { whitespace })).toEqual({
      all: mixed,
      inner: ' b ',
      key: ' v ',
    });
  });

  test('field.xml stands by itself', async () => {
    const xml = `<all xmlns="u" xmlns:p="v"><r xmlns:p="w"><p:a k='"&#10;'>&lt;<![CDATA[&]]><b></b><!--c--></p:a></r></all>`;
    const a = '<p:a k="&quot;&#10;"';
    expect(await itemOf(xml, { r: field.xml('.'), b: field.xml('.//b'), none: field.xml('c') })).toEqual({
      r: `<r xmlns:p="w" xmlns="u">${a}>&lt;&amp;<b/></p:a></r>`,
      b: '<b xmlns="u" xmlns:p="w"/>',
      none: null,
    });
    expect(await itemOf(xml, field.xml('*'), { include: ['cdata', 'comment'] })).toBe(
      `${a} xmlns="u" xmlns:p="w">&lt;<![CDATA[&]]><b/><!--c--></p:a>`,
    );
  });
});

describe('numbers and booleans', () => {
  test.each([
    ['007', 7],
    ['-0', -0],
    ['-51.5074', -51.5074],
    ['0.1234567890123', 0.1234567890123],
    [' +1.e3\n', 1000],
    ['.5', 0.5],
    ['5.', 5],
    ['&#49;<b>2</b>', 12],
    ['-INF', -Infinity],
    ['NaN', Number.NaN],
    ['9007199254740992', 2 ** 53],
    [' ', null],
    ['', null],
  ])('reads the number %j', async (text, value) =>
    expect(await itemOf(`<r>${text}</r>`, field.number('.'))).toBe(value),
  );

  test.each(['-', '.', '1.2.3', '1,5', '0x10', '1 2', 'Infinity', 'nan', '1e', '1e999', '9007199254740993', '\u00a01'])(
    'refuses the number %j',
    async (text) =>
      expect((await read(`<r>${text}</r>`, 'r', { n: field.number('.') })).error.code).toBe('invalid-value'),
  );

  test('reads booleans', async () => {
    const xml = '<r><b>TRUE</b><b> 0 </b><b>1</b><b>False</b><b/></r>';
    expect(await itemOf(xml, field.many('b', field.boolean('.')))).toEqual([true, false, true, false, null]);
  });

  const xml = '<all g="z">\n<r n="1"><b>1</b></r>\n<r k=" n=" n="x"><b>yes</b></r></all>';

  test.each([
    [field.number('@n'), 1, 3, 12],
    [field.boolean('b'), 1, 3, 18],
    [field.number('../@g'), 0, 1, 6],
  ])('an invalid value names its field and its place (%#)', async (value, delivered, line, column) => {
    const { records, error } = await read(xml, 'r', { outer: { value } });
    expect(records).toHaveLength(delivered);
    expect(error).toMatchObject({
      code: 'invalid-value',
      line,
      column,
      message: expect.stringContaining("'outer.value'"),
    });
  });

  test.each([
    [{ invalid: 'null' }, {}],
    [{}, { mode: 'recover' }],
  ])('with %j and %j it is null and a warning', async (fieldOptions, options) => {
    expect(await read(xml, 'r', { n: field.number('@n', fieldOptions) }, options)).toMatchObject({
      records: [{ n: 1 }, { n: null }],
      warnings: [{ code: 'invalid-value', line: 3, column: 12 }],
    });
  });
});

describe('where the input is not one whole document', () => {
  test.each([{ mode: 'recover' }, { structure: 'slice' }])('%j withholds a record that is cut off', async (options) => {
    const { records, warnings } = await read('<all><r><n>12</n></r>\n<r><n>3e', 'r', { n: field.number('n') }, options);
    expect(records).toEqual([{ n: 12 }]);
    expect(warnings.filter(({ code }) => code !== 'unexpected-end')).toEqual([]);
    expect(warnings).toContainEqual(expect.objectContaining({ line: 2, message: expect.stringContaining('left out') }));
  });

  test('records before a fault are delivered', async () => {
    expect(await read('<all><r>1</r><r>2</x>', 'r', { n: '.' })).toMatchObject({
      records: [{ n: '1' }],
      error: { code: 'mismatched-tag' },
    });
  });

  test('a slice may close what it never opened', async () => {
    const shape = { id: '../@id', xml: field.xml('.') };
    expect(await records('x</r></g><g id="1"><r/></g></all><r/>', 'r', shape, { structure: 'slice' })).toEqual([
      { id: '1', xml: '<r/>' },
      { id: null, xml: '<r/>' },
    ]);
  });

  test('each document of a sequence has its own root', async () => {
    expect(await idsOf('<r id="1"/><g><r id="2"/></g><r id="3"/>', '/r', { structure: 'sequence' })).toBe('1 3');
  });
});

describe('limits.tokenBytes', () => {
  const options = { limits: { tokenBytes: 200 } };

  test('bounds each record, not the document', async () => {
    const xml = `<all>${'<r><a>x</a></r>'.repeat(30)}\n<r>${'<a>x</a>'.repeat(30)}</r></all>`;
    const { records, error } = await read(xml, 'r', { id: '@id' }, options);
    expect(records).toHaveLength(30);
    expect(error).toMatchObject({ code: 'limit', line: 2, column: 1, message: expect.stringContaining('tokenBytes') });
  });

  test('refuses a record that never ends', async () => {
    function* endless() {
      yield '<r>';
      for (;;) yield '<unwanted/>';
    }
    await expect(parse(endless(), options).records('r', {}).toArray()).rejects.toMatchObject({ code: 'limit' });
  });

  test('counts what entities produce', async () => {
    const xml = `<!DOCTYPE r [<!ENTITY e "<a>${'x'.repeat(50)}</a>">]><r>${'&e;'.repeat(10)}</r>`;
    expect((await read(xml, 'r', { text: '.' }, options)).error.message).toContain('A record');
  });

  test('counts the text that nested matches repeat', async () => {
    const xml = `<r>${'<a>'.repeat(500)}${'x'.repeat(10_000)}${'</a>'.repeat(500)}</r>`;
    const { error } = await read(xml, 'r', { all: field.many('.//a') }, { limits: { tokenBytes: 20_000 } });
    expect(error.code).toBe('limit');
  });
});
