/** The options of `records` beyond `where` and `search`, and the fields and results that go with them. */
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, extract, field, parse, select, toBlob } from '../direct.ts';

const portable = createParser({ scanner: 'portable' });
const textOf = async (stream) => (await toBlob(stream)).text();
const lenient = { invalid: 'null' };

/** With both scanners, whole and in chunks, which must agree. */
async function read(xml, path, shape, { reports, ...options } = {}, parseOptions = {}) {
  const results = [];
  for (const reader of [
    parse(xml, parseOptions),
    portable.parse(inChunks(xml.length < 999 ? 1 : 997)(Buffer.from(xml)), parseOptions),
  ]) {
    const invalid = [];
    const onInvalid = reports ? ({ key, text, line }) => invalid.push([key, text, line]) : undefined;
    const rows = await reader
      .records(path, shape, { ...options, onInvalid })
      .toArray()
      .catch(({ code }) => code);
    results.push({ rows, invalid, warnings: reader.warnings.map(({ code }) => code) });
  }
  expect(results[1]).toEqual(results[0]);
  return results[0];
}

describe('invalid values', () => {
  const shape = { a: field.number('@a'), b: field.number('@b', lenient), c: field.required('@c') };

  test('are all reported, in the order of the keys, for objects, tables and counts', async () => {
    const xml = `<r>${'<e a="1" b="x" c=""/>\n<e b="y" a="z"/>\n'.repeat(300)}</r>`;
    const { rows, invalid, warnings } = await read(xml, 'e', shape, { reports: true });
    expect([rows.length, invalid.length, warnings]).toEqual([300, 1200, []]);
    expect(invalid.slice(0, 4)).toEqual([
      ['b', 'x', 1],
      ['a', 'z', 2],
      ['b', 'y', 2],
      ['c', '', 2],
    ]);
    for (const finish of [(feed) => feed.count(), (feed) => textOf(feed.csv({ columns: ['c'] }))]) {
      const seen = [];
      await finish(
        parse(xml).records('e', shape, { onInvalid: ({ key, text, line }) => seen.push([key, text, line]) }),
      );
      expect(seen).toEqual(invalid);
    }
  });

  test('have a message, a place and a file, and go to their own kind', async () => {
    const seen = [];
    const kinds = {
      e: ['e', {}],
      f: ['f', { n: { m: field.required(field.number('@n')) } }, { onInvalid: (value) => seen.push(value) }],
    };
    expect(
      await parse([new File(['<e> <f n="x"/></e>'], 'a.xml')])
        .records(kinds)
        .count(),
    ).toBe(1);
    const message = expect.stringMatching(/a\.xml.*'n\.m'.*line 1, column 8/);
    expect(seen).toEqual([{ key: 'n.m', text: 'x', message, line: 1, column: 8, offset: 7, entry: 'a.xml' }]);
  });

  test('that a required field.map makes go to onInvalid too', async () => {
    const mapped = { v: field.required(field.map('@v', (text) => (text === 'x' ? null : text))) };
    expect(await read('<r><e v="x"/><e v="y"/></r>', 'e', mapped, { reports: true })).toMatchObject({
      rows: [{ v: 'y' }],
      invalid: [['v', '', 0]],
    });
  });

  test('end the parse with what onInvalid throws', async () => {
    const onInvalid = () => {
      throw new RangeError('enough');
    };
    await expect(parse('<e a="x"/>').records('e', shape, { onInvalid }).toArray()).rejects.toThrow(RangeError);
  });

  test.each([
    ['<e a="x" c="k"/>', { a: 1, c: 'other' }, [], []],
    ['<e a="x" c="k"/>', { a: 1, c: 'k' }, 'invalid-value', []],
    ['<e a="2"/>', { a: 1 }, [], []],
    ['<e a="1"/>', { c: 'k' }, 'invalid-value', []],
    ['<e a="x" b="x" c="k"/>', { b: 1 }, [], ['invalid-value']],
    ['<e b="x" c="k"/>', { b: null }, [{ a: null, b: null, c: 'k' }], ['invalid-value']],
  ])('count in %s only if no other condition of %j drops it', async (xml, where, rows, warnings) => {
    expect(await read(xml, 'e', shape, { where })).toMatchObject({ rows, warnings });
  });

  test('are not counted or reported where rows are skipped', async () => {
    const xml = `<r>${'<e a="x" c=""/>\n<e a="1" b="x" c=""/>\n'.repeat(400)}</r>`;
    const { rows, invalid } = await read(xml, 'e', shape, { reports: true, skip: 399 });
    expect([rows.length, invalid]).toEqual([
      1,
      [
        ['a', 'x', 799],
        ['b', 'x', 800],
      ],
    ]);
  });

  test('do not hide the summary of doubtful tests', async () => {
    const reader = parse(`<r>${'<e b="x"/>'.repeat(200)}</r>`);
    await reader.records('e[@b != 1]', { b: shape.b }).toArray();
    expect(reader.warnings.filter(({ message }) => message.includes('where'))).toHaveLength(1);
  });
});

