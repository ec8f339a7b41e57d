import { expect, test, vi } from 'vitest';
import { parse, serializeStream, toElement } from '../direct.ts';

const start = { type: 'start', name: 'r', attributes: {} };
const end = { type: 'end', name: 'r' };
const item = toElement('a', 'é');
const read = async (reader) => new TextDecoder().decode((await reader.read()).value);
const textOfStream = (stream) => new Response(stream).text();

test('writes a feed', async () => {
  const xml = `<r>${'<a k="é">😀 ]]&gt;</a>\n<![CDATA[]] ]]>'.repeat(20_000)}</r>`;
  const feed = parse(xml, { whitespace: 'keep', include: ['cdata'], splitText: 2 });
  expect((await textOfStream(serializeStream(feed))) === xml).toBe(true);
});

test('writes events and nodes together, after a declaration', async () => {
  expect(await textOfStream(serializeStream([start, item, end], { declaration: true }))).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><r><a>é</a></r>',
  );
});

test('takes items only as it is read, and ends their source when cancelled', async () => {
  let taken = 0;
  let ended = false;
  async function* endless() {
    try {
      for (; ; taken++) yield item;
    } finally {
      ended = true;
    }
  }
  const reader = serializeStream(endless()).getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(taken).toBeLessThan(300);
  await reader.cancel();
  expect(ended).toBe(true);
});

test('does not wait for a silent source, to deliver or to cancel', async () => {
  async function* silent() {
    yield item;
    await new Promise(() => {});
  }
  const reader = serializeStream(silent()).getReader();
  expect(await read(reader)).toBe('<a>é</a>');
  const pending = reader.read();
  await reader.cancel();
  expect(await pending).toEqual({ done: true, value: undefined });
});

test('cancels the source of a feed', async () => {
  const cancel = vi.fn();
  const source = new ReadableStream({ start: (controller) => controller.enqueue('<r><a>1</a>'), cancel });
  const reader = serializeStream(parse(source).elements('a')).getReader();
  expect(await read(reader)).toBe('<a>1</a>');
  await reader.cancel();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
});

test("delivers what came before the source's error, then that error", async () => {
  const thrown = new Error('mine');
  async function* failing() {
    yield item;
    throw thrown;
  }
  const reader = serializeStream(failing()).getReader();
  expect(await read(reader)).toBe('<a>é</a>');
  await expect(reader.read()).rejects.toBe(thrown);
});

test('ends the source at an item that cannot be written', async () => {
  const items = (function* () {
    yield* [item, end, item];
  })();
  await expect(textOfStream(serializeStream(items))).rejects.toMatchObject({ code: 'mismatched-tag' });
  expect(items.next().done).toBe(true);
});

test('fails if the events do not balance', async () => {
  await expect(textOfStream(serializeStream([start, item]))).rejects.toMatchObject({ code: 'unexpected-end' });
});
