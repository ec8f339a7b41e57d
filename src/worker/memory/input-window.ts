/** The part of the document that is in the heap, and the places of the addresses in it. */

import type { Place } from '../../common/model/events.ts';
import type { PlaceBase } from '../../common/wire/batch.ts';
import { CARRIAGE_RETURN, LINE_FEED } from './ascii.ts';
import { type Heap, Region } from './heap.ts';
import { PLACE_COLUMN, PLACE_LINES, PLACE_WORDS, SINGLE_PLACE } from './layout.ts';
import { locate } from './locate.ts';

/** Characters shown on each side of a fault. */
const EXCERPT_REACH = 40;
/** Bytes kept behind the position, and wanted ahead of a fault, to show that many characters. The samples of a stored index begin as far back. */
export const CONTEXT_BYTES: number = (EXCERPT_REACH + 2) * 4;

/** While bytes are kept, a place is noted this often, so that no count of lines has to cross them all. */
const ORIGIN_SPACING: number = 256 * 1024;

/** The part of a scanner that the window needs. */
export interface LineCounter {
  readonly heap: Heap;
  /**
   * For `count` place requests in rising order, writes the line ends since `from`, and the characters since the last
   * line end or else since `from`.
   */
  locate(from: number, requests: number, count: number): void;
}

export const FIRST_PLACE: Place = { line: 1, column: 1, offset: 0 };

export class InputWindow {
  /** Everything before this address has been read. */
  position: number;
  end: number;
  /** Nothing follows `end`. */
  isFinal = false;
  /** Set once an XML 1.1 document has used one of its further line ends, until the next `restart`. */
  hasXml11LineEnds = false;
  /** The offset from which bytes stay in the window even once they have been read. */
  keptFrom = Infinity;
  private readonly scanner: LineCounter;
  private readonly heap: Heap;
  private readonly region: Region;
  /** The document's offset less the address, for any byte in the window. */
  private shift: number;
  /** The length of the documents before this one. */
  earlierBytes = 0;
  /** Known places to count from, in rising order. The first is the earliest that can still be asked for. */
  private origins: Place[] = [FIRST_PLACE];
  /** The last place that was asked for. */
  private latest: Place = FIRST_PLACE;
  /** The last place that lay before the one asked for before it. An output that steps back once tends to do so again. */
  private steppedBack: Place = FIRST_PLACE;

  constructor(scanner: LineCounter) {
    this.scanner = scanner;
    this.heap = scanner.heap;
    this.region = new Region(this.heap, 512 * 1024);
    this.position = this.end = this.region.start;
    this.shift = -this.region.start;
    // Counting lines looks one byte back.
    this.heap.bytes[this.position - 1] = 0;
  }

  get unread(): number {
    return this.end - this.position;
  }

  /** Empties the window for another document, whose places count from its own start. */
  beginDocument(): void {
    this.earlierBytes = this.offsetOf(this.end);
    this.position = this.end = this.region.start;
    this.shift = -this.region.start;
    this.origins = [FIRST_PLACE];
    this.latest = this.steppedBack = FIRST_PLACE;
    this.isFinal = this.hasXml11LineEnds = false;
    this.heap.bytes[this.position - 1] = 0;
  }

  /** Drops what has been read and adds a chunk. All addresses change. */
  append(chunk: Uint8Array): void {
    const { region } = this;
    const first = Math.min(this.position, this.keptFrom - this.offsetOf(0));
    if (first + this.shift !== this.origins[0].offset) this.origins = [this.placeOf(first)];
    const sinceOrigin = this.position + this.shift - (this.origins.at(-1) as Place).offset;
    if (sinceOrigin > ORIGIN_SPACING) this.origins.push(this.placeOf(this.position));
    const dropped = Math.max(0, first - CONTEXT_BYTES - region.start);
    const kept = this.end - region.start - dropped;
    if (dropped) this.heap.bytes.copyWithin(region.start, region.start + dropped, this.end);
    region.reserve(kept + chunk.length, kept);
    const moved = region.start + kept - this.end;
    this.heap.bytes.set(chunk, region.start + kept);
    this.position += moved;
    this.end += moved + chunk.length;
    this.shift -= moved;
  }

