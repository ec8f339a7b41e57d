/** The index as a caller sees it, at its real sizes. `checkpoints.test.ts` tries each checkpoint of small documents. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, type MockInstance, test, vi } from 'vitest';
import { field, parse, toBlob } from '../../client/direct.ts';
import { indexedQueries, indexedText, INDEXED_ROWS as ROWS } from '../../testing/stored-indexes.ts';
import { Intake } from '../intake.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

const TEXT = indexedText();
const FILE = new Blob([TEXT]);
const SHAPE = { n: field.number('@n'), group: '../id', by: 'by' };
const QUERIES = indexedQueries({ parse, field }, FILE);

let seeks: MockInstance<Intake['seek']>;
beforeEach(() => {
  seeks = vi.spyOn(Intake.prototype, 'seek');
});
afterEach(() => vi.restoreAllMocks());

async function indexOf(feed) {
  await feed.count();
  return JSON.parse(JSON.stringify(feed.index()));
}

const INDEX = await indexOf(parse(FILE).records('e', SHAPE));
const LAST_ROW = { n: ROWS - 1, group: 'G4', by: 'A' };

/** The last row, and the warnings that came before it. */
async function readLast(index, { source = FILE, options = {}, path = 'e', shape = SHAPE, more = {} } = {}) {
  const reader = parse(source, options);
  for await (const row of reader.records(path, shape, { skip: ROWS - 1, index, ...more })) {
    return { row, codes: reader.warnings.map(({ code }) => code) };
  }
}

test.each(Object.keys(QUERIES))('a stored index of version 1 still seeks: %s', async (name) => {
  const stored = JSON.parse(
    readFileSync(new URL('../../testing/data/indexes/version-1.json', import.meta.url), 'utf8'),
  );
  const index = stored[name];
  const skip = index.count - 2;
  const rows = await QUERIES[name]({ skip, index }).toArray();
  expect(seeks.mock.calls.map(([, offset]) => offset > 4e6)).toEqual([true]);
  expect(rows).toHaveLength(2);
  expect(rows).toEqual(await QUERIES[name]({ skip }).toArray());
});

test('an index is under a thousandth of its file, also where each checkpoint has many names to count', async () => {
  const text = `<r>${times(300, (n) => `<name${n}/>`)}${`<e>${'x'.repeat(1000)}</e>`.repeat(9000)}</r>`;
  const index = await indexOf(parse(new Blob([text])).records('e', { at: field.position() }));
  expect(index.checkpoints).toHaveLength(2);
  expect(JSON.stringify(index).length).toBeLessThan(text.length / 1000);
});

