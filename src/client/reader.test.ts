import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { createParser, parse, XmlError } from './direct.ts';

/** Each way to consume a reader, calling `see` with every event. */
const consumers = {
  fold: (reader, see) => reader.fold((_, event) => see(event), null),
  async loop(reader, see) {
    for await (const event of reader) see(event);
  },
  async batches(reader, see) {
    for await (const batch of reader.batches()) {
      expect(batch).not.toEqual([]);
      for (const event of batch) see(event);
    }
  },
  async stream(reader, see) {
    for await (const event of reader.stream()) see(event);
  },
};
const ignore = () => {};
const aborted = { name: 'AbortError' };

/** A stream that gives some chunks and then stays open in silence. */
function silentAfter(...chunks) {
  const cancel = vi.fn();
  const pull = vi.fn((controller) => chunks.length > 0 && controller.enqueue(chunks.shift()));
  return { stream: new ReadableStream({ pull, cancel }, { highWaterMark: 0 }), pull, cancel };
}

describe.each(Object.entries(consumers))('%s', (name, consume) => {
  test('delivers everything before a fault', async () => {
    let count = 0;
    const failure = await consume(parse(`<a>${'<b/>'.repeat(100_000)}</c>`), () => count++).catch((error) => error);
    expect(failure).toBeInstanceOf(XmlError);
    expect(failure).toMatchObject({ code: 'mismatched-tag', line: 1, column: 400_004, offset: 400_003 });
    expect(count).toBe(200_001);
  });

  test('cannot follow another consumer, nor disturb it', async () => {
    const reader = parse('<a/>');
    const first = reader.toArray();
    await expect(consume(reader, ignore)).rejects.toThrow(TypeError);
    await expect(consume(reader, ignore)).rejects.toThrow(/already been consumed/);
    expect(await first).toHaveLength(2);
  });

  test("gives the consumer's error back unchanged, and cancels the source", async () => {
    const { stream, cancel } = silentAfter('<a><b/>');
    const mine = new XmlError('syntax', 'Of another parse.');
    const see = vi.fn(() => {
      throw mine;
    });
    await expect(consume(parse(stream), see)).rejects.toBe(mine);
    expect(mine).not.toHaveProperty('partial');
    expect(see).toHaveBeenCalledOnce();
    expect(cancel).toHaveBeenCalledOnce();
  });

  test('delivers nothing after an abort', async () => {
    const controller = new AbortController();
    const see = vi.fn(() => controller.abort('enough'));
    await expect(consume(parse('<a><b/>', { signal: controller.signal }), see)).rejects.toBe('enough');
    // A batch that has been handed over is the caller's.
    expect(see).toHaveBeenCalledTimes(name === 'batches' ? 3 : 1);
  });

  test('rejects when cancelled during a silence', async () => {
    const { stream, cancel } = silentAfter('<a>');
    const reader = parse(stream);
    await expect(consume(reader, () => setTimeout(() => reader.cancel()))).rejects.toMatchObject(aborted);
    expect(cancel).toHaveBeenCalledOnce();
  });

  test.each(['onWarning', 'onProgress'])('gives an error of %s back unchanged', async (callback) => {
    const mine = new Error('mine');
    const options = {
      [callback]() {
        throw mine;
      },
    };
    await expect(consume(parse('\n<?xml version="1.0"?><a/>', options), ignore)).rejects.toBe(mine);
  });

  test.each(['<a/>', '<a>'])('leaves no listener on the signal after %s', async (text) => {
    const { signal } = new AbortController();
    await consume(parse(text, { signal }), ignore).catch(ignore);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

test('fold and toArray put what they had gathered on the error', async () => {
  await expect(parse('<a><b/></c>').fold((count) => count + 1, 0)).rejects.toMatchObject({ partial: 3 });
  await expect(parse('<a></c>').toArray()).rejects.toMatchObject({ partial: [{ name: 'a' }] });
});

test('reads nothing until asked', async () => {
  const { stream, pull } = silentAfter('<a/>');
  const reader = parse(stream);
  reader.stream();
  await new Promise((resolve) => setTimeout(resolve, 10));
  expect(pull).not.toHaveBeenCalled();
  expect(stream.locked).toBe(false);
});

test('a signal that is already aborted cancels the source unread', async () => {
  const { stream, pull, cancel } = silentAfter('<a/>');
  await expect(parse(stream, { signal: AbortSignal.abort('early') }).toArray()).rejects.toBe('early');
  expect(pull).not.toHaveBeenCalled();
  expect(cancel).toHaveBeenCalledWith('early');
});

test('a generator that cancels its own parse is closed', async () => {
  const closed = vi.fn();
  function* source() {
    try {
      reader.cancel();
      yield '<a>';
    } finally {
      closed();
    }
  }
  const reader = parse(source());
  await expect(reader.toArray()).rejects.toMatchObject(aborted);
  expect(closed).toHaveBeenCalledOnce();
});

test('overlapping calls of next are answered in order', async () => {
  const items = parse(['<a>', '<b/>', '</a>'])[Symbol.asyncIterator]();
  const results = await Promise.all(Array.from({ length: 6 }, () => items.next()));
  expect(results.map(({ value }) => value?.name)).toEqual(['a', 'b', 'b', 'a', undefined, undefined]);
});

test('return does not wait behind a pending next', async () => {
  const items = parse(silentAfter('<a>').stream)[Symbol.asyncIterator]();
  await items.next();
  const pending = items.next();
  await new Promise((resolve) => setTimeout(resolve));
  await items.return();
  expect(await pending).toEqual({ done: true, value: undefined });
});

test('keeps the warnings that onWarning is given', async () => {
  const onWarning = vi.fn();
  const reader = parse('\n<?xml version="1.0"?><a/>', { onWarning });
  await reader.toArray();
  expect(reader.warnings).toMatchObject([{ code: 'misplaced-declaration' }]);
  expect(onWarning.mock.calls).toEqual([reader.warnings]);
});

describe('declaration', () => {
  const head = '<?xml version="1.1" standalone="yes"?>';
  const declared = { version: '1.1', encoding: null, standalone: true };

  test('can be asked for before, during and after reading', async () => {
    const [before, during, after] = [1, 2, 3].map(() => parse(`${head}<a/>`));
    expect(await before.declaration()).toEqual(declared);
    expect(await before.toArray()).toHaveLength(2);
    expect((await Promise.all([during.toArray(), during.declaration()]))[1]).toEqual(declared);
    await after.toArray();
    expect(await after.declaration()).toEqual(declared);
    expect(await parse('<a/>').declaration()).toBeNull();
  });

  test('reads only the first chunks', async () => {
    const { stream, pull } = silentAfter(`${head}<a>`, ...Array(1000).fill('<b/>'));
    expect(await parse(stream).declaration()).toEqual(declared);
    await new Promise((resolve) => setTimeout(resolve, 10));
    expect(pull.mock.calls.length).toBeLessThan(4);
  });

  test('outlives a later fault', async () => {
    const reader = parse(`${head}<a></b>`);
    await expect(reader.toArray()).rejects.toThrow(XmlError);
    expect(await reader.declaration()).toEqual(declared);
  });

  test('shares its own fault with the reads', async () => {
    const reader = parse('<?xml version?><a/>');
    await expect(reader.declaration()).rejects.toMatchObject({ code: 'syntax' });
    await expect(reader.toArray()).rejects.toMatchObject({ code: 'syntax', partial: [] });
  });

  test('rejects when cancelled during a silence', async () => {
    const reader = parse(silentAfter('<?xml ').stream);
    setTimeout(() => reader.cancel());
    await expect(reader.declaration()).rejects.toMatchObject(aborted);
  });
});

test("close ends a parser's parses, and refuses new ones", async () => {
  const { parse: parseOwn, close } = createParser();
  const { stream, cancel } = silentAfter('<a>');
  await expect(parseOwn(stream).fold(() => setTimeout(close), null)).rejects.toMatchObject(aborted);
  expect(cancel).toHaveBeenCalledOnce();
  await expect(parseOwn('<a/>').toArray()).rejects.toMatchObject({ code: 'worker' });
  expect(await parse('<a/>').toArray()).toHaveLength(2);
});