  /** Counts on from the position, past a mark that takes no column. No earlier place can be asked for after this. */
  restart(markBytes: number): void {
    const place = this.placeOf(this.position);
    this.position += markBytes;
    this.latest = { ...place, offset: place.offset + markBytes };
    this.origins = [this.latest];
    this.hasXml11LineEnds = false;
  }

  /** Takes the last `length` bytes to lie at this place, and reads on from there. `CONTEXT_BYTES` must come before them. */
  jump(length: number, place: Place): void {
    this.position = this.end - length;
    this.shift = place.offset - this.position;
    this.latest = place;
    this.origins = [place];
    this.isFinal = false;
  }

  /** Whether this is an address in the window, and not elsewhere in the heap. */
  holds(address: number): boolean {
    return address >= this.region.start && address <= this.end;
  }

  /** Cheap, unlike a whole place. It counts on through many documents, where a place's offset starts afresh. */
  offsetOf(address: number): number {
    return address + this.shift + this.earlierBytes;
  }

  /** Up to `length` bytes, from as far before a place as the window always keeps. Valid until the next `append`. */
  bytesAround({ offset }: Place, length: number): Uint8Array {
    const start = Math.max(0, offset - CONTEXT_BYTES) - this.shift;
    return this.heap.bytes.subarray(Math.max(start, this.region.start), Math.min(this.end, start + length));
  }

  /** Costs the distance from the last place asked for, or from the nearest origin if that is less. */
  placeOf(address: number): Place {
    this.heap.words[SINGLE_PLACE >> 2] = address;
    this.locate(SINGLE_PLACE, 1);
    return this.latest;
  }

  /** Answers place requests, which are in rising order, and gives what the answers count from. */
  locate(requests: number, count: number): PlaceBase {
    const { words } = this.heap;
    const offset = words[requests >> 2] + this.shift;
    let from = this.latest;
    const isBack = offset < from.offset;
    if (isBack || offset - from.offset > ORIGIN_SPACING) {
      const origin = this.origins.filter((each) => each.offset <= offset).pop() ?? this.origins[0];
      if (isBack || origin.offset > from.offset) from = origin;
      if (this.steppedBack.offset > from.offset && this.steppedBack.offset <= offset) from = this.steppedBack;
    }
    if (this.hasXml11LineEnds) locate(this.heap, from.offset - this.shift, requests, count, true);
    else this.scanner.locate(from.offset - this.shift, requests, count);
    const last = (requests >> 2) + (count - 1) * PLACE_WORDS;
    const lines = words[last + PLACE_LINES];
    const column = (lines ? 1 : from.column) + words[last + PLACE_COLUMN];
    this.latest = { line: from.line + lines, column, offset: words[last] + this.shift };
    if (isBack) this.steppedBack = this.latest;
    return { count, line: from.line, column: from.column, shift: this.shift };
  }

  /** Whether more input would lengthen the excerpt. */
  isExcerptCutShort(place: Place): boolean {
    const at = place.offset - this.shift;
    if (!place.line || this.isFinal || at < this.region.start || at + CONTEXT_BYTES <= this.end) return false;
    return !this.heap.bytes.subarray(at, this.end).some((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
  }

  /** The line around a place with a caret under it, or nothing if the place has left the window. */
  excerpt(place: Place): string {
    const at = place.offset - this.shift;
    if (!place.line || at < this.region.start) return '';
    const before = this.lines(Math.max(this.region.start, at - CONTEXT_BYTES), at).pop() as string[];
    const [after] = this.lines(at, Math.min(this.end, at + CONTEXT_BYTES));
    const left = before.length > EXCERPT_REACH ? ['…', ...before.slice(-EXCERPT_REACH)] : before;
    const right = after.length > EXCERPT_REACH ? [...after.slice(0, EXCERPT_REACH), '…'] : after;
    return `${left.join('')}${right.join('')}\n${' '.repeat(left.length)}^`;
  }

  /** Each line as its characters, with those that would disturb a terminal or the caret replaced. */
  private lines(start: number, end: number): string[][] {
    const text = new TextDecoder().decode(this.heap.bytes.subarray(start, end));
    return text.split(/[\r\n]/).map((line) => [...line.replace(/\t/g, ' ').replace(/\p{Cc}/gu, '\ufffd')]);
  }
}
