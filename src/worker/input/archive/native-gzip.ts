/**
 * The fast way through a sound archive in a Blob. `DecompressionStream` is faster than JavaScript on a large member, but
 * it refuses a second member and padding, and drops its queued output when it fails. So it is given one member at a time.
 * A Blob can be read again, so on a failure a fallback in JavaScript goes over that member and takes up from there.
 */
import { type Chunks, concat, pieces } from '../bytes.ts';

/** DEFLATE expands about a thousandfold at most, so one step gives no more than about 8 MB. */
const STEP_BYTES = 8192;

/** Below this, setting up the streams costs more than they save. */
const WORTHWHILE_BYTES = 32_768;

export const GZIP_HEADER: readonly number[] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0];

let conforms: Promise<boolean> | undefined;

/** `gzip` gives up to `size` compressed bytes or so; `fallback` gives what they unpack to. Returns true if `fallback` was not needed. */
export async function* unpackNativelyFirst(
  size: number,
  gzip: () => Chunks,
  fallback: () => Chunks,
): AsyncGenerator<Uint8Array, boolean> {
  let delivered = 0;
  if (size >= WORTHWHILE_BYTES && (await platformConforms())) {
    try {
      for await (const chunk of decompress(gzip())) {
        delivered += chunk.length;
        yield chunk;
      }
      return true;
    } catch {
      // The fallback either gets past the cause or names it.
    }
  }
  for await (const chunk of fallback()) {
    // The empty chunks of catching up let the parse be cancelled meanwhile.
    yield chunk.subarray(delivered);
    delivered = Math.max(0, delivered - chunk.length);
  }
  return false;
}

/** Node 20's stream ignores bytes after the end, against the standard, so data could vanish without a warning. */
function platformConforms(): Promise<boolean> {
  const emptyMember = [...GZIP_HEADER, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  conforms ??= (async (): Promise<boolean> => (await accepts(emptyMember)) && !(await accepts([...emptyMember, 0])))();
  return conforms;
}

function accepts(bytes: number[]): Promise<boolean> {
  return decompress([Uint8Array.from(bytes)])
    .next()
    .then(
      () => true,
      () => false,
    );
}

async function* decompress(gzip: Chunks | Uint8Array[]): Chunks {
  const { readable, writable } = new DecompressionStream('gzip');
  const reader = readable.getReader();
  const writer = writable.getWriter();
  // A failure on the writing side reaches the reading side through the stream.
  writeAll(gzip, writer)
    .catch((error) => writer.abort(error))
    .catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** A write waits until the output of the one before it has been read, which bounds the memory in use. */
async function writeAll(gzip: Chunks | Uint8Array[], writer: WritableStreamDefaultWriter): Promise<void> {
  for await (const chunk of gzip) {
    // From Node 22 zlib still holds a step after its write. Reusing the chunk's buffer then would abort the process.
    for (const step of pieces(chunk, STEP_BYTES)) await writer.write(concat(step));
  }
  await writer.close();
}
