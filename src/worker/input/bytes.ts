/** Small operations on bytes that the whole stage shares. */

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** The most that one step of the stage hands to the next at once. */
export const CHUNK_BYTES = 262_144;

/** A series of chunks, each valid only until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Always a copy, so the result outlives the chunks that it was made of. */
export function concat(...parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  return join(parts);
}

/** As `concat`, for more parts than a call can take as arguments. */
export function join(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let length = 0;
  for (const part of parts) {
    joined.set(part, length);
    length += part.length;
  }
  return joined;
}

export function* pieces(bytes: Uint8Array, size: number): Generator<Uint8Array, void> {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The first `count` bytes as one character each, so that a regular expression can match a signature. */
export function leadingText(bytes: Uint8Array, count: number): string {
  // Spreading would go through an iterator, which was a tenth of the time for a zip of small documents.
  return Reflect.apply(String.fromCharCode, null, bytes.subarray(0, count));
}