describe('an index serves', () => {
  test('a shape with other own fields, keys and order', async () => {
    const shape = { key: field.key(), parent: '../id', xml: field.xml('sum'), place: field.place() };
    const offset = Buffer.from(TEXT).lastIndexOf('<e ');
    const row = { key: offset, parent: 'G4', xml: '<sum>9</sum>', place: { line: ROWS, column: 1, offset } };
    expect(await readLast(INDEX, { shape })).toEqual({ row, codes: [] });
    expect(seeks).toHaveBeenCalledOnce();
  });

  test('a query that is written in another order, with defaults spelt out and other fields in an item', async () => {
    const run = (options, shape, where, index) =>
      parse(FILE, options).records('e', shape, { where, skip: index && ROWS - 1, index });
    const sum = field.number('.');
    const options = { variables: { a: 1, b: 2 }, entities: { a: '1', b: '2' } };
    const index = await indexOf(
      run(options, { s: field.one('sum', { sum }), g: '../id' }, { s: { sum: { gte: 0, lt: 10 } } }),
    );
    const same = { mode: 'tolerant', limits: { depth: 2048 }, variables: { b: 2, a: 1 }, entities: { b: '2', a: '1' } };
    const shape = { g: field.map('../id', (id) => id[1]), s: field.one('sum', { n: '../@n', sum }) };
    const rows = await run(same, shape, { s: { sum: { lt: 10, gte: 0 } } }, index).toArray();
    expect(rows).toEqual([{ g: '4', s: { n: '4999', sum: 9 } }]);
    expect(seeks).toHaveBeenCalledOnce();
  });

  test('tables and counts, from the proxy of a reactive framework, and after its keys were sorted', async () => {
    const index = new Proxy(Object.fromEntries(Object.entries(INDEX).sort()), {});
    const rest = () => parse(FILE).records('e', SHAPE, { skip: ROWS - 1, index });
    expect(await (await toBlob(rest().csv())).text()).toBe('n,group,by\r\n4999,G4,A\r\n');
    expect(await rest().count()).toBe(1);
    expect(seeks).toHaveBeenCalledTimes(2);
  });

  test('a first row that lies far into the file, after the declaration was asked for', async () => {
    const index = await indexOf(parse(FILE).records('e[@n = 4999]', SHAPE));
    const progress = [];
    const reader = parse(FILE, { onProgress: ({ bytesRead }) => progress.push(bytesRead) });
    await reader.declaration();
    expect(await reader.records('e[@n = 4999]', SHAPE, { index }).toArray()).toEqual([LAST_ROW]);
    expect(progress[0]).toBeGreaterThan(4e6);
    expect(progress.at(-1)).toBe(FILE.size);
  });

  test('a shape that is nested deeply', async () => {
    let shape = { n: '@n' };
    for (let depth = 0; depth < 40; depth++) shape = { inner: shape };
    const feed = parse('<e n="1"/>').records('e', shape, { search: '1' });
    expect(await indexOf(feed)).toMatchObject({ count: 1 });
  });

  test('to make a longer one', async () => {
    const first = parse(FILE).records('e', SHAPE);
    for await (const { n } of first) if (n === 2500) break;
    expect(first.index().checkpoints).toHaveLength(2);
    const second = await indexOf(parse(FILE).records('e', SHAPE, { skip: 2501, index: first.index() }));
    expect(second).toMatchObject({ count: ROWS, checkpoints: { length: 3 } });
    expect(await readLast(second)).toEqual({ row: LAST_ROW, codes: [] });
    expect(seeks.mock.calls.map(([, offset]) => Math.floor(offset / 2e6))).toEqual([1, 2]);
  });

  test.each([
    ['a string', { source: TEXT }],
    ['gzip', { source: new Blob([gzipSync(TEXT)]) }],
    ['UTF-16', { source: new Blob([Buffer.from(TEXT, 'utf16le')]) }],
    ['a list', { source: [FILE] }],
    ['recover mode', { options: { mode: 'recover' } }],
    ['a slice', { options: { structure: 'slice' } }],
    ['a fallback encoding', { options: { fallbackEncoding: 'latin1' } }],
  ])('with only its count for %s', async (_, { source = FILE, options }) => {
    const index = await indexOf(parse(source, options).records('e', SHAPE));
    expect(index).toMatchObject({ count: ROWS, checkpoints: [] });
    expect(await readLast(index, { source, options })).toEqual({ row: LAST_ROW, codes: [] });
  });

  test('as none if it is null, or of a feed that has read nothing', async () => {
    for (const index of [null, parse(FILE).records('e', SHAPE).index()])
      expect(await readLast(index)).toEqual({ row: LAST_ROW, codes: [] });
  });
});

