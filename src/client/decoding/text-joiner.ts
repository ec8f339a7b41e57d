/** Joins the pieces of a text that crossed in several, finishes its trimming, and cuts it as `splitText` asks. */
import { limitError } from '../../common/model/errors.ts';
import type { Place, XmlEvent } from '../../common/model/events.ts';
import type { TaskSettings, Whitespace } from '../../common/model/settings.ts';
import { collapseRuns, isBlank, isSpace, trimEnd, trimStart } from '../../common/text/whitespace.ts';
import { TEXT_IS_CDATA, TEXT_PRESERVED } from '../../common/wire/event-words.ts';
import { stringMaker } from './string-maker.ts';

/** Past this many units, a text that is still growing leaves the JavaScript heap, which it could fill before its limit. */
const MOST_UNITS_IN_HEAP: number = 2 ** 24;
/** The same for the count of its pieces, each of which takes dozens of bytes however short it is. */
const MOST_PIECES_IN_HEAP: number = 2 ** 16;
/** With `splitText`, whitespace that is held back leaves the heap in parts of about this many units. */
const HELD_PART_UNITS: number = 2 ** 20;

export class TextJoiner {
  private readonly settings: TaskSettings;
  private type: 'text' | 'cdata' = 'text';
  private whitespace: Whitespace = 'keep';
  private place: Place | null = null;
  private ready = '';
  /** Whitespace that is dropped unless something else follows it. */
  private heldBack = '';
  /** Of all that whitespace, with what has left the heap. */
  private heldLength = 0;
  /** With `splitText`, the whitespace between `ready` and `heldBack`. */
  private heldParts: Uint8Array[] = [];
  /** Such whitespace and the text that followed it, last first, while it waits for `catchUp`. */
  private backlog: (Uint8Array | string)[] = [];
  private piecesInHeap = 0;
  /** What comes before `ready`, as UTF-8. Those past the first `keptParts` are whitespace that is held back. */
  private readonly parts: Uint8Array[] = [];
  private keptParts = 0;
  /** The places at which the text will be cut, and the units since the last of them. */
  private cuts: Place[] = [];
  private sinceCut = 0;
  private wasSpace = false;

  constructor(settings: TaskSettings) {
    this.settings = settings;
  }

  begin(flags: number, place: Place | null): void {
    this.type = flags & TEXT_IS_CDATA ? 'cdata' : 'text';
    this.whitespace = flags & TEXT_PRESERVED ? 'keep' : this.settings.whitespace;
    this.place = place;
    this.cuts = [];
    this.sinceCut = 0;
    this.wasSpace = false;
  }

  /** Before `add`, notes the places of the characters in a piece at which `split` will cut. */
  locate(piece: string, { line, column, offset }: Place, isAsWritten: boolean): void {
    for (let index = 0; index < piece.length; ) {
      const code = piece.codePointAt(index) as number;
      const units = code > 0xffff ? 2 : 1;
      if (!(this.wasSpace && isSpace(code))) {
        if (this.sinceCut && this.sinceCut + units > this.settings.splitText) {
          this.cuts.push({ line, column, offset });
          this.sinceCut = 0;
        }
        this.sinceCut += units;
      }
      this.wasSpace = this.whitespace === 'collapse' && isSpace(code);
      index += units;
      if (!isAsWritten) continue;
      offset += code < 0x80 ? 1 : code < 0x800 ? 2 : 2 + units;
      column = code === 0x0a ? 1 : column + 1;
      if (code === 0x0a) line++;
    }
  }

  /** In parts no longer than the limit, so that too long a run of whitespace always reaches the end of one. */
  add(piece: string, emit: (event: XmlEvent) => void): void {
    const { tokenBytes } = this.settings.limits;
    for (let from = 0; from < piece.length; from += tokenBytes)
      this.addPart(piece.slice(from, from + tokenBytes), emit);
  }

