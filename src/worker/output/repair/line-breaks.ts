/** Shares out the whitespace before a tag between an element that was never closed and its parent. */
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii.ts';
import type { ParserView } from '../../xml/output.ts';

/** A search that passes more bytes or entries than this is remembered. */
export const LONG_SEARCH = 32;

export class LineBreaks {
  private readonly view: ParserView;
  /**
   * By the offset at which some whitespace ends: how far back its first two line breaks lie. Unclosed elements lie inside
   * each other, as in `<a><b><c>` before a megabyte of spaces, and each would otherwise search the same stretch again.
   */
  private readonly known: Map<number, [first: number, second: number]> = new Map();

  constructor(view: ParserView) {
    this.view = view;
  }

  forget(): void {
    if (this.known.size) this.known.clear();
  }

  /**
   * The address at which an element most likely ended, given that of the tag after it, or `Infinity` if no whitespace
   * needs to be shared out. In `<a>1⏎  <b>` it is the line break: `a` keeps "1", and its parent gets the indentation.
   * Content that `isLaidOut` begins with whitespace, and so ends with some too: it keeps the first line break of several.
   */
  findCut(address: number, isLaidOut: boolean): number {
    const [first, second] = this.findBreaks(address);
    const distance = (isLaidOut && second) || first;
    return distance ? address - distance : Infinity;
  }

  /** How far before this address the first two line breaks of the whitespace there lie, or 0 for none. */
  private findBreaks(address: number): [first: number, second: number] {
    const { bytes } = this.view.heap;
    const offset = this.view.window.offsetOf(address);
    const known = this.known.get(offset);
    if (known) return known;
    let first = 0;
    let second = 0;
    let at = address - 1;
    for (; isSpace(bytes[at]); at--) {
      if (bytes[at] !== CARRIAGE_RETURN && (bytes[at] !== LINE_FEED || bytes[at - 1] === CARRIAGE_RETURN)) continue;
      second = first;
      first = address - at;
    }
    if (address - at > LONG_SEARCH) this.known.set(offset, [first, second]);
    return [first, second];
  }
}
