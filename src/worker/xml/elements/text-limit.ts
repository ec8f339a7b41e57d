/** Holds each text to `limits.tokenBytes`, however many pieces it comes in. */
import type { Place } from '../../../common/model/events.ts';
import type { Context } from '../context.ts';

export class TextLimit {
  /** `Infinity` where texts are delivered in pieces. */
  maxBytes = Infinity;
  /** Of the current text. Any markup that ends a text sets this to 0. */
  bytes = 0;
  private readonly context: Context;
  /** Where the current text begins: an address, or a place once the window has moved. */
  private at = 0;
  private place: Place | null = null;

  constructor(context: Context) {
    this.context = context;
  }

  add(bytes: number, at: number): void {
    if (this.bytes === 0) {
      this.at = at;
      this.place = null;
    }
    this.bytes += bytes;
    if (this.bytes <= this.maxBytes) return;
    this.context.refusedText = true;
    const advice = ' With splitText, events bring it in pieces.';
    this.context.reporter.exceed('tokenBytes', 'A text has more bytes than', this.place ?? this.at, advice);
  }

  /** Before the window moves. */
  keepPlace(): void {
    if (this.bytes > 0) this.place ??= this.context.window.placeOf(this.at);
  }
}