test('nulls reach every field and the items of lists', async () => {
  const shape = { t: '@t', n: field.number('n'), list: field.many('*'), name: field.name('NA') };
  const xml = '<e t=" - "><n>NA</n><NA>x</NA></e>';
  expect((await read(xml, 'e', shape, { nulls: ['NA', '-'] })).rows).toEqual([
    { t: null, n: null, list: [null, 'x'], name: 'NA' },
  ]);
});

test('last() counts the siblings that come after another branch has matched', async () => {
  const { rows } = await read('<r><a k="1">x</a><a>y</a></r>', 'r', { v: 'a[last()] | a/@k' });
  expect(rows).toEqual([{ v: '1' }]);
});

test.each([
  ['y | ../e/x', ['late-context']],
  ['x | ../e/y', []],
])('in %s, context that leads into the record is late only if it comes first', async (v, warnings) => {
  expect((await read('<r><e><x>1</x><y>2</y></e></r>', 'e', { v })).warnings).toEqual(warnings);
});

describe('field.first', () => {
  const xml = '<e><blank> </blank><bad>x</bad><n>7</n><n>8</n></e>';
  test.each([
    [['none', 'blank', 'n'], '7'],
    [['none', 'blank'], null],
    [['n', '.'], '7'],
    [['none', '.', 'n'], ' x78'],
    [[field.number('n'), field.number('bad')], 7],
    [[field.number('bad', lenient), field.number('n')], 7],
    [
      [field.many('none'), field.many('n')],
      ['7', '8'],
    ],
    [[field.one('none', { a: '.' }), field.one('n', { a: '.' })], { a: '7' }],
    [[field.exists('none'), 'n'], false],
    [[field.first('none', 'blank'), 'n'], '7'],
    [[field.map('bad', () => null), field.map('n', Number)], 7],
  ])('takes the first value (%#)', async (items, value) => {
    const shape = { v: field.first(...items), list: field.many('.', field.first(...items)), after: 'n' };
    const expected = { v: value, list: [value], after: '7' };
    expect((await read(xml, 'e', shape)).rows).toEqual([expected]);
    expect(extract((await parse(xml).tree()).children[0], shape)).toEqual(expected);
  });

  test('fails on an invalid item that it reaches, and when it is required and has none', async () => {
    expect((await read(xml, 'e', { v: field.first(field.number('bad'), 'n') })).rows).toBe('invalid-value');
    expect((await read(xml, 'e', { v: field.required(field.first('none', 'blank')) })).rows).toBe('invalid-value');
  });

  test('is written in tables', async () => {
    const shape = {
      v: field.first('none', 'n'),
      list: field.many('*', field.first('@k', '.')),
      no: field.first('none'),
    };
    expect(await textOf(parse(xml).records('e', shape).csv({ join: '|' }))).toBe('v,list,no\r\n7,|x|7|8,\r\n');
    const withOwnText = parse(xml).records('e', { v: field.first('n', '.') });
    expect(await textOf(withOwnText.csv())).toBe('v\r\n7\r\n');
    expect(
      await textOf(
        parse(xml)
          .records('e', shape)
          .jsonLines({ columns: ['no', 'v'] }),
      ),
    ).toBe('{"no":null,"v":"7"}\n');
    expect(() =>
      parse(xml)
        .records('e', { v: field.first('n', { a: 'n' }) })
        .csv(),
    ).toThrow('same columns');
  });
});