describe('an index is ignored with a warning', () => {
  const edited = (from, to) => ({ source: new Blob([TEXT.replace(from, to)]) });

  test.each([
    ['another size', edited('</all>', '</all> ')],
    ['another start', edited('v="1"', 'v="2"')],
    ['other context', edited('G4', 'G5')],
    [
      'rows that have moved',
      { source: new Blob([TEXT.replace('"500"', '"500" ').replace('"4998"><sum>8', '"4998"><sum>')]) },
    ],
    ['a string', { source: TEXT }],
    ['another option', { options: { whitespace: 'trim' } }],
    ['another path', { path: 'g/e' }],
    ['more context', { shape: { ...SHAPE, first: '../e/@n' } }],
    ['positions', { shape: { ...SHAPE, at: field.position() } }],
    ['a condition', { more: { where: { n: { gte: 0 } } } }],
    ['a search', { more: { search: 'g' } }],
    ['nested rows', { more: { nested: true } }],
    ['onInvalid', { more: { onInvalid: () => {} } }],
  ])('for %s', async (_, change) => {
    const { row } = await readLast(undefined, change);
    expect(await readLast(INDEX, change)).toEqual({ row, codes: ['stale-index'] });
    expect(seeks).not.toHaveBeenCalled();
  });

  const small = new File(['<r><e n="1"><a>1</a></e></r>'], 'a.xml');
  const withName = { a: 'a', file: field.entry() };
  test.each([
    ['a small file', [small], [new Blob(['<r><e n="2"><a>1</a></e></r>'])]],
    ['the other infinity', ...[Infinity, -Infinity].map((lt) => [small, SHAPE, { where: { n: { lt } } }])],
    ['another field under a condition', ...['@n', 'a'].map((n) => [small, { n }, { where: { n: '1' } }])],
    ['another field under a search', ...['@n', 'a'].map((n) => [small, { n }, { search: '1' }])],
    ['a path that goes further up', [small, { n: field.many('a', '../a') }], [small, { n: '../a' }]],
    [
      'another name under a search',
      ...[small, new File([small], 'b.xml')].map((file) => [file, withName, { search: 'a' }]),
    ],
    [
      'other options of a field',
      ...['.', ','].map((decimal) => [small, { n: field.number('@n', { decimal }) }, { where: { n: 1 } }]),
    ],
    [
      'a condition of null under a search',
      ...[undefined, null].map((n) => [small, SHAPE, { search: '1', where: { n } }]),
    ],
    [
      'a mapped alternative under a search',
      ...['a', field.map('a', String)].map((x) => [small, { n: field.first(x, '@n') }, { search: '1' }]),
    ],
    ['other alternatives', ...['a', 'b'].map((x) => [small, { n: field.first(x, '@n') }, { where: { n: '1' } }])],
    ['context with an empty item', [small, {}], [small, { n: field.many('../a', {}) }]],
    ['context inside an item', ...['a', '../../a'].map((x) => [small, { n: field.one('a', { x }) }])],
    ['another pattern of entries', ...[/a/, /xml/].map((entry) => [small, SHAPE, {}, { entry }])],
    ['another limit', ...[9, Infinity].map((depth) => [small, SHAPE, {}, { limits: { depth } }])],
    ['another entity', ...['1', '2'].map((x) => [small, SHAPE, {}, { entities: { x } }])],
    ['another DTD', ...['1', '2'].map((x) => [small, SHAPE, {}, { external: { x: new Blob([x]) } }])],
    ['a variable of another type', ...[1, '1'].map((x) => [small, SHAPE, {}, { variables: { x } }])],
  ])('for %s', async (_, made, used) => {
    const codesWith = async ([source, shape = SHAPE, more = {}, options = {}], index) => {
      const reader = parse(source, options);
      const own = await indexOf(reader.records('e', shape, { ...more, index }));
      return { own, codes: reader.warnings.map(({ code }) => code) };
    };
    const { own } = await codesWith(made, undefined);
    expect((await codesWith(made, own)).codes).not.toContain('stale-index');
    expect((await codesWith(used, own)).codes).toContain('stale-index');
  });

  test('for a change to any one of its numbers, a part that is missing, or what is no index', async () => {
    const text = JSON.stringify(INDEX);
    const changed = [...text.matchAll(/\d+/g)].map(({ 0: digits, index }) =>
      JSON.parse(text.slice(0, index) + (Number(digits) + 1) + text.slice(index + digits.length)),
    );
    const partial = Object.keys(INDEX).map((key) => ({ ...INDEX, [key]: undefined }));
    const lists = [INDEX.checkpoints.slice(1), INDEX.checkpoints.toReversed(), [null], {}];
    expect(changed.length).toBeGreaterThan(40);
    for (const index of [
      ...changed,
      ...partial,
      ...lists.map((checkpoints) => ({ ...INDEX, checkpoints })),
      text,
      0,
      [],
    ]) {
      const reader = parse(FILE);
      for await (const _ of reader.records('e', SHAPE, { index })) break;
      expect(
        reader.warnings.map(({ code }) => code),
        JSON.stringify(index),
      ).toEqual(['stale-index']);
    }
  });
});

