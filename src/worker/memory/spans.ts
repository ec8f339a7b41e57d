/**
 * Text that is not a string yet. A span is a start and an end in the heap, and one of the kinds of escaping in
 * `./layout.ts`. Most spans lie in the window; the rest are stored here, until the next `clear`.
 */
import { isSpace } from '../../common/text/whitespace.ts';
import { AMPERSAND, CARRIAGE_RETURN, LINE_FEED, SEMICOLON, SPACE } from './ascii.ts';
import { decodeUtf8, encodeUtf8, encodeUtf8At } from './characters.ts';
import { decodeSpan, mayChange } from './decode-span.ts';
import { type Heap, Region } from './heap.ts';
import { CONTENT, LITERAL, SECTION, SPAN_END, SPAN_ESCAPING, SPAN_WORDS, UNRESTRICTED } from './layout.ts';
import { readReference } from './references.ts';
import { AS_IS } from './row-layout.ts';

const SHORT_TEXT = 4096;

/** The part of the kernel that spans need. */
export interface TextCopier {
  copyText(start: number, end: number, escaping: number, style: number, out: number): number;
}

export class Spans {
  readonly heap: Heap;
  private readonly kernel: TextCopier | undefined;
  private readonly region: Region;
  private used = 0;

  constructor(heap: Heap, kernel?: TextCopier) {
    this.kernel = kernel;
    this.heap = heap;
    this.region = new Region(heap, 64 * 1024);
  }

  /** Makes one string, which is far slower than packing many, so it is for what is rare or done once. */
  read(start: number, end: number, escaping: number): string {
    if (this.isAsWritten(start, end, escaping)) return decodeUtf8(this.heap.bytes, start, end);
    const decoded = this.decode(start, end, escaping);
    return decodeUtf8(decoded, 0, decoded.length);
  }

  /** The string for the span whose three words begin at `heap.words[index]`. */
  readAt(index: number): string {
    const { words } = this.heap;
    return this.read(words[index], words[index + SPAN_END], words[index + SPAN_ESCAPING]);
  }

  /** A span's characters as UTF-8, in a view of the heap that holds until the next call here. */
  decode(start: number, end: number, escaping: number): Uint8Array {
    const target = this.allocate(end - start);
    this.used = target - this.region.start;
    return this.heap.bytes.subarray(target, this.decodeTo(start, end, escaping, target));
  }

  /** Writes a span's characters at the free end of a region, and returns the address after them. */
  decodeTo(start: number, end: number, escaping: number, target: number): number {
    return (
      this.kernel?.copyText(start, end, escaping, AS_IS, target) ??
      decodeSpan(this.heap.bytes, start, end, escaping, target, false)
    );
  }

  /** Whether the span whose three words begin at `heap.words[index]` decodes to exactly this UTF-8. */
  equalsAt(index: number, expected: Uint8Array): boolean {
    const { bytes, words } = this.heap;
    const start = words[index];
    const length = words[index + SPAN_END] - start;
    const escaping = words[index + SPAN_ESCAPING];
    // Decoding never lengthens.
    if (length < expected.length) return false;
    for (let done = 0; done < length; done++) {
      const byte = bytes[start + done];
      if (escaping >= SECTION && mayChange(byte, escaping)) {
        const decoded = this.decode(start, start + length, escaping);
        return decoded.length === expected.length && decoded.every((each, at) => each === expected[at]);
      }
      if (done === expected.length || byte !== expected[done]) return false;
    }
    return true;
  }

  /** The same without the whitespace around it. False if it has none. */
  equalsTrimmedAt(index: number, expected: Uint8Array): boolean {
    const { bytes, words } = this.heap;
    const [start, end] = [words[index], words[index + SPAN_END]];
    const mayBePadded =
      bytes[start] <= SPACE || bytes[start] === AMPERSAND || bytes[end - 1] <= SPACE || bytes[end - 1] === SEMICOLON;
    if (end - start <= expected.length || !mayBePadded) return false;
    const decoded = this.decode(start, end, words[index + SPAN_ESCAPING]);
    const first = Math.max(
      0,
      decoded.findIndex((byte) => !isSpace(byte)),
    );
    const trimmed = decoded.subarray(first, decoded.findLastIndex((byte) => !isSpace(byte)) + 1);
    return trimmed.length === expected.length && trimmed.every((byte, at) => byte === expected[at]);
  }

