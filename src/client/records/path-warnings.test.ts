/** What a parse says when a path probably missed its aim. Each case is also repeated until the kernel takes it. */
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, field, parse, select } from '../direct.ts';

const parsers = [createParser({ scanner: 'simd' }), createParser({ scanner: 'portable' })];
const TIMES = 400;

async function read(source, makeFeed, options = {}) {
  const results = [];
  const sources = typeof source === 'string' ? [source, [...inChunks(61)(Buffer.from(source))]] : [source];
  for (const parser of parsers) {
    for (const each of sources) {
      const reader = parser.parse(each, options);
      results.push({ records: await makeFeed(reader).toArray(), warnings: reader.warnings });
    }
  }
  for (const result of results) expect(result).toEqual(results[0]);
  return results[0];
}

const readMany = (content, path, shape = {}, options = {}) =>
  read(`<r>${`${content}\n`.repeat(TIMES)}</r>`, (reader) => reader.records(path, shape, options));
const withCode = (warnings, code) => warnings.filter((warning) => warning.code === code);

describe('a comparison', () => {
  test.each([
    ['<e><v>1.25E7</v></e>', 'e[v >= 100]', true, null],
    ['<e v=" +250 "/>', 'e[@v = 250]', true, null],
    ['<e><v>INF</v></e>', 'e[v > "5"]', true, null],
    ['<e><v>1e3</v></e>', 'e[v = "1000"]', false, null],
    ['<e/>', 'e["1e3" = 1000]', false, null],
    ['<e><v>12345678901234567891</v></e>', 'e[v > 5]', true, null],
    ['<e><v> </v></e>', 'e[v > 5]', false, null],
    ['<e><v>1,5</v></e>', 'e[v > 1]', false, 'no number'],
    ['<e><v>1,5</v></e>', 'e[v != 1]', true, 'no number'],
    ['<e><v>1,5</v></e>', 'e[not(1 < v)]', true, 'no number'],
    ['<e><v>1,5</v></e>', 'e[normalize-space(v) > 1]', false, 'no number'],
    ['<e><v>1,5</v><w>1</w></e>', 'e[v > w]', false, 'no number'],
    ['<e><v>1,5</v></e>', 'e[v > w]', false, null],
    ['<e><v>x</v><v>7</v></e>', 'e[v > 5]', true, null],
    ['<e k="a" v="x"/>', 'e[@v > 5 and @k = "n"]', false, null],
    ['<e k="n" v="x"/>', 'e[@v > 5 and @k = "n"]', false, 'no number'],
    ['<e k="n" v="x"/>', 'e[@v > 5 or @k = "n"]', true, null],
    ['<e><v>x</v></e>', 'e[v > 5][k]', false, null],
    ['<e><m><k>a</k><v>x</v></m><m><k>n</k><v>1</v></m></e>', 'e[m[k = "n"]/v > 5]', false, null],
    ['<e><m><v>x</v><k>n</k></m></e>', 'e[m[k = "n"]/v > 5]', false, 'no number'],
    ['<e>5</e>', 'e[. > "1,000"]', true, 'is a number'],
    ['<e>b</e>', 'e[. > "a"]', true, null],
    ['<e>2024-03-09</e>', 'e[. > "01.03.2024"]', true, 'ISO'],
    ['<e>9 Mar 2019</e>', 'e[. >= "2024-01-01"]', true, 'ISO'],
    ['<e>2025</e>', 'e[. >= "2024-01-01"]', true, null],
    ['<e></e>', 'e[. >= "2024-01-01"]', false, null],
    ['<e>2024-03-31T10:00</e>', 'e[. <= "2024-03-31"]', false, 'more precise'],
    ['<e>2024-03-31</e>', 'e["2024-03" >= .]', false, 'more precise'],
    ['<e>2024-04-01T10:00</e>', 'e[. <= "2024-03-31"]', false, null],
    ['<e><k> a</k></e>', 'e[k = "a"]', false, 'whitespace'],
    ['<e><k>a </k><l>a</l></e>', 'e[k = l]', false, 'whitespace'],
    ['<e k="a "/>', 'e[@k = "a"]', false, 'whitespace'],
    ['<e k="&#32;a"/>', 'e[@k = "a"]', false, 'whitespace'],
    ['<e k="b "/>', 'e[@k = "a"]', false, null],
    ['<e k="a "/>', 'e[@k = "a"][@l]', false, null],
    ['<e><m k=" a"/><m k="a"/></e>', 'e[m[@k = "a"]]', true, null],
  ])('in %s by %s', async (content, path, isKept, doubt) => {
    const { records, warnings } = await readMany(content, path);
    expect(records).toHaveLength(isKept ? TIMES : 0);
    const message = expect.stringMatching(`${TIMES} values.*${doubt}`);
    expect(withCode(warnings, 'invalid-value')).toMatchObject(doubt ? [{ line: 1, message }] : []);
  });

  test('gives the first value and its place, long after the parser has left it', async () => {
    const xml = `<r>${'<e v="1"/>\n'.repeat(500)}<e  v="1,5"/>${'<e v="1"/>'.repeat(9000)}<e v="x"/></r>`;
    const { warnings } = await read(xml, (reader) => reader.records('e[@v > 0]', {}));
    const message = expect.stringMatching(/2 values. The first is '1,5' in the path 'e\[@v > 0]'/);
    expect(warnings).toMatchObject([{ code: 'invalid-value', line: 501, column: 5, message }]);
  });

  test("in a field's path counts only for the rows that are kept", async () => {
    const content = '<e k="1"><p>x</p></e><e><p>y</p></e><e k="1"><p>7</p><p>z</p></e>';
    const { warnings } = await readMany(content, 'e[./@k or z]', { p: 'p[. > 5]' });
    expect(warnings).toMatchObject([{ message: expect.stringMatching(`${TIMES} values.*'x'.*field 'p'`) }]);
  });

  test('in context counts once', async () => {
    const xml = `<r><v>x</v>${'<e/>'.repeat(5000)}</r>`;
    const { warnings } = await read(xml, (reader) => reader.records('e[not(../v > 5)]', { v: '../v[. > 1]' }));
    expect(warnings).toMatchObject([{ message: expect.stringContaining('2 values') }]);
  });

  test('is doubted for elements too, once for all kinds, and never on a tree', async () => {
    const xml = '<r><e>x</e><e>1e3</e></r>';
    expect((await read(xml, (reader) => reader.elements('e[. > 5]'))).warnings).toHaveLength(1);
    const kinds = { one: ['e[. > 5]', {}], other: ['e[. > 6]', {}] };
    expect((await read(xml, (reader) => reader.records(kinds))).warnings).toHaveLength(1);
    expect(select(await parse(xml).tree(), 'e[. > 5]')).toHaveLength(1);
  });
});

