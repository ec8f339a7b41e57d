/** Context, tests, kinds and the fields beyond text, one rule at a time. `e2e/parsing` checks paths against XPath. */
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { extract, field, parse, select } from '../direct.ts';

async function readOnce(source, makeFeed, options) {
  const reader = parse(source, options);
  const records = await makeFeed(reader)
    .toArray()
    .catch(({ partial, code, message, line, column }) => [...partial, { code, message, line, column }]);
  return { records, warnings: reader.warnings };
}

/** Reads the document whole and in chunks, which must agree. An error comes last among the records. */
async function readWith(xml, makeFeed, options = {}) {
  const whole = await readOnce(xml, makeFeed, options);
  const chunks = inChunks(xml.length < 2000 ? 1 : 4099)(new TextEncoder().encode(xml));
  expect(await readOnce(chunks, makeFeed, options)).toEqual(whole);
  return whole;
}

const read = (xml, path, shape, options = {}) => readWith(xml, (reader) => reader.records(path, shape), options);
const valuesOf = async (xml, item, options = {}) =>
  (await read(xml, 'r', { item }, options)).records.map((each) => each.item);
const limit = (words) => expect.objectContaining({ code: 'limit', message: expect.stringContaining(words) });

describe('context', () => {
  test.each([
    ['../h', ['1', '1'], null],
    ['../h[last()]', ['1', '2'], null],
    ['../r[last()]/@n', [null, 'a'], null],
    ['/all/g[h = 1]/@id', ['x', 'x'], null],
    ['/all/g[last()]/@id', ['x', 'x'], null],
    ['../z', [null, null], 'late-context'],
    ['@n|../z', ['a', 'b'], null],
    [field.many('../h'), [['1'], ['1', '2']], 'late-context'],
    [field.one('..', { id: '@id', h: 'h' }), Array(2).fill({ id: 'x', h: '1' }), null],
    [field.one('../h', { name: field.name() }), Array(2).fill({ name: 'h' }), null],
    [field.one('../h', { id: '../@id' }), Array(2).fill({ id: 'x' }), null],
  ])('is what came before (%#)', async (item, values, warning) => {
    const xml = '<all><g id="x"><h>1</h><r n="a"/><h>2</h><r n="b"/><z/></g></all>';
    const { records, warnings } = await read(xml, 'r', { item });
    expect(records.map((each) => each.item)).toEqual(values);
    expect([...new Set(warnings.map(({ code }) => code))]).toEqual(warning ? [warning] : []);
  });

  test('names the path and the place of what came late', async () => {
    const { warnings } = await read('<g><r/>\n <name>x</name></g>', 'r', { track: '../name' });
    const message = expect.stringContaining("'../name' of the field 'track'");
    expect(warnings).toMatchObject([{ code: 'late-context', line: 2, column: 2, message }]);
  });

  test('does not pass from one root to the next', async () => {
    const xml = '<d><h>1</h><r/></d><d><r/></d>';
    expect(await valuesOf(xml, '/d/h', { structure: 'sequence' })).toEqual(['1', null]);
  });

  test('sees the whole record from inside it', async () => {
    const item = field.many('l[@k = ../pick]', { own: '@k', later: '../no' });
    expect(await valuesOf('<r><l k="1"/><l k="2"/><no>7</no><pick>2</pick></r>', item)).toEqual([
      [{ own: '2', later: '7' }],
    ]);
  });

  test('refuses the text of an element that turns out to hold records, without keeping it', async () => {
    const options = { limits: { tokenBytes: 1000 } };
    const xml = `<all><h>1</h><g>${'<r>text</r>'.repeat(1000)}</g></all>`;
    expect((await read(xml, 'r', { g: '../../g' }, options)).records).toMatchObject([{ code: 'invalid-path' }]);
    const { records } = await read(xml, 'r', { first: '../../*' }, options);
    expect(records).toEqual(Array(1000).fill({ first: '1' }));
  });

  test('is bounded by what it keeps, and not by what it has seen', async () => {
    const options = { limits: { tokenBytes: 1000 } };
    const xml = `<all>${'<h>heading</h><r/>'.repeat(1000)}</all>`;
    expect(await valuesOf(xml, '../h[last()]', options)).toEqual(Array(1000).fill('heading'));
    expect((await read(xml, 'r', { all: field.many('../h') }, options)).records.at(-1)).toEqual(limit('The context'));
  });

  test('leaves in small batches however much each row of a table repeats', async () => {
    const xml = `<all><h>${'x'.repeat(500_000)}</h>${'<r/>'.repeat(400)}</all>`;
    const sizes = [];
    for await (const chunk of parse(xml).records('r', { h: '../h' }).csv()) sizes.push(chunk.length);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(3 + 400 * 500_002);
    expect(Math.max(...sizes)).toBeLessThan(40e6);
  });

  test('refuses a line of a table that its items would blow up, after the lines before it', async () => {
    const xml = `<all><r/><r><big>${'x'.repeat(50_000)}</big>${'<l/>'.repeat(100)}</r></all>`;
    const feed = parse(xml, { limits: { tokenBytes: 60_000 } }).records('r', { l: field.many('l', '../big') });
    const lines = feed.jsonLines().getReader();
    expect(new TextDecoder().decode((await lines.read()).value)).toBe('{"l":[]}\n');
    await expect(lines.read()).rejects.toEqual(limit('A record'));
  });

  test('counts the lists that rows repeat toward expansion', async () => {
    const xml = `<all>${'<h>heading</h>'.repeat(2000)}${'<r/>'.repeat(2000)}</all>`;
    const count = parse(xml)
      .records('r', { all: field.many('../h') })
      .fold((sum) => sum + 1, 0);
    await expect(count).rejects.toEqual(limit('limits.expansion'));
  });
});

