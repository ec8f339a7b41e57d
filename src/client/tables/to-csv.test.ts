import { afterEach, expect, test, vi } from 'vitest';
import { field, parse, toCsv, XmlError } from '../direct.ts';

afterEach(() => vi.restoreAllMocks());

/** All that came before the end or the error. */
async function read(rows, options) {
  let text = '';
  try {
    for await (const chunk of toCsv(rows, options)) text += Buffer.from(chunk).toString();
    return text;
  } catch (error) {
    return { text, error };
  }
}

const lines = (...all) => all.map((line) => `${line}\r\n`).join('');
const circle = { name: 'a' };
circle.self = circle;

test.each([
  [undefined, '""'],
  [null, '""'],
  [-0, '0'],
  [-1.5e-7, '-1,5e-7'],
  [1e21, '1e+21'],
  [2 ** 60, '1152921504606846976'],
  [-(10n ** 30n), `-1${'0'.repeat(30)}`],
  [Number.NaN, 'NaN'],
  [Infinity, 'INF'],
  [-Infinity, "'-INF"],
  [false, 'false'],
  ['1.5 Infinity', '1.5 Infinity'],
  ['=1;"', `"'=1;"""`],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new URL('https://example.com/a'), 'https://example.com/a'],
  [{ digits: [1], toJSON: () => '0.10' }, '0.10'],
  [[], '""'],
  [[1.5, undefined, 'a|b', 2n, new Date(0)], '1,5||a\\|b|2|1970-01-01T00:00:00.000Z'],
  [[1.5, undefined, { a: undefined, b: 2n }, [Number.NaN]], '"[1.5,null,{""b"":2},[""NaN""]]"'],
])('writes the value %o', async (value, cell) => {
  expect(await read([{ value }], { delimiter: ';', decimal: ',', join: '|', header: false })).toBe(lines(cell));
});

test('guards and quotes a long text by the same rules', async () => {
  const number = `-1${',000'.repeat(500_000)}`;
  const text = await read([{ a: number }, { a: `${number}+A1` }]);
  expect(text === lines('a', `"${number}"`, `"'${number}+A1"`)).toBe(true);
});

test('finds values by key, and leaves a missing one empty', async () => {
  const rows = [{ a: 1, b: { c: 2, d: 3 } }, { b: { d: 6, c: 5 }, a: 4 }, { b: null }, { b: {} }, {}];
  expect(await read(rows.values())).toBe(lines('a,b.c,b.d', '1,2,3', '4,5,6', ',,', ',,', ',,'));
});

test('searches an array for the objects that its first row leaves null', async () => {
  const rows = [{ a: null, z: null }, { a: { b: undefined, c: 1 } }, { a: { b: { d: 2 } } }];
  expect(await read(rows)).toBe(lines('a.b.d,a.c,z', ',,', ',1,', '2,,'));
});

test('writes only the chosen keys, in their order', async () => {
  class Line {
    secret = () => {};
    price = { net: 2 };
    get total() {
      return 3;
    }
  }
  expect(await read([new Line()], { columns: ['total', 'note', 'price'] })).toBe(lines('total,note,price.net', '3,,2'));
});

test('takes the names of inherited members as any others', async () => {
  const rows = JSON.parse('[{"__proto__":{"a":1},"constructor":2,"toJSON":3},{}]');
  expect(await read(rows)).toBe(lines('__proto__.a,constructor,toJSON', '1,2,3', ',,'));
  expect(await read([Object.assign(Object.create(null), { a: 1 })])).toBe(lines('a', '1'));
});

test('without rows, has a header only if the columns are given', async () => {
  expect(await read([])).toBe('');
  expect(await read([], { bom: true })).toBe('\ufeff');
  expect(await read([], { columns: ['a', '=b'] })).toBe(lines("a,'=b"));
  expect(await read([], { columns: ['a'], header: false })).toBe('');
});

