/** Reads several small files of a list at once, since a browser takes longer to answer one read than the file takes to parse. */
import { CHUNK_BYTES } from './bytes.ts';
import { isLongerThanItsSize } from './read-blob.ts';

const FILES_AT_ONCE = 16;

/** Each Blob with all its bytes, or with `null` if it is large or could not be read. Reading it again names the cause. */
export async function* readAhead(blobs: Blob[]): AsyncGenerator<[Blob, Uint8Array | null], void> {
  const reads: Promise<Uint8Array | null>[] = [];
  for (const [index, blob] of blobs.entries()) {
    for (const later of blobs.slice(index + reads.length, index + FILES_AT_ONCE)) {
      reads.push(readIfSmall(later).catch(() => null));
    }
    yield [blob, await (reads.shift() as (typeof reads)[0])];
  }
}

async function readIfSmall(blob: Blob): Promise<Uint8Array | null> {
  const { size } = blob;
  if (size > CHUNK_BYTES || (await isLongerThanItsSize(blob))) return null;
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return bytes.length === size ? bytes : null;
}
