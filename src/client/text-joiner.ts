/** Joins the pieces of a text that crossed in several, finishes its trimming, and cuts it as `splitText` asks. */
import { composeMessage, XmlError } from '../common/errors.ts';
import { TEXT_IS_CDATA, TEXT_PRESERVED } from '../common/event-words.ts';
import type { Place, XmlEvent } from '../common/events.ts';
import { limitAdvice, type TaskSettings, type Whitespace } from '../common/settings.ts';
import { collapseRuns, isBlank, trimEnd } from '../common/whitespace.ts';

export class TextJoiner {
  private readonly settings: TaskSettings;
  private type: 'text' | 'cdata' = 'text';
  private whitespace: Whitespace = 'keep';
  private place: Place | null = null;
  private ready = '';
  /** Whitespace that is dropped unless something else follows it. */
  private heldBack = '';

  constructor(settings: TaskSettings) {
    this.settings = settings;
  }

  begin(flags: number, place: Place | null): void {
    this.type = flags & TEXT_IS_CDATA ? 'cdata' : 'text';
    this.whitespace = flags & TEXT_PRESERVED ? 'keep' : this.settings.whitespace;
    this.place = place;
  }

  add(piece: string, emit: (event: XmlEvent) => void): void {
    const contentEnd = this.contentEnd(piece);
    if (contentEnd) {
      const content = this.heldBack + piece.slice(0, contentEnd);
      this.ready += this.whitespace === 'collapse' ? collapseRuns(content) : content;
      this.heldBack = '';
    }
    this.heldBack += piece.slice(contentEnd);
    if (this.settings.splitText !== Infinity) this.split(emit);
  }

  end(emit: (event: XmlEvent) => void): void {
    const { type, ready: text, place } = this;
    this.ready = this.heldBack = '';
    if (text || type === 'cdata') emit(place ? { type, text, ...place } : { type, text });
  }

  /** How much of a piece is sure to be kept. */
  private contentEnd(piece: string): number {
    if (this.whitespace === 'trim' || this.whitespace === 'collapse') return trimEnd(piece).length;
    return this.whitespace === 'drop-blank' && !this.ready && isBlank(piece) ? 0 : piece.length;
  }

  /** Always leaves something ready, so that the last piece is known for the last. */
  private split(emit: (event: XmlEvent) => void): void {
    const { splitText, limits } = this.settings;
    if (Math.max(Math.min(this.ready.length, splitText), this.heldBack.length) > limits.tokenBytes) {
      const problem = `A piece of text, or a run of whitespace, is longer than the limit of ${limits.tokenBytes}`;
      throw new XmlError('limit', composeMessage(problem, this.place, limitAdvice('tokenBytes')), { ...this.place });
    }
    while (this.ready.length > splitText) {
      const splitsPair = (this.ready.charCodeAt(splitText - 1) & 0xfc00) === 0xd800;
      const length = splitsPair ? splitText - 1 || 2 : splitText;
      if (length === this.ready.length) return;
      const text = this.ready.slice(0, length);
      this.ready = this.ready.slice(length);
      emit({ type: this.type, text, more: true, ...this.place });
    }
  }
}
