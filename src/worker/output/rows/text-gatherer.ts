/**
 * Gathers the text of the elements that fields are waiting for. Most have one piece, which is then used where it lies.
 * Otherwise the pieces are decoded into one buffer, in which the text of a nested element is a part of its parent's.
 */
import type { Whitespace } from '../../../common/model/settings.ts';
import { applyWhitespaceAround } from '../../../common/text/whitespace.ts';
import { decodeUtf8 } from '../../memory/characters.ts';
import { type Heap, Region } from '../../memory/heap.ts';
import { LITERAL, UNRESTRICTED } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';

export class TextGatherer {
  /** Texts that have begun and not ended. */
  openCount = 0;
  /** The span of the text that ended last. It holds until `flush`. */
  start = 0;
  end = 0;
  escaping: number = LITERAL;
  private readonly heap: Heap;
  private readonly spans: Spans;
  private readonly region: Region;
  /** The span above is a piece that has not been copied. */
  private isHeld = false;
  private used = 0;
  private usedEscaping: number = LITERAL;
  /** A mark counts bytes from where the outermost open text begins, which is this far into the buffer. */
  private origin = 0;
  /** The marks between which whitespace must be kept, in pairs. */
  private preserved: number[] = [];

  constructor(spans: Spans) {
    this.spans = spans;
    this.heap = spans.heap;
    this.region = new Region(this.heap, 16 * 1024);
  }

  /** Returns the mark to close the text with. Texts close in reverse order. */
  open(): number {
    if (this.openCount++ > 0) {
      this.copyHeld();
      return this.used - this.origin;
    }
    this.isHeld = false;
    this.origin = this.used;
    if (this.preserved.length > 0) this.preserved = [];
    return 0;
  }

  add(start: number, end: number, escaping: number): void {
    this.copyHeld();
    this.start = start;
    this.end = end;
    this.escaping = escaping;
    this.isHeld = true;
  }

  /** Adds a piece that the `whitespace` option must leave alone. */
  addPreserved(start: number, end: number, escaping: number): void {
    this.add(start, end, escaping);
    const from = this.used - this.origin;
    this.copyHeld();
    if (this.preserved.at(-1) === from) this.preserved.pop();
    else this.preserved.push(from);
    this.preserved.push(this.used - this.origin);
  }

  close(mark: number): void {
    this.openCount--;
    if (this.isHeld && this.origin + mark === this.used) return;
    this.copyHeld();
    this.start = this.region.start + this.origin + mark;
    this.end = this.region.start + this.used;
    this.escaping = this.usedEscaping;
  }

  /** The text that closed last with the option applied around its preserved parts, or `null` if it has none. */
  readIfPreserved(mark: number, whitespace: Whitespace): string | null {
    const { preserved } = this;
    let first = preserved.length;
    while (first > 0 && preserved[first - 1] > mark) first -= 2;
    if (first === preserved.length) return null;
    const cuts = [mark, ...preserved.slice(first), this.used - this.origin].map(
      (cut) => this.region.start + this.origin + Math.max(cut, mark),
    );
    const parts = cuts.slice(1).map((cut, index) => decodeUtf8(this.heap.bytes, cuts[index], cut));
    return applyWhitespaceAround(parts, whitespace);
  }

  /** Keeps only what is still open. Whoever was given a span must have used it by now. */
  flush(): void {
    if (this.openCount === 0) {
      this.used = 0;
      this.usedEscaping = LITERAL;
      return;
    }
    this.copyHeld();
    const { start } = this.region;
    if (this.origin > 0) this.heap.bytes.copyWithin(start, start + this.origin, start + this.used);
    this.used -= this.origin;
    this.origin = 0;
  }

  private copyHeld(): void {
    if (!this.isHeld) return;
    const { region, start, end, escaping } = this;
    this.isHeld = false;
    region.reserve(this.used + end - start, this.used);
    this.used = this.spans.decodeTo(start, end, escaping, region.start + this.used) - region.start;
    if (escaping === UNRESTRICTED) this.usedEscaping = UNRESTRICTED;
  }
}
