/**
 * Calls to an output, kept for later. An entry is four words, and entries lie in pages so that those which have been
 * replayed can be let go. Addresses are kept as offsets, so the window may move, but it must keep their bytes.
 *
 *     START_CALL, UNCLOSED, SPLIT │ kind            │ at │ tag   │ entries to its end, or 0 │  a span for each value follows
 *     TEXT_CALL, BLANK_CALL       │ escaping · kind │ at │ start │ end                      │
 *                                 │ COPIED · kind   │ at │ text  │                          │  for a span outside the window
 *     the others                  │ kind            │ at │ value │                          │
 */
import type { InputWindow } from '../../memory/input-window.ts';
import { SPAN_END, SPAN_ESCAPING } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';

export const TEXT_CALL = 0;
export const BLANK_CALL = 1;
/** Where a held element ends, or where the parser gave up on it. */
export const HELD_END = 2;
/** Any other call, as a function of the address. */
export const OTHER_CALL = 3;
/** The bytes expanded so far, for the entries that follow. */
export const EXPANDED = 4;
export const START_CALL = 5;
/** The start of an element whose end tag is certainly missing. */
export const UNCLOSED = 6;
/** The start of a record that is ended before another of its name, though nothing is certain. */
export const SPLIT = 7;

const KIND_BITS = 4;
const COPIED = 7;
const ENTRY_WORDS = 4;
const AT = 1;
const FIRST = 2;
const SECOND = 3;
const PAGE_ENTRIES = 4096;

type Page = { words: Int32Array; values: unknown[]; offset: number };

export class CallLog {
  length = 0;
  private readonly window: InputWindow;
  private readonly spans: Spans;
  private readonly pages: Page[] = [];
  private droppedPages = 0;

  constructor(window: InputWindow, spans: Spans) {
    this.window = window;
    this.spans = spans;
  }

  /** An entry has either a value, or a span's start and end, counted from `at`. */
  add(head: number, at: number, value?: unknown, start = 0, end = 0): void {
    const index = this.length++;
    const slot = slotOf(index);
    const offset = this.window.offsetOf(at);
    if (slot === 0) {
      const words = this.pageOf(index)?.words ?? new Int32Array(PAGE_ENTRIES * ENTRY_WORDS);
      this.pages[index / PAGE_ENTRIES - this.droppedPages] = { words, values: [], offset };
    }
    const page = this.pageOf(index);
    page.words[slot] = head;
    page.words[slot + AT] = offset - page.offset;
    page.words[slot + FIRST] = value === undefined ? start : page.values.push(value);
    page.words[slot + SECOND] = end;
  }

  addSpan(kind: number, start: number, end: number, escaping: number, at: number): void {
    if (this.window.holds(start)) this.add(kind | (escaping << KIND_BITS), at, undefined, start - at, end - at);
    else this.add(kind | (COPIED << KIND_BITS), at, this.spans.read(start, end, escaping));
  }

  /** Says where the element that starts at this entry ends, and how that is known. */
  link(index: number, kind: number, end: number): void {
    const { words } = this.pageOf(index);
    words[slotOf(index)] = kind;
    words[slotOf(index) + SECOND] = end - index;
  }

  kind(index: number): number {
    return this.word(index, 0) & ((1 << KIND_BITS) - 1);
  }

  address(index: number): number {
    return this.pageOf(index).offset + this.word(index, AT) - this.window.offsetOf(0);
  }

  value<T>(index: number): T {
    return this.pageOf(index).values[this.word(index, FIRST) - 1] as T;
  }

  /** The entry at which an element ends, or `Infinity` while it is open. */
  end(index: number): number {
    return index + (this.word(index, SECOND) || Infinity);
  }

  /** The entry after this one and, if it starts an element that was closed or is still open, after all in that. */
  skip(index: number): number {
    return this.kind(index) === START_CALL ? this.end(index) : index + 1;
  }

  /** Writes an entry's span at `heap.words[span]`. */
  restoreSpan(index: number, span: number): void {
    const escaping = this.word(index, 0) >> KIND_BITS;
    if (escaping === COPIED) {
      this.spans.setAt(span, this.value<string>(index));
      return;
    }
    const { words } = this.spans.heap;
    const at = this.address(index);
    words[span] = at + this.word(index, FIRST);
    words[span + SPAN_END] = at + this.word(index, SECOND);
    words[span + SPAN_ESCAPING] = escaping;
  }

  /** Lets go of the entries before this one, and returns the index that it then has. */
  dropBefore(index: number): number {
    const isEmpty = index === this.length;
    const count = isEmpty ? this.pages.length - 1 : Math.floor(index / PAGE_ENTRIES) - this.droppedPages;
    if (count > 0) this.droppedPages += this.pages.splice(0, count).length;
    if (!isEmpty) return index;
    this.length = this.droppedPages = 0;
    return 0;
  }

  private word(index: number, word: number): number {
    return this.pageOf(index).words[slotOf(index) + word];
  }

  private pageOf(index: number): Page {
    return this.pages[Math.floor(index / PAGE_ENTRIES) - this.droppedPages];
  }
}

function slotOf(index: number): number {
  return (index & (PAGE_ENTRIES - 1)) * ENTRY_WORDS;
}