describe('matches inside a record', () => {
  const content = '<e k="1"><a>x</a><b><e k="1"/><e><e k="1">y</e></e></b></e>';
  test.each([
    ['e', 3],
    ['e|b/e', 3],
    ['e[@k]', 2],
    ['e[@k > 0]', 2],
    ['e[z]', 3],
    ['r//*[@k]', 2],
    ['e[position() > 0]|b/e[2]', 3],
    ['/r/e', 0],
    ['r/e', 0],
    ['a', 0],
  ])('are counted for %s', async (path, count) => {
    for (const shape of [{ a: 'a' }, { all: '.', at: field.position() }]) {
      const { warnings } = await readMany(content, path, shape);
      const message = expect.stringMatching(`^${count * TIMES} elements`);
      expect(withCode(warnings, 'nested-match')).toMatchObject(count ? [{ message }] : []);
    }
  });

  test('are not counted in skipped rows, nor where they are kept as content', async () => {
    const { warnings } = await readMany(content, 'e', {}, { skip: TIMES - 1 });
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/^3 elements/) }]);
    expect((await read(content, (reader) => reader.records('e'))).warnings).toEqual([]);
  });
});

describe('a path that matches nothing', () => {
  const xml = '<r><g k="1"><e k="1" price="2"><name>x</name></e></g></r>';
  test.each([
    ['e[@k = "2"]', {}, /test on 'e' dropped/],
    ['e[@k > 2]', {}, /test on 'e' dropped/],
    ['g[@k = "2"]/e', {}, /test on 'g' dropped/],
    ['g[2]/e', {}, /test on 'g' dropped/],
    ['g[1]/name', {}, /'g\[1]\/name'. Its last name occurs at/],
    ['e', { v: 'price' }, /has @price/],
    ['e', { v: '@name' }, /has <name>/],
    ['e', { v: '/e/name' }, /starts above the root, <r>/],
    ['e', { v: '/r/g/e/name' }, /leads into a record/],
  ])('is explained for %s with %j', async (path, shape, message) => {
    const { warnings } = await read(xml, (reader) => reader.records(path, shape));
    expect(warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  test('is late if no record got the latest match', async () => {
    const warningsOf = async (text) =>
      (await read(text, (reader) => reader.records('p', { h: '../h[last()]' }))).warnings;
    expect(await warningsOf('<r><p/><h/><p/><h/></r>')).toEqual([]);
    expect(await warningsOf('<r><p/><p/><h/></r>')).toMatchObject([{ code: 'late-context' }]);
  });
});

describe('positions', () => {
  const files = ['<r><e>1</e></r>', '<r><e>2</e></r>'].map((text) => new File([text], 'a.xml'));
  const shape = { v: '.', root: field.position('..') };

  test('begin again in each document', async () => {
    const { records } = await read(files, (reader) => reader.records('/r[1]/e', shape));
    expect(records).toEqual(['1', '2'].map((v) => ({ v, root: 1 })));
  });

  test('in a sequence count on only among roots that are records', async () => {
    const valuesOf = async (path) =>
      (
        await read('<r><e>1</e></r><r><e>2</e></r>', (reader) => reader.records(path, { v: '.' }), {
          structure: 'sequence',
        })
      ).records;
    expect(await valuesOf('/r[1]/e')).toEqual([{ v: '1' }, { v: '2' }]);
    expect(await valuesOf('r[2]')).toEqual([{ v: '2' }]);
  });

  test('count the records that share a name with elements of another namespace', async () => {
    const xml = `<r xmlns="u">${'<e/>'.repeat(3000)}<e xmlns="v"><e xmlns="u"/></e></r>`;
    const feed = (reader) => reader.records('p:e', { parent: field.position('..') });
    expect((await read(xml, feed, { prefixes: { p: 'u' } })).records.at(-1)).toEqual({ parent: 3001 });
  });
});

describe('skip', () => {
  const xml = `<r xmlns:p="u">${Array.from({ length: 900 }, (_, at) => `<e><v>${at}</v></e><f/>`).join('')}</r>`;
  test.each([
    ['elements', (reader, options) => reader.elements('e', options)],
    ['elements with a test', (reader, options) => reader.elements('e[v > 100]', options)],
    ['records without a shape', (reader, options) => reader.records('e[v > 100]', undefined, options)],
    ['kinds', (reader, options) => reader.records({ e: ['e', { v: 'v' }], f: ['f', {}] }, options)],
  ])('passes over the first %s', async (_, makeFeed) => {
    const { records } = await read(xml, (reader) => makeFeed(reader));
    expect((await read(xml, (reader) => makeFeed(reader, { skip: 555 }))).records).toEqual(records.slice(555));
    expect(() => makeFeed(parse(xml), { skip: -1 })).toThrow('options.skip');
  });

  test('passes over lines without a shape', async () => {
    const lines = parse(xml).records('e', undefined, { skip: 899 }).jsonLines();
    expect(await new Response(lines).text()).toBe('{"v":"899"}\n');
  });
});