describe('field.key', () => {
  const xml = `<!DOCTYPE r [<!ENTITY two "<e/><e/>">]><r>${'<g>&two;<e/></g><g><e/></g>'.repeat(300)}</r>`;

  test('differs for any two elements, and joins a row to its parent in another parse', async () => {
    const files = ['a', 'b'].map((name) => new File([xml], name));
    const rows = await parse(files)
      .records('e', { own: field.key(), parent: field.key('..') })
      .toArray();
    const parents = await portable
      .parse(files)
      .records('g', { key: field.key(), children: field.many('e', field.key()) })
      .toArray();
    expect(parents.flatMap(({ key, children }) => children.map((own) => ({ own, parent: key })))).toEqual(rows);
    expect(new Set(rows.flatMap(Object.values)).size).toBe(2400 + 1200);
  });

  test('tells the elements of a tree apart, and is refused for an attribute', async () => {
    const [group] = select(await parse(xml).tree(), 'g');
    const shape = { key: field.key(), children: field.many('e', { own: field.key(), parent: field.key('..') }) };
    const { key, children } = extract(group, shape);
    expect(children.map(({ parent }) => parent)).toEqual([key, key, key]);
    expect(new Set([key, ...children.map(({ own }) => own)]).size).toBe(4);
    expect(() => extract(group, { key: field.key('@k') })).toThrow('Only elements');
  });
});