  /** The address of the span's first character that is not whitespace once decoded, or `end`. */
  skipSpace(start: number, end: number, escaping: number): number {
    const { bytes } = this.heap;
    let at = start;
    while (at < end) {
      const byte = bytes[at];
      if (isSpace(byte)) {
        at++;
      } else {
        const reference = byte === AMPERSAND && escaping >= CONTENT ? readReference(bytes, at) : 0;
        if (!isSpace(reference >> 4)) break;
        at += reference & 15;
      }
    }
    return at;
  }

  /** The address after a text's first reference or carriage return, with any line feed, or else `end`. */
  skipThroughChange(start: number, end: number, escaping: number): number {
    const { bytes } = this.heap;
    for (let at = start; at < end; at++) {
      if (bytes[at] === AMPERSAND && escaping >= CONTENT) return at + (readReference(bytes, at) & 15);
      if (bytes[at] === CARRIAGE_RETURN) return Math.min(end, at + (bytes[at + 1] === LINE_FEED ? 2 : 1));
    }
    return end;
  }

  /** Copies decoded UTF-8 from outside the heap, and returns its address. `escapingOf` gives the third part of its span. */
  store(bytes: Uint8Array): number {
    const start = this.allocate(bytes.length);
    this.heap.bytes.set(bytes, start);
    return start;
  }

  /** Copies bytes from elsewhere in the heap as they are, and returns their new address. */
  copy(start: number, end: number): number {
    const target = this.allocate(end - start);
    this.heap.bytes.copyWithin(target, start, end);
    return target;
  }

  /** Room for the spans of a tag's values, as an index of `heap.words`. */
  allocateValues(count: number): number {
    return this.allocate(count * SPAN_WORDS * 4) >> 2;
  }

  /** Stores decoded text from outside the heap, and writes its span at `heap.words[index]`. */
  setAt(index: number, value: string | Uint8Array): void {
    if (typeof value === 'string' && value.length < SHORT_TEXT) {
      // Encoding in place saves making a buffer, but takes room for the longest that the text could be.
      const start = this.allocate(value.length * 3);
      this.writeSpan(index, start, encodeUtf8At(value, this.heap.bytes, start));
    } else {
      const bytes = typeof value === 'string' ? encodeUtf8(value) : value;
      const start = this.store(bytes);
      this.writeSpan(index, start, start + bytes.length);
    }
  }

  clear(): void {
    this.used = 0;
  }

  private writeSpan(index: number, start: number, end: number): void {
    const { bytes, words } = this.heap;
    words[index] = start;
    words[index + SPAN_END] = end;
    words[index + SPAN_ESCAPING] = escapingOf(bytes, start, end);
  }

  private isAsWritten(start: number, end: number, escaping: number): boolean {
    if (escaping < SECTION) return true;
    const { bytes } = this.heap;
    for (let at = start; at < end; at++) if (mayChange(bytes[at], escaping)) return false;
    return true;
  }

  private allocate(size: number): number {
    const aligned = Math.ceil(size / 4) * 4;
    if (this.used + aligned > this.region.capacity) {
      // Earlier spans stay where they are, in the place that the region leaves.
      this.region.reserve(this.used + aligned, 0);
      this.used = 0;
    }
    this.used += aligned;
    return this.region.start + this.used - aligned;
  }
}

/** The kind of escaping for UTF-8 that is already decoded. */
export function escapingOf(bytes: Uint8Array, start: number = 0, end: number = bytes.length): number {
  for (let at = start; at < end; at++) if (bytes[at] < SPACE && !isSpace(bytes[at])) return UNRESTRICTED;
  return LITERAL;
}
