/** Gathers UTF-8 a piece at a time. */
import { decodeUtf8, encodeCharacter } from './characters.ts';

/** V8 keeps an array of this size on its own heap, and must move it out before it can give a view. A copy is cheaper. */
const FIRST_BYTES = 64;

export class ByteBuilder {
  length = 0;
  buffer: Uint8Array = new Uint8Array(FIRST_BYTES);

  /** Valid until the next addition. */
  get bytes(): Uint8Array {
    return this.length > FIRST_BYTES ? this.buffer.subarray(0, this.length) : this.buffer.slice(0, this.length);
  }

  addCharacter(code: number): void {
    this.reserve(4);
    this.length = encodeCharacter(code, this.buffer, this.length);
  }

  addBytes(source: Uint8Array, start = 0, end: number = source.length): void {
    this.reserve(end - start);
    // A view to copy from costs more than a short loop.
    if (end - start > 48) this.buffer.set(source.subarray(start, end), this.length);
    else for (let at = start; at < end; at++) this.buffer[this.length + at - start] = source[at];
    this.length += end - start;
  }

  toString(): string {
    return decodeUtf8(this.buffer, 0, this.length);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = new Uint8Array(Math.max(this.length + size, this.buffer.length * 2));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
