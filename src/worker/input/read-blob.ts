/** Reads a Blob as fast as the platform allows. */
import { XmlError } from '../../common/model/errors.ts';
import { CHUNK_BYTES, type Chunks, pieces } from './bytes.ts';

/** Chromium collects a reader that only its own pending read refers to, and that read then never settles. */
const busyReaders: Set<object> = /* @__PURE__ */ new Set();

/** Each read from a stream wakes the browser's own process, so they are fewer and larger than the chunks. */
const READ_BYTES: number = 16 * CHUNK_BYTES;
/** WebKit takes long to begin each slice, whatever its size. */
const SLICE_BYTES: number = 8 * CHUNK_BYTES;

/** The two buffers of an earlier stream, since the system takes milliseconds to hand out fresh pages. */
const leftOver: ArrayBuffer[] = [];

const MARKER = '\0the Blob ends\0';

type PartReader = {
  /** Gives the next part. The one before it may still be in use; `spare` is the buffer of the one before that. */
  read(position: number, spare: ArrayBuffer | undefined): Promise<Uint8Array<ArrayBuffer> | undefined>;
  cancel?(): void;
};

/** The next read is under way while the caller works on a chunk. `onRead` is told how far the chunks have come. */
export async function* readBlob(blob: Blob, onRead?: (position: number) => void): Chunks {
  const { size } = blob;
  // A picked file that has been deleted claims to be empty, but cannot be read.
  if (!size) return void (await readRange(blob, 0, 0));
  const reader = (size > CHUNK_BYTES && !streamWouldBlock(size) && streamReader(blob)) || sliceReader(blob);
  const start = (position: number, spare?: ArrayBuffer): Promise<Uint8Array<ArrayBuffer> | XmlError> =>
    reader.read(position, spare).then((part) => (part?.length ? part : unreadable()), unreadable);
  try {
    let next = start(0);
    let spare: ArrayBuffer | undefined;
    for (let position = 0; position < size; ) {
      const part = await next;
      if (part instanceof XmlError) throw part;
      if (position + part.length < size) next = start(position + part.length, spare);
      else leave(spare);
      spare = part.buffer;
      for (const chunk of pieces(part, CHUNK_BYTES)) {
        position += chunk.length;
        onRead?.(position);
        yield chunk;
      }
    }
    leave(spare);
  } finally {
    reader.cancel?.();
  }
}

/** Node's stream copies all of a Blob in memory at its first read. Its slices do not, but go wrong from 2 GiB. */
function streamWouldBlock(size: number): boolean {
  return Boolean(runtimeVersions().node) && size > 2 * READ_BYTES && size < 2 ** 31;
}

function runtimeVersions(): Record<string, string> {
  return (globalThis as { process?: { versions?: Record<string, string> } }).process?.versions ?? {};
}

/**
 * Node's `openAsBlob` gives a file's size modulo 2^32, and no slice reaches past that size. To find out, a marker is put
 * after the Blob. If it is not where the size says, more of the file lies there.
 *
 * @see https://github.com/nodejs/node/issues/52585
 */
export async function isLongerThanItsSize(blob: Blob): Promise<boolean> {
  const { node, bun, deno } = runtimeVersions();
  const { size } = blob;
  // Other implementations know their sizes, and may copy all of a Blob to join it to another.
  if (!node || bun || deno || size >= 2 ** 32 || !blob.stream) return false;
  if (size + MARKER.length >= 2 ** 32) return true;
  try {
    // Under jsdom, the global Blob is not Node's.
    const OwnBlob = (Object.hasOwn(Object.getPrototypeOf(blob), 'slice') ? blob.constructor : Blob) as typeof Blob;
    const joined = new OwnBlob([blob, MARKER]);
    return joined.size === size + MARKER.length && (await joined.slice(size).text()) !== MARKER;
  } catch {
    // The reading itself will say what is wrong.
    return false;
  }
}

/** To the end of its stream, whatever its size says. */
export async function* readBlobToEnd(blob: Blob, onRead?: (position: number) => void): Chunks {
  const reader = blob.stream().getReader();
  try {
    for (let position = 0; ; ) {
      const { done, value } = await reader.read().catch((cause) => Promise.reject(unreadable(cause)));
      if (done) return;
      position += value.length;
      onRead?.(position);
      yield value;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

function leave(buffer: ArrayBuffer | undefined): void {
  if (buffer?.byteLength === READ_BYTES && leftOver.length < 2) leftOver.push(buffer);
}

/** A small range in one piece, shorter where the Blob ends first. */
export async function readRange(blob: Blob, start: number, length: number): Promise<Uint8Array> {
  try {
    return await readSlice(blob, start, length);
  } catch (cause) {
    throw unreadable(cause);
  }
}

/** Reuses two buffers, where the default reader and slices would allocate one for every chunk. */
function streamReader(blob: Blob): PartReader | null {
  try {
    // WebKit starts to load the whole Blob as soon as its stream is made, so BYOB is tried on another stream first.
    new ReadableStream({ type: 'bytes' }).getReader({ mode: 'byob' });
    const stream = blob.stream();
    const reader = stream.getReader({ mode: 'byob' });
    const held = { stream, reader };
    // Made once, because making a slice waits for the browser's own process.
    const firstByte = blob.slice(0, 1);
    return {
      async read(position: number, spare: ArrayBuffer | undefined): Promise<Uint8Array<ArrayBuffer> | undefined> {
        busyReaders.add(held);
        try {
          // Without `min`, a read gives only what has arrived. Only the first reads are in a hurry.
          const min = position < CHUNK_BYTES ? 1 : Math.min(READ_BYTES, blob.size - position);
          const view = new Uint8Array(spare ?? leftOver.pop() ?? new ArrayBuffer(READ_BYTES));
          const { value } = await reader.read(view, { min });
          // An open stream reads on into a file that has been rewritten. Only a fresh read notices, and rejects.
          await firstByte.arrayBuffer();
          return value;
        } finally {
          busyReaders.delete(held);
        }
      },
      cancel: (): void => void reader.cancel().catch(() => {}),
    };
  } catch {
    // Older Safari has no BYOB reader, and jsdom has no stream().
    return null;
  }
}

function sliceReader(blob: Blob): PartReader {
  return {
    // The first slice is small, because a caller may want only the start.
    read: (position: number): Promise<Uint8Array<ArrayBuffer>> =>
      readSlice(blob, position, position ? SLICE_BYTES : CHUNK_BYTES),
  };
}

async function readSlice(blob: Blob, start: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const slice = blob.size ? blob.slice(start, start + length) : blob;
  return new Uint8Array(await (slice.arrayBuffer?.() ?? readWithFileReader(slice)));
}

/** The only way to read a Blob in older versions of jsdom. */
function readWithFileReader(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result as ArrayBuffer);
    reader.onerror = (): void => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

function unreadable(cause?: unknown): XmlError {
  const message = 'The file could not be read. It may have been changed, moved or deleted since it was picked.';
  return new XmlError('source', message, { cause });
}