describe('tests', () => {
  const xml =
    '<all><r n="1"><d>2024-01-05</d><r n="2"><x/></r></r><r n="3"><d> 9 </d><x/></r><r n="4"><d>10</d></r></all>';
  test.each([
    ['r[x]', '3'],
    ['r[@n = 2]', '2'],
    ['r[d][2]', '3'],
    ['r[x]|r[d > 9]', '3 4'],
    ['r[d >= "2024-01-01"]', '1'],
    ['r[d >= "9"]', '3 4'],
    ['r[d = "9"]', ''],
    ['r[normalize-space(d) = "9"]', '3'],
    ['r[d > @n]', '3 4'],
  ])('%s keeps the same records, elements and records without a shape', async (path, kept) => {
    const feeds = [
      async () => (await read(xml, path, { n: '@n' })).records.map(({ n }) => n),
      async () => (await parse(xml).elements(path).toArray()).map(({ attributes }) => attributes.n),
      async () => (await parse(xml).records(path).toArray()).map((record) => record['@n']),
    ];
    for (const feed of feeds) expect((await feed()).join(' ')).toBe(kept);
  });

  test('elements counts positions among plain elements too', async () => {
    const elements = await parse(`<all>${'<g><r>1</r><r>2</r></g>'.repeat(1000)}</all>`)
      .elements('r[1]')
      .toArray();
    expect(elements).toHaveLength(1000);
  });

  test('select gives nested matches too, and sees later context', async () => {
    const tree = await parse(xml).tree();
    const numbers = (path) => select(tree, path, { variables: { d: 10 } }).map(({ attributes }) => attributes.n);
    expect([numbers('r[x]'), numbers('r[../r/d = $d]'), numbers('r[@n = /all/r[3]/@n]')]).toEqual([
      ['2', '3'],
      ['1', '3', '4'],
      ['4'],
    ]);
  });

  test('see text after the whitespace option, and convert only what they keep', async () => {
    const { records } = await read(xml, 'r[d = "9"]', { d: field.number('d') }, { whitespace: 'trim' });
    expect(records).toEqual([{ d: 9 }]);
  });

  test('a path that kept nothing says why', async () => {
    const messageOf = async (path) => (await read(xml, path, {})).warnings.map(({ message }) => message).join(' ');
    expect(await messageOf('/r/x')).toContain('occurs at /all/r/r/x');
    expect(await messageOf('r[D]')).toMatch(/dropped all 3 .* has <d>/);
  });
});

