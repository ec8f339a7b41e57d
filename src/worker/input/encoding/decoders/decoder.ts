/** What every decoder is, and the buffer that each writes its UTF-8 to. */
import { NO_BYTES } from '../../bytes.ts';

/**
 * Turns the next chunk into UTF-8, with one `UNDECODABLE` for each fault. The result is valid until the next call.
 * An unfinished character is held back, unless the chunk is the `last`.
 */
export type Decoder<Chunk = Uint8Array> = (chunk: Chunk, last: boolean) => Uint8Array;

/** Gives a function that gives the same buffer each time, grown to at least `length`. */
export function reusedBuffer(): (length: number) => Uint8Array {
  let buffer = NO_BYTES;
  return (length: number): Uint8Array => {
    if (buffer.length < length) buffer = new Uint8Array(length);
    return buffer;
  };
}