  /** Emits one part of a long run of whitespace that has turned out to be kept. False if there is none to emit. */
  catchUp(emit: (event: XmlEvent) => void): boolean {
    const part = this.backlog.pop();
    if (part === undefined) return false;
    this.ready += typeof part === 'string' ? part : decode(part);
    this.split(emit);
    return true;
  }

  end(emit: (event: XmlEvent) => void): void {
    while (this.catchUp(emit));
    const { type, place, parts } = this;
    let text = this.ready;
    for (let part = parts.pop(); part; part = parts.pop()) {
      if (parts.length < this.keptParts) text = decode(part) + text;
    }
    this.ready = this.heldBack = '';
    this.keptParts = this.heldLength = this.piecesInHeap = 0;
    if (this.heldParts.length) this.heldParts = [];
    if (text || type === 'cdata') emit(place ? { type, text, ...place } : { type, text });
  }

  private addPart(piece: string, emit: (event: XmlEvent) => void): void {
    while (this.catchUp(emit));
    const contentEnd = this.contentEnd(piece);
    if (contentEnd) {
      if (this.heldLength) this.checkLength(this.heldLength + piece.length - trimStart(piece).length);
      const content = this.heldBack + piece.slice(0, contentEnd);
      if (this.heldParts.length) this.backlog = [content, ...this.heldParts.splice(0).reverse()];
      else this.ready += this.whitespace === 'collapse' ? collapseRuns(content) : content;
      this.heldBack = '';
      this.heldLength = 0;
      this.keptParts = this.parts.length;
    }
    this.heldBack += piece.slice(contentEnd);
    this.heldLength += piece.length - contentEnd;
    if (this.settings.splitText !== Infinity) {
      this.split(emit);
      this.checkLength(this.heldLength);
      if (this.heldBack.length > HELD_PART_UNITS) this.moveHeldBack(this.heldParts);
    } else if (
      ++this.piecesInHeap > MOST_PIECES_IN_HEAP ||
      this.ready.length + this.heldBack.length > MOST_UNITS_IN_HEAP
    ) {
      this.leaveHeap();
    }
  }

  private leaveHeap(): void {
    if (this.ready) this.keptParts = this.parts.push(new TextEncoder().encode(this.ready));
    this.ready = '';
    this.piecesInHeap = 0;
    this.moveHeldBack(this.parts);
  }

  private moveHeldBack(parts: Uint8Array[]): void {
    if (this.whitespace === 'collapse') this.heldBack &&= ' ';
    else {
      parts.push(new TextEncoder().encode(this.heldBack));
      this.heldBack = '';
    }
  }

  /** How much of a piece is sure to be kept. */
  private contentEnd(piece: string): number {
    if (this.whitespace === 'trim' || this.whitespace === 'collapse') return trimEnd(piece).length;
    return this.whitespace === 'drop-blank' && !this.ready && !this.keptParts && isBlank(piece) ? 0 : piece.length;
  }

  /** Always leaves something ready, so that the last piece is known for the last. */
  private split(emit: (event: XmlEvent) => void): void {
    const { splitText } = this.settings;
    this.checkLength(Math.min(this.ready.length, splitText));
    let cuts = 0;
    while (this.ready.length > splitText) {
      const splitsPair = (this.ready.charCodeAt(splitText - 1) & 0xfc00) === 0xd800;
      const length = splitsPair ? splitText - 1 || 2 : splitText;
      if (length === this.ready.length) break;
      const text = this.ready.slice(0, length);
      this.ready = this.ready.slice(length);
      emit({ type: this.type, text, more: true, ...this.place });
      this.place &&= this.cuts[cuts++];
    }
    if (cuts) this.cuts.splice(0, cuts);
  }

  private checkLength(length: number): void {
    const { tokenBytes } = this.settings.limits;
    if (length <= tokenBytes) return;
    throw limitError('tokenBytes', tokenBytes, 'A piece of text, or a run of whitespace, is longer than', this.place);
  }
}

function decode(bytes: Uint8Array): string {
  return stringMaker(bytes, false)(0, bytes.length);
}