describe('fields', () => {
  test.each([
    ['2024-02-29', '2024-02-29T00:00:00.000Z'],
    ['0099-01-01Z', '0099-01-01T00:00:00.000Z'],
    ['2024-03-09+01:00', '2024-03-08T23:00:00.000Z'],
    ['2024-03-09 10:00:00 -0130', '2024-03-09T11:30:00.000Z'],
    ['2024-03-09T10:00:00,1239+01', '2024-03-09T09:00:00.123Z'],
    ['2024-03-09T24:00', '2024-03-10T00:00:00.000Z'],
    ['20240309T100000Z', '2024-03-09T10:00:00.000Z'],
    ['20240309100000.5[-5:EST]', '2024-03-09T15:00:00.500Z'],
    ['Sat, 9 Mar 24 10:00 PDT', '2024-03-09T17:00:00.000Z'],
  ])('reads the date %s', async (text, iso) =>
    expect(await valuesOf(`<r>${text}</r>`, field.date('.'))).toEqual([new Date(iso)]),
  );

  test.each([
    '2023-02-29',
    '2024-13-01',
    '2024-01-00',
    '2024-03-09T24:01',
    '2024-03-09T10:60',
    '2024',
    '03/09/2024',
    '9 Mar 2024 10:00 IST',
    '1709978400',
    '2024-03-09x',
  ])('refuses the date %s', async (text) =>
    expect((await read(`<r>${text}</r>`, 'r', { d: field.date('.') })).records).toMatchObject([
      { code: 'invalid-value' },
    ]),
  );

  test.each([
    ['1.024,5', ',', 1024.5],
    ['1.024', ',', 1024],
    ['-1\u202f000\u202f000', ',', -1e6],
    ["1'234.50", '.', 1234.5],
    ['1e3', ',', 1000],
    ['1.5', ',', null],
    ['0.125', ',', null],
    ['1,2345', '.', null],
    ['1.234,5', '.', null],
  ])('reads %s with the decimal sign %s', async (text, decimal, value) => {
    expect(await valuesOf(`<r>${text}</r>`, field.number('.', { decimal, invalid: 'null' }))).toEqual([value]);
  });

  test('names, positions and places agree with extract', async () => {
    const xml = '<r><a/><b/>\n<a p:k="1">x<b/>y</a></r>';
    const item = { name: field.name('@*'), position: field.position(), place: field.place(), own: 'text()' };
    const shape = { a: field.one('a[@*]', item), none: field.place('c') };
    const expected = {
      a: { name: 'p:k', position: 2, place: { line: 2, column: 1, offset: 12 }, own: 'xy' },
      none: null,
    };
    expect((await read(xml, 'r', shape)).records).toEqual([expected]);
    const [root] = (await parse(xml, { positions: true }).tree()).children;
    expect(extract(root, shape)).toEqual(expected);
    for (const refused of [field.position(), field.entry(), '/r/a', field.many('.//b', '../../@k')]) {
      expect(() => extract(root, { refused })).toThrow(expect.objectContaining({ code: 'invalid-path' }));
    }
  });

  test('field.entry is the name of the file', async () => {
    const names = (source) => parse(source).records('r', { name: field.entry() }).toArray();
    expect([await names(new File(['<r/>'], 'a.xml')), await names('<r/>')]).toEqual([
      [{ name: 'a.xml' }],
      [{ name: null }],
    ]);
  });

  test.each([
    field.required('v'),
    field.required(field.one('.', 'v')),
    field.required(field.map('.', (text) => text || null)),
  ])('a required value is an error, or in recover mode leaves its record out (%#)', async (value) => {
    const xml = '<all><r><v>1</v></r><r/><r><v>3</v></r></all>';
    const missing = { code: 'invalid-value', message: expect.stringContaining("'value'") };
    expect((await read(xml, 'r', { value })).records).toMatchObject([{ value: '1' }, missing]);
    expect(await read(xml, 'r', { value }, { mode: 'recover' })).toMatchObject({
      records: [{ value: '1' }, { value: '3' }],
      warnings: [missing],
    });
  });

  test('field.map converts what is there, and what it throws comes back after the records before it', async () => {
    const item = field.map(field.many('v', field.map(field.number('.'), BigInt)), (list) => list.reverse());
    expect(await valuesOf('<r><v>1</v><v/><v>3</v></r>', item)).toEqual([[3n, null, 1n]]);
    const thrown = await parse('<')
      .toArray()
      .catch((error) => Object.assign(error, { partial: 'its own' }));
    const check = (text) => {
      if (text === '2') throw thrown;
      return text;
    };
    const seen = [];
    const feed = parse('<all><r>1</r><r>2</r></all>').records('r', { n: field.map('.', check) });
    await expect(feed.fold((_, { n }) => seen.push(n), 0)).rejects.toBe(thrown);
    expect([seen, thrown.partial]).toEqual([['1'], 'its own']);
  });
});

describe('kinds and skip', () => {
  test('an outer kind may be of any size, and keeps only its values', async () => {
    const xml = `<s>${'<e><n>1</n><t>some text</t></e>'.repeat(2000)}<e><n>2</n><t>last</t></e></s>`;
    const options = { limits: { tokenBytes: 500 } };
    const kindsOf = (shape) => (reader) => reader.records({ s: ['s[e/n = 2]', shape], e: ['e', { n: 'n' }] });
    const { records } = await readWith(
      xml,
      kindsOf({ first: 'e/t', two: 'e[n = 2]/t', last: field.one('e[last()]', { t: 't' }) }),
      options,
    );
    expect(records).toHaveLength(2002);
    expect(records.at(-1)).toEqual({ kind: 's', record: { first: 'some text', two: 'last', last: { t: 'last' } } });
    for (const all of ['.', field.many('e/t'), field.xml('.')]) {
      expect((await readWith(xml, kindsOf({ all }), options)).records.at(-1)).toEqual(limit('A record'));
    }
  });

  test('skip counts the records that would be delivered', async () => {
    const xml = '<all><r>1</r><r/><r>2</r><r>x</r><r>3</r></all>';
    const skipping = (path, n) => (reader) => reader.records(path, { n }, { skip: 2 });
    expect((await readWith(xml, skipping('r[. > 0]', '.'))).records).toEqual([{ n: '3' }]);
    const required = await readWith(xml, skipping('r', field.required(field.number('.'))), { mode: 'recover' });
    expect(required.records).toEqual([{ n: 3 }]);
  });

  test('wrong arguments are TypeErrors', () => {
    const reader = parse('<r/>');
    for (const call of [
      () => reader.records({}),
      () => reader.records({ a: 'r' }),
      () => reader.records('r', {}, { skip: -1 }),
      () => reader.records('r', {}).csv({ delimiter: '"' }),
      () => reader.records('r', { a: field.map('.', String) }).jsonLines(),
      () => parse('<r/>', { variables: { a: null } }),
    ]) {
      expect(call).toThrow(TypeError);
    }
  });
});
