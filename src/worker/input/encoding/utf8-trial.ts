/** Finds out whether a document is UTF-8, for the `fallbackEncoding` option. */
import { isTail } from '../../memory/characters.ts';
import { concat } from '../bytes.ts';
import { isAscii } from './utf8-likeness.ts';

/** Counted from the first byte above 127. */
const TRIAL_BYTES = 16_384;

/** ASCII reads the same either way and passes at once. From the first other byte, all is held until the answer is known. */
export class Utf8Trial {
  /** `null` until it is known. */
  isUtf8: boolean | null = null;
  private held: Uint8Array | null = null;
  private length = 0;
  private hasWholeCharacter = false;
  private previous = 0;
  /** The bytes that the current character still lacks. */
  private missing = 0;

  /** Gives the bytes that can go on: ASCII while `isUtf8` is `null`, and then all the rest. */
  take(chunk: Uint8Array, mustRelease: boolean): Uint8Array {
    if (!this.held && isAscii(chunk)) return chunk;
    const start = this.held ? 0 : chunk.findIndex((byte) => byte > 0x7f);
    const sample = chunk.subarray(start, start + TRIAL_BYTES - this.length);
    if (!sample.every((byte) => this.accepts(byte))) this.isUtf8 = false;
    else if (mustRelease || this.length + sample.length === TRIAL_BYTES) this.isUtf8 = this.hasWholeCharacter;
    if (this.isUtf8 !== null) return this.held ? concat(this.held.subarray(0, this.length), chunk) : chunk;
    this.held ??= new Uint8Array(TRIAL_BYTES);
    this.held.set(sample, this.length);
    this.length += sample.length;
    return chunk.subarray(0, start);
  }

  /** Surrogates pass, because the parser joins those that are encoded one by one (CESU-8). */
  private accepts(byte: number): boolean {
    const previous = this.previous;
    this.previous = byte;
    if (!this.missing) {
      if (byte < 0x80) return true;
      this.missing = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      return byte >= 0xc2 && byte <= 0xf4;
    }
    if (--this.missing === 0) this.hasWholeCharacter = true;
    const isOverlong = (previous === 0xe0 && byte < 0xa0) || (previous === 0xf0 && byte < 0x90);
    return isTail(byte) && !isOverlong && !(previous === 0xf4 && byte > 0x8f);
  }
}