describe('the count is of what was handed over, and not of what is in flight', () => {
  const entries = (options) => parse(FILE, options).records('e', SHAPE, { skip: 7 });

  test('in a loop, in batches, in a fold and in a stream', async () => {
    const feeds = [entries(), entries(), entries(), entries()];
    const [looped, batched, folded, streamed] = feeds;
    expect(looped.index().count).toBe(7);
    for await (const { n } of looped) if (looped.index().count !== n + 1 || n === 3000) break;
    for await (const batch of batched.batches()) expect(batched.index().count).toBe(batch.at(-1).n + 1);
    expect(await folded.fold((isRight, { n }) => isRight && folded.index().count === n + 1, true)).toBe(true);
    const reader = streamed.stream().getReader();
    await reader.read();
    await reader.cancel();
    expect(feeds.map((feed) => feed.index().count)).toEqual([3001, ROWS, ROWS, 8]);
  });

  test('in the chunks of a table, of which an abort may keep the last back', async () => {
    const controller = new AbortController();
    const onProgress = ({ bytesRead }) => bytesRead === FILE.size && controller.abort();
    const feed = entries({ signal: controller.signal, onProgress });
    let lines = 0;
    const write = (chunk) => {
      lines += chunk.filter((byte) => byte === 10).length;
      expect(feed.index().count).toBe(7 + lines);
    };
    await expect(feed.jsonLines().pipeTo(new WritableStream({ write }))).rejects.toMatchObject({ name: 'AbortError' });
    expect(feed.index().count).toBe(7 + lines);
    expect(7 + lines).toBeLessThan(ROWS);
  });

  test('with the rows that a field.map leaves out, as `skip` counts them', async () => {
    const shape = { n: field.required(field.map(field.number('@n'), (n) => (n % 3 === 1 ? null : n))) };
    const feed = parse(FILE).records('e', shape, { onInvalid: () => {} });
    const wrong = [];
    for await (const { n } of feed) {
      // Resuming at a row that is left out, or just after it, comes to the same.
      const { count } = feed.index();
      if (count !== n + 1 && !(count === n + 2 && n % 3 === 0)) wrong.push(n);
    }
    expect(wrong).toEqual([]);
  });

  test.each([0, 1])(
    'and never falls below `skip` in a parse that is aborted after %i deliveries',
    async (deliveries) => {
      const controller = new AbortController();
      const options = { signal: controller.signal, onProgress: () => controller.abort() };
      const feed = parse(FILE, options).records('e', SHAPE, { skip: ROWS - 1 });
      if (deliveries === 0) controller.abort();
      await expect(feed.toArray()).rejects.toMatchObject({ name: 'AbortError' });
      expect(feed.index().count).toBe(ROWS - 1);
      expect(await readLast(feed.index())).toEqual({ row: LAST_ROW, codes: [] });
    },
  );

  test('for elements, up to a fault, and when `skip` is past the end', async () => {
    const cut = parse(new Blob(['<r><e/><e/><e>'])).elements('e');
    await expect(cut.toArray()).rejects.toMatchObject({ code: 'unexpected-end' });
    expect(cut.index().count).toBe(2);
    expect(await indexOf(parse('<r><e/></r>').records('e', undefined, { skip: 5 }))).toMatchObject({ count: 1 });
  });
});
