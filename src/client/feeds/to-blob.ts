/** Gathers a stream of bytes, such as a table or written XML, into a `Blob`. */
import { ofType, rule } from '../options/check-options.ts';
import { asBytes } from '../platform/platform-types.ts';

/** A browser can move a `Blob` to disk, but making one is a call to another process, so chunks are handed over in bulk. */
const PART_BYTES: number = 4 * 2 ** 20;

/**
 * Reads a stream to its end. Rejects with the stream's own error, where Chromium's `Response` says only "Failed to fetch".
 * @param type The media type of the result.
 * @example const csv = await toBlob(parse(file).records('book', { title: 'title' }).csv(), 'text/csv');
 */
export async function toBlob(stream: ReadableStream<Uint8Array>, type: string = ''): Promise<Blob> {
  rule('a ReadableStream', () => typeof stream?.getReader === 'function')(stream, 'the argument of toBlob()');
  ofType('string')(type, 'type');
  const reader = stream.getReader();
  const parts: Blob[] = [];
  const chunks: BlobPart[] = [];
  let size = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      // A Blob would take anything else for its text, such as "[object Object]".
      rule('bytes', asBytes)(next.value, 'each chunk of the stream');
      chunks.push(next.value as BlobPart);
      size += next.value.byteLength;
      if (size < PART_BYTES) continue;
      parts.push(new Blob(chunks.splice(0)));
      size = 0;
    }
  } catch (error) {
    // On a stream that has failed already, this rejects with the same error.
    reader.cancel(error).catch(() => {});
    throw error;
  }
  return new Blob([...parts, ...chunks], { type });
}
