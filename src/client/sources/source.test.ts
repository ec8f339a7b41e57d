import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { parse, XmlError } from '../direct.ts';

const text = '<a b="é">😀 text</a>';
const events = [
  { type: 'start', name: 'a', attributes: { b: 'é' } },
  { type: 'text', text: '😀 text' },
  { type: 'end', name: 'a' },
];
const encode = (source) => new TextEncoder().encode(source);
const bytes = encode(text);
const padded = encode(`junk${text}junk`);

function* reusingBuffer(source, size) {
  const buffer = new Uint8Array(size);
  for (let start = 0; start < source.length; start += size) {
    const part = source.subarray(start, start + size);
    buffer.set(part);
    yield buffer.subarray(0, part.length);
    buffer.fill(0);
  }
}

async function* slowly(chunks) {
  for (const chunk of chunks) {
    await new Promise((resolve) => setImmediate(resolve));
    yield chunk;
  }
}

function shared() {
  const buffer = new SharedArrayBuffer(bytes.length);
  new Uint8Array(buffer).set(bytes);
  return buffer;
}

test.each([
  ['a string', () => text],
  ['a Uint8Array', () => bytes],
  ['an ArrayBuffer', () => bytes.slice().buffer],
  ['a SharedArrayBuffer', shared],
  ['part of a buffer', () => new DataView(padded.buffer, 4, bytes.length)],
  ["another realm's ArrayBuffer", () => runInNewContext('Uint8Array.from(bytes).buffer', { bytes })],
  ['a Blob', () => new Blob([text])],
  ['a Response', () => new Response(text)],
  ['a stream of bytes', () => new Blob([text]).stream()],
  ['a stream of text', () => new Blob([text]).stream().pipeThrough(new TextDecoderStream())],
  ['UTF-16 units', () => text.split('')],
  ['UTF-16 units that arrive one by one', () => slowly(text.split(''))],
  ['text mixed with bytes and empty chunks', () => ['', '<a b="é', new Uint8Array(), encode('">😀'), ' text</a>']],
  ['a reused buffer', () => reusingBuffer(bytes, 3)],
  ['a reused buffer that arrives slowly', () => slowly(reusingBuffer(bytes, 1))],
])('reads %s', async (_name, source) => {
  expect(await parse(source()).toArray()).toEqual(events);
});

test('cuts and gathers chunks without losing, moving or changing any', async () => {
  const numbers = Array.from({ length: 100_000 }, (_, index) => `😀${index}`);
  const large = `<a>${numbers.map((number) => `<b>${number}</b>`).join('')}</a>`;
  const largeBytes = encode(large);
  const sizes = [1000, 262_144, 300_001];
  for (const source of [large, largeBytes, large.split(/(?=<b>)/), ...sizes.map((n) => reusingBuffer(largeBytes, n))]) {
    const texts = (await parse(source).toArray()).flatMap((event) => event.text ?? []);
    expect(texts.join()).toBe(numbers.join());
  }
  expect(new TextDecoder().decode(largeBytes)).toBe(large);
});

test.each([[undefined], [null], [1], [{}]])('%o is no source', (source) => {
  expect(() => parse(source)).toThrow(/Expected the source to be a string, bytes/);
});

test('says to await a promise', () => {
  expect(() => parse(Promise.resolve(text))).toThrow(/Await it first/);
});

test.each([
  [new URL('https://example.invalid/a.xml'), /fetch\(url\)/],
  [new Request('https://example.invalid/a.xml'), /request\.body/],
])('says what to pass in place of %s', (source, hint) => {
  expect(() => parse(source)).toThrow(hint);
});

test.each(['a.xml', './data/My feed.rss', '/tmp/a.xml.gz', 'C:\\Users\\é\\a.XML', '../upload', 'file:///tmp/a'])(
  'says that %s looks like a path',
  (path) =>
    expect(parse(path).toArray()).rejects.toMatchObject({
      code: 'not-xml',
      message: expect.stringContaining("a file's path"),
    }),
);

test('a chunk of a wrong type is a TypeError, and closes its source', async () => {
  const source = slowly(['<a>', 1, '</a>']);
  await expect(parse(source).toArray()).rejects.toThrow(/each chunk to be a string or bytes, but found 1/);
  expect(await source.next()).toEqual({ done: true, value: undefined });
});

test.each([[new Error('mine')], [new XmlError('syntax', 'Of another parse.')], [undefined]])(
  "a source's own error comes back unchanged, after the events before it: %o",
  async (reason) => {
    async function* failing() {
      yield* ['<a>', '<b/>'];
      throw reason;
    }
    const seen = [];
    await expect(parse(failing()).fold((_, event) => seen.push(event), 0)).rejects.toBe(reason);
    expect(seen).toHaveLength(3);
    expect(reason?.partial).toBeUndefined();
  },
);

test('a fault in the document comes before a later one of its source', async () => {
  function* failing() {
    yield '<a></b>';
    throw new Error('later');
  }
  await expect(parse(failing()).toArray()).rejects.toMatchObject({ code: 'mismatched-tag' });
});

test('delivers each event of a live source before the next chunk exists', async () => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const items = parse(readable)[Symbol.asyncIterator]();
  for (const name of ['a', 'b', 'c']) {
    for (const part of ['<', name, '>']) writer.write(part);
    expect((await items.next()).value.name).toBe(name);
  }
  await items.return();
});

test('unlocks a stream that has ended', async () => {
  const stream = new Blob([text]).stream();
  await parse(stream).toArray();
  expect(stream.locked).toBe(false);
});

test.each([[''], ['<b/>']])('an endless synchronous source of %o lets timers run', async (chunk) => {
  function* endless() {
    yield '<a>';
    for (;;) yield chunk;
  }
  const reader = parse(endless(), { signal: AbortSignal.timeout(30) });
  await expect(reader.fold(() => 0, 0)).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a response that is not ok is a source error, and its body is left for the caller', async () => {
  const response = new Response('Gone fishing', { status: 503, statusText: 'Unavailable' });
  const message = expect.stringContaining('503 Unavailable');
  await expect(parse(response).toArray()).rejects.toMatchObject({ code: 'source', message, partial: [] });
  expect(await response.text()).toBe('Gone fishing');
});

test('refuses a response that has been read', async () => {
  const response = new Response(text);
  await response.text();
  expect(() => parse(response)).toThrow(/already been read/);
});

test.each(['text/xml;charset=koi8-r', 'text/xml; q=1; Charset="KOI8-R"'])('honours %s', async (type) => {
  const response = new Response(Uint8Array.of(...encode('<a>'), 0xd1, ...encode('</a>')), {
    headers: { 'Content-Type': type },
  });
  expect((await parse(response).toArray())[1].text).toBe('я');
});

const size = bytes.length;
test.each([
  ['a Blob', () => new Blob([text]), size],
  ['bytes', () => bytes, size],
  ['a stream', () => new Blob([text]).stream(), null],
  ['a response', () => new Response(text, { headers: { 'Content-Length': size } }), size],
  ['a response of too small a length', () => new Response(text, { headers: { 'Content-Length': 5 } }), null],
  [
    'an encoded response',
    () => new Response(text, { headers: { 'Content-Length': 99, 'Content-Encoding': 'br' } }),
    null,
  ],
])('the last progress of %s has the final count', async (_name, source, totalBytes) => {
  const onProgress = vi.fn();
  await parse(source(), { onProgress }).toArray();
  expect(onProgress).toHaveBeenLastCalledWith({ bytesRead: size, totalBytes });
});
