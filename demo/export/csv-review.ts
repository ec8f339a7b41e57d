/**
 * Goes over the bytes that `csv({ join })` writes, since the page never sees those rows. It counts them, and finds the
 * cells that are too long for Excel. It also takes the escapes out of joined lists: they let a program split a list
 * again, but a person would see `C:\\temp`.
 */
import { LONGEST_CELL, type Tally } from './remarks.ts';

const LINE_FEED: number = 0x0a;
const CARRIAGE_RETURN: number = 0x0d;
const QUOTE: number = 0x22;
const BACKSLASH: number = 0x5c;
/** How many UTF-16 units begin with a byte of UTF-8. */
const UNITS: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0xf0 ? 2 : Number(byte >> 6 !== 2)));

export class CsvReview {
  /** With the header. */
  lineCount: number = 0;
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

  /** @param isJoined For each column, whether it is a joined list. */
  constructor(delimiter: ',' | ';', isJoined: readonly boolean[], tally: Tally) {
    this.isJoined = isJoined;
    this.tally = tally;
    for (const byte of [delimiter.charCodeAt(0), LINE_FEED, CARRIAGE_RETURN, QUOTE, BACKSLASH])
      this.isSpecial[byte] = 1;
  }

  /** Changes the bytes in place, and gives those that are left. They may be cut anywhere. */
  review(bytes: Uint8Array): Uint8Array {
    const { isSpecial } = this;
    let out = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (!this.isEscaping) {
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

  /** Takes a byte with a meaning in CSV, or the one after an escape's backslash. */
  private keeps(byte: number): boolean {
    if (this.isEscaping) {
      this.isEscaping = false;
      this.isBlurred ||= byte !== BACKSLASH;
      this.length++;
    } else if (byte === BACKSLASH && this.isJoined[this.column] && this.lineCount > 0) {
      this.isEscaping = true;
    } else if (byte === QUOTE) {
      // A doubled quote leaves the quotes and enters them again.
      this.inQuotes = !this.inQuotes;
      if (this.inQuotes && this.wasQuoted) this.length++;
      this.wasQuoted = true;
    } else if (this.inQuotes || byte === BACKSLASH) {
      this.length++;
    } else if (byte !== CARRIAGE_RETURN) {
      this.endCell(byte === LINE_FEED);
    }
    return !this.isEscaping;
  }

  private endCell(endsLine: boolean): void {
    if (this.length > LONGEST_CELL) this.tally('long', this.column);
    if (this.isBlurred) this.tally('blurred', this.column);
    this.length = 0;
    this.wasQuoted = false;
    this.isBlurred = false;
    this.column = endsLine ? 0 : this.column + 1;
    if (endsLine) this.lineCount++;
  }
}
