import { expect, test, vi } from 'vitest';
import { parse, toBlob, XmlError } from '../direct.ts';

const rows = (xml) => parse(xml).records('e', { v: '.' });

test('gives a table with the type that was asked for', async () => {
  const blob = await toBlob(rows('<r><e>é</e></r>').csv(), 'text/csv');
  expect([blob.type, await blob.text()]).toEqual(['text/csv', 'v\r\né\r\n']);
  expect(await toBlob(rows('<r/>').jsonLines())).toMatchObject({ type: '', size: 0 });
});

test('keeps the order of a long stream', async () => {
  const chunks = Array.from({ length: 10 }, (_, index) => Buffer.alloc(1_000_003, index));
  const blob = await toBlob(ReadableStream.from(chunks));
  expect(Buffer.concat(chunks).equals(Buffer.from(await blob.arrayBuffer()))).toBe(true);
});

test("rejects with the stream's own error", async () => {
  const error = await toBlob(rows('<r><e>1</e>\n</x>').csv()).catch((error) => error);
  expect(error).toBeInstanceOf(XmlError);
  expect(error).toMatchObject({ code: 'mismatched-tag', line: 2 });
});

test('refuses what is not a stream of bytes, and cancels a stream of anything else', async () => {
  await expect(toBlob(rows('<r/>'))).rejects.toThrow(/toBlob\(\) to be a ReadableStream/);
  await expect(toBlob(rows('<r/>').csv(), { type: 'text/csv' })).rejects.toThrow(TypeError);
  const cancel = vi.fn();
  const objects = new ReadableStream({ pull: (controller) => controller.enqueue({ v: 1 }), cancel });
  await expect(toBlob(objects)).rejects.toThrow(/to be bytes/);
  expect(cancel).toHaveBeenCalledOnce();
});
