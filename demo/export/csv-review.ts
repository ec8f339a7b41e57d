/**
 * Goes over the bytes that `csv({ join })` writes, since the page never sees those rows. It counts them, and finds the
 * cells that are too long for Excel or guarded against being run as a formula. It also takes the escapes out of joined
 * lists: they let a program split a list again, but a person would see `C:\\temp`.
 */
import { LONGEST_CELL, type Tally } from './remarks.ts';

const LINE_FEED: number = 0x0a;
const CARRIAGE_RETURN: number = 0x0d;
const QUOTE: number = 0x22;
const APOSTROPHE: number = 0x27;
const BACKSLASH: number = 0x5c;
const GUARDED: RegExp = /^'\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/;
/** In bytes. It leaves room for the indentation of a text that is not trimmed. */
const LONGEST_OPENING: number = 256;
const DECODER: TextDecoder = new TextDecoder();
/** How many UTF-16 units begin with a byte of UTF-8. */
const UNITS: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0xf0 ? 2 : Number(byte >> 6 !== 2)));

export class CsvReview {
  /** With the header. */
  lineCount: number = 0;
  private readonly delimiter: number;
  private readonly isJoined: readonly boolean[];
  private readonly isSpecial: Uint8Array = new Uint8Array(256);
  private readonly tally: Tally;
  private column: number = 0;
  private length: number = 0;
  private inQuotes: boolean = false;
  private wasQuoted: boolean = false;
  private isBlurred: boolean = false;
  /** The last byte began an escape. */
  private isEscaping: boolean = false;
  /** The first bytes of a cell that begins with an apostrophe. */
  private opening: number[] | null = null;

  /** @param isJoined For each column, whether it is a joined list. */
  constructor(delimiter: ',' | ';', isJoined: readonly boolean[], tally: Tally) {
    this.delimiter = delimiter.charCodeAt(0);
    this.isJoined = isJoined;
    this.tally = tally;
    for (const byte of [this.delimiter, LINE_FEED, CARRIAGE_RETURN, QUOTE, APOSTROPHE, BACKSLASH])
      this.isSpecial[byte] = 1;
  }

  /** Changes the bytes in place, and gives those that are left. They may be cut anywhere. */
  review(bytes: Uint8Array): Uint8Array {
    const { isSpecial } = this;
    let out = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (!this.isEscaping && !this.opening) {
        let units = 0;
        for (; at < bytes.length && isSpecial[bytes[at]] === 0; at++) {
          units += UNITS[bytes[at]];
          bytes[out++] = bytes[at];
        }
        this.length += units;
      }
      if (at < bytes.length && this.keeps(bytes[at])) bytes[out++] = bytes[at];
    }
    return bytes.subarray(0, out);
  }

  /** Takes one byte, and says whether it stays. `review` spares it the plain bytes of ordinary cells. */
  private keeps(byte: number): boolean {
    if (this.isEscaping) {
      this.isEscaping = false;
      this.isBlurred ||= byte !== BACKSLASH;
      this.addToCell(byte);
    } else if (byte === BACKSLASH && this.isJoined[this.column] && this.lineCount > 0) {
      this.isEscaping = true;
    } else if (byte === QUOTE) {
      // A doubled quote leaves the quotes and enters them again.
      this.inQuotes = !this.inQuotes;
      if (this.inQuotes && this.wasQuoted) this.addToCell(byte);
      this.wasQuoted = true;
    } else if (!this.inQuotes && (byte === this.delimiter || byte === LINE_FEED)) {
      this.endCell(byte === LINE_FEED);
    } else if (this.inQuotes || byte !== CARRIAGE_RETURN) {
      this.addToCell(byte);
    }
    return !this.isEscaping;
  }

  private addToCell(byte: number): void {
    if (this.length === 0 && byte === APOSTROPHE) this.opening = [];
    if (this.opening && this.opening.length < LONGEST_OPENING) this.opening.push(byte);
    this.length += UNITS[byte];
  }

  private endCell(endsLine: boolean): void {
    if (this.length > LONGEST_CELL) this.tally('long', this.column);
    if (this.isBlurred) this.tally('blurred', this.column);
    if (this.opening && GUARDED.test(DECODER.decode(new Uint8Array(this.opening)))) this.tally('guarded', this.column);
    this.opening = null;
    this.length = 0;
    this.wasQuoted = false;
    this.isBlurred = false;
    this.column = endsLine ? 0 : this.column + 1;
    if (endsLine) this.lineCount++;
  }
}