test.each([
  [{ a: 1, x: 2 }, /^Row 2 has the key 'x', .*options\.columns/],
  [{ b: { x: 2 } }, /^In row 2, 'b' has the key 'x'/],
  [{ b: 'text' }, /^In row 2, 'b' is 'text', but its columns/],
  [{ a: { x: 1 } }, /^In row 2, 'a' is an object, .* single column\.$/],
  [{ n: { x: 1 } }, /^In row 2, 'n' is an object, .* as an array\.$/],
  [{ b: { c: new Date(Number.NaN) } }, /^In row 2, 'b\.c' holds an invalid Date/],
  [{ a: [new Date(Number.NaN)] }, /^In row 2, 'a' holds an invalid Date/],
  [{ a: new Map() }, /^In row 2, 'a' holds \[Map\]/],
  [{ a: () => {} }, /^In row 2, 'a' holds \[Function\]/],
  [{ a: [circle] }, /^In row 2, 'a' contains itself/],
  [null, /^Row 2 is null/],
  [[1, 2], /^Row 2 is \[Array\]/],
  [Promise.resolve({}), /^Row 2 is \[Promise\]/],
])('refuses the row %o after the one before it, and ends the source', async (row, message) => {
  const ended = vi.fn();
  function* rows() {
    try {
      yield* [{ a: 1, b: { c: 2 }, n: null }, row, {}];
    } finally {
      ended();
    }
  }
  const { text, error } = await read(rows());
  expect(text).toBe(lines('a,b.c,n', '1,2,'));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toMatch(message);
  expect(ended).toHaveBeenCalledOnce();
});

test('delivers the rows of an array before a bad value that its search meets', async () => {
  const { text, error } = await read([{ a: null }, { a: new Map() }]);
  expect([text, error.message]).toEqual([lines('a', '""'), expect.stringMatching(/^In row 2, 'a' holds \[Map\]/)]);
});

test('refuses a row that contains itself', async () => {
  expect((await read([circle])).error.message).toMatch(/^In row 1, 'self\.self.* contains itself/);
});

test('refuses wrong arguments at once, and leaves the feed unused', async () => {
  const feed = parse('<e>1</e>').records('e', { a: '.' });
  for (const rows of [null, 'ab', {}, Promise.resolve([])]) expect(() => toCsv(rows)).toThrow(/iterable of objects/);
  for (const columns of [[], 'a', [1], ['a', 'a']]) expect(() => toCsv(feed, { columns })).toThrow(/options\.columns/);
  expect(() => toCsv(feed, { decimal: ';' })).toThrow(/options\.decimal/);
  expect(await read(feed)).toBe(lines('a', '1'));
});

test("gives a feed's fault after all its rows", async () => {
  const feed = parse(`<r>${'<e>1</e>'.repeat(50_000)}</x>`).records('e', { a: field.map('.', BigInt) });
  const { text, error } = await read(feed);
  expect(text === `a\r\n${'1\r\n'.repeat(50_000)}`).toBe(true);
  expect(error).toBeInstanceOf(XmlError);
});

test('reads only a little ahead, and ends its source when it is cancelled', async () => {
  const source = { count: 0, isEnded: false };
  async function* endless() {
    try {
      for (;;) yield { n: ++source.count };
    } finally {
      source.isEnded = true;
    }
  }
  const reader = toCsv(endless()).getReader();
  await new Promise((resolve) => setTimeout(resolve));
  expect(source.count).toBe(0);
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve));
  expect(source.count).toBeLessThan(1000);
  await reader.cancel();
  expect(source.isEnded).toBe(true);
});

test('delivers a row while its feed is silent, and cancels the source of that feed', async () => {
  const cancel = vi.fn();
  const source = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from('<r><e>1</e>')), cancel });
  const reader = toCsv(parse(source).records('e', { a: '.', b: '@b' })).getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe(lines('a,b', '1,'));
  await reader.cancel();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalledOnce());
});

test('lets other tasks run while it searches and writes a large array', async () => {
  // On this clock, reading a value takes a hundredth of a millisecond.
  const start = performance.now();
  const reads = { all: 0, atLastTask: 0, most: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => start + reads.all / 100);
  const row = {
    get a() {
      reads.most = Math.max(reads.most, ++reads.all - reads.atLastTask);
      return null;
    },
  };
  let immediate = null;
  const task = () => {
    reads.atLastTask = reads.all;
    immediate = setImmediate(task);
  };
  task();
  await read(Array(20_000).fill(row));
  clearImmediate(immediate);
  expect(reads.all).toBeGreaterThanOrEqual(40_000);
  expect(reads.most).toBeLessThan(3000);
});