describe('nested rows and ancestors', () => {
  const xml = '<r id="0"><c id="1"><n>A</n><x><c id="2" k=""><n>B</n><c id="3"><l/></c></c></x></c><c id="4"/></r>';
  test.each([
    [field.many('ancestor::*/@id'), ['012', '01', '0', '0']],
    ['ancestor::c/n', ['A', 'A', null, null]],
    ['ancestor::c[1]/n', ['B', 'A', null, null]],
    ['ancestor::c[2]/@id', ['1', null, null, null]],
    ['ancestor::*[last()]/@id', ['0', '0', '0', '0']],
    ['ancestor::c[n = "A"][1]/@id', ['1', '1', null, null]],
    ['ancestor::c[1][@k]/@id', ['2', null, null, null]],
    [field.name('../ancestor::*[1]'), ['x', 'c', null, null]],
    [field.many('.//l', 'ancestor::c[l]/@id'), ['3', '3', '3', '']],
    ['.', ['', 'B', 'AB', '']],
  ])('read %j', async (item, values) => {
    const { rows, warnings } = await read(xml, 'c', { item }, { nested: true });
    expect([rows.map((row) => (Array.isArray(row.item) ? row.item.join('') : row.item)), warnings]).toEqual([
      values,
      [],
    ]);
  });

  test('test each match by itself', async () => {
    const idsOf = async (path, options) =>
      (await read(xml, path, { id: '@id' }, { nested: true, ...options })).rows.map(({ id }) => id).join('');
    expect([
      await idsOf('c[not(n)]'),
      await idsOf('c[ancestor::x]'),
      await idsOf('c', { skip: 1, where: { id: { ne: '1' } } }),
    ]).toEqual(['34', '32', '24']);
  });

  test.each([
    ['<c>x<l/></c>', 'c', field.exists('l[.. = "x"]'), [true]],
    ['<c>x<l/></c>', 'c', field.exists('l[../text() = "x"]'), [true]],
    ['<c>x<l/></c>', 'c[l[.. = "x"]]', '.', ['x']],
    ['<c>x<l/></c>', 'c[l[../text() = "x"]]', '.', ['x']],
    ['<c><p><c><c/></c></p></c>', 'c', field.exists('c[../c/c[../../../p = "x"]]'), [false, false, false]],
  ])('give a test that goes up in %s what its own record sees (%#)', async (xml, path, item, values) => {
    for (const nested of [true, false]) {
      const expected = values.slice(nested ? 0 : -1).map((value) => ({ item: value }));
      expect((await read(xml, path, { item }, { nested })).rows).toEqual(expected);
    }
  });

  test('keep no context for a path that stays inside its record', async () => {
    const xml = `<r>${'<c><l/><n>some text</n></c>'.repeat(500)}</r>`;
    const shape = { item: field.many('l', field.many('..//n')) };
    expect((await read(xml, 'c', shape, { nested: true }, { limits: { tokenBytes: 1000 } })).rows).toHaveLength(500);
  });

  test('leave out all the records that are cut off', async () => {
    expect(
      await read('<c id="1"><c id="2"/><c id="3">', 'c', { id: '@id' }, { nested: true }, { structure: 'slice' }),
    ).toMatchObject({ rows: [{ id: '2' }], warnings: ['unexpected-end'] });
  });

  test('let an outer record be of any size', async () => {
    const large = `<c id="0">${'<c id="1">some text</c>'.repeat(2000)}</c>`;
    expect(
      (await read(large, 'c', { id: '@id' }, { nested: true }, { limits: { tokenBytes: 1000 } })).rows,
    ).toHaveLength(2001);
  });

  test.each([['.'], ['.//none'], [field.many('ancestor::c/@id')], ['ancestor::none[1]/@id']])(
    'end in a limit where %j would take the square of the depth',
    async (item) => {
      const deep = `${'<c id="1">'.repeat(2000)}${'<c>text</c>'.repeat(20_000)}${'</c>'.repeat(2000)}`;
      await expect(parse(deep).records('c', { item }, { nested: true }).count()).rejects.toMatchObject({
        code: 'limit',
      });
    },
  );

  test.each(['ancestor::c', 'a/ancestor::c/n', 'ancestor::c[position() < 3]/n', 'ancestor-or-self::c/n'])(
    'refuse %s',
    (item) => {
      expect(() => parse(xml).records('c', { item })).toThrow(expect.objectContaining({ code: 'invalid-path' }));
    },
  );
});

describe('count', () => {
  const xml = `<r xmlns:p="u">${'<e n="1"><e/></e><e n="2"/>'.repeat(2000)}`;
  test.each([
    [(reader) => reader.records('e', { n: field.number('@n') }, { skip: 3 }), 3997],
    [(reader) => reader.records('e', { n: field.map('@n', Number) }, { nested: true }), 6000],
    [(reader) => reader.records('e[e]'), 2000],
    [(reader) => reader.elements('e', { skip: 3999 }), 1],
    [(reader) => reader.records({ one: ['e', { n: '@n' }, { where: { n: '1' } }], r: ['e/e', {}] }), 4000],
  ])('gives as many as toArray, and the same error (%#)', async (makeFeed, count) => {
    expect(await makeFeed(parse(`${xml}</r>`)).count()).toBe(count);
    await expect(makeFeed(parse(xml)).count()).rejects.toMatchObject({ code: 'unexpected-end', partial: count });
  });

  test('and a table find an invalid value that they do not write', async () => {
    const feed = () => parse(`${xml}<e n="x"/></r>`).records('e', { n: field.number('@n'), t: '.' });
    await expect(feed().count()).rejects.toMatchObject({ code: 'invalid-value', partial: 4000 });
    await expect(textOf(feed().csv({ columns: ['t'] }))).rejects.toMatchObject({ code: 'invalid-value' });
    expect(() => feed().csv({ columns: ['other'] })).toThrow('options.columns[0]');
  });

  test('of nothing is an answer where a condition drops every row', async () => {
    expect(await read(`${xml}</r>`, '/r/e', { n: '@n' }, { where: { n: '3' } })).toMatchObject({
      rows: [],
      warnings: [],
    });
  });
});
