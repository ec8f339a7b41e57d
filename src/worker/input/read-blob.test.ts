import { expect, onTestFinished, test, vi } from 'vitest';
import { blobOf, readInput, requestFor, sampleRows } from '../../testing/read-input.ts';
import { openInput } from './open-input.ts';

const text = sampleRows(40_000);
const bytes = Buffer.from(text);

function withStream(source: Omit<UnderlyingByteSource, 'type'>): Blob {
  return Object.assign(blobOf(bytes), { stream: () => new ReadableStream({ ...source, type: 'bytes' }) });
}

test.each([
  ['a BYOB reader', blobOf(bytes)],
  ['no BYOB reader', Object.assign(blobOf(bytes), { stream: () => new ReadableStream() })],
  ['no stream', Object.assign(blobOf(bytes), { stream: undefined })],
])('reads a Blob with %s', async (_, blob) => {
  const result = await readInput(blob);
  expect(result.text === text).toBe(true);
  expect(result).toMatchObject({ bytesRead: bytes.length, error: null });
});

test("never opens a Blob's stream on a platform without BYOB readers", async () => {
  const stream = vi.fn();
  const getReader = vi.spyOn(ReadableStream.prototype, 'getReader');
  onTestFinished(() => getReader.mockRestore());
  getReader.mockImplementationOnce(() => {
    throw new TypeError('BYOB readers are not implemented.');
  });
  const result = await readInput(Object.assign(blobOf(bytes), { stream }));
  expect(result.text === text).toBe(true);
  expect(stream).not.toHaveBeenCalled();
});

test('keeps Blobs apart that are read together, after others have left their buffers', async () => {
  const texts = [...'abc'].map((letter, index) => letter.repeat(2_500_000 + index));
  for (let round = 0; round < 2; round++) {
    const results = await Promise.all(texts.map((each) => readInput(blobOf(Buffer.from(each)))));
    expect(results.map((result, index) => result.text === texts[index])).toEqual([true, true, true]);
  }
});

test('under Node, reads a large Blob without its stream, which would copy it whole', async () => {
  const large = text.repeat(Math.ceil(9e6 / text.length));
  const stream = vi.fn();
  const result = await readInput(Object.assign(new Blob([large]), { stream }));
  expect(result.text === large).toBe(true);
  expect(stream).not.toHaveBeenCalled();
});

test('reads an empty Blob', async () => {
  expect(await readInput(new Blob([]))).toMatchObject({ text: '', error: null });
});

test('keeps one read ahead, and cancels the stream when cancelled', async () => {
  const pull = vi.fn((controller: ReadableByteStreamController) => controller.enqueue(new Uint8Array([60, 97, 62])));
  const cancel = vi.fn();
  const input = openInput(requestFor(withStream({ pull, cancel })));
  await input.read();
  await new Promise((resolve) => setTimeout(resolve));
  expect(pull).toHaveBeenCalledTimes(2);
  input.cancel();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
});

test.each([
  ['fails', (controller: ReadableByteStreamController) => controller.error(new TypeError('network error'))],
  [
    'ends early',
    (controller: ReadableByteStreamController) => {
      controller.close();
      controller.byobRequest?.respond(0);
    },
  ],
])('gives what was read and then a source error when the stream %s', async (_, pull) => {
  const blob = withStream({ start: (controller) => controller.enqueue(new Uint8Array([60, 97, 62])), pull });
  expect(await readInput(blob)).toMatchObject({
    text: '<a>',
    error: { code: 'source', message: expect.stringContaining('changed, moved or deleted') },
  });
});
