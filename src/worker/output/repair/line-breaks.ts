/** Shares out the whitespace before a tag between an element that was never closed and its parent. */
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii.ts';
import type { ParserView } from '../../xml/output.ts';

/** A search that passes more bytes or entries than this is remembered. */
export const LONG_SEARCH = 32;

/**
 * By the offset at which some whitespace ends: how far back its first two line breaks lie, or 0 for none. Unclosed elements
 * lie inside each other, as in `<a><b><c>` before a megabyte of spaces, and each would otherwise search the same stretch again.
 */
export type KnownBreaks = Map<number, [first: number, second: number]>;

/**
 * The address at which an element most likely ended, given that of the tag after it, or `Infinity` if no whitespace
 * needs to be shared out. In `<a>1⏎  <b>` it is the line break: `a` keeps "1", and its parent gets the indentation.
 * Content that `isLaidOut` begins with whitespace, and so ends with some too: it keeps the first line break of several.
 */
export function findCut(
  { heap: { bytes }, window }: ParserView,
  known: KnownBreaks,
  address: number,
  isLaidOut?: boolean,
): number {
  const offset = window.offsetOf(address);
  let [first, second] = known.get(offset) ?? [0, 0];
  if (!known.has(offset)) {
    let at = address - 1;
    for (; isSpace(bytes[at]); at--) {
      if (bytes[at] !== CARRIAGE_RETURN && (bytes[at] !== LINE_FEED || bytes[at - 1] === CARRIAGE_RETURN)) continue;
      second = first;
      first = address - at;
    }
    if (address - at > LONG_SEARCH) known.set(offset, [first, second]);
  }
  return first ? address - ((isLaidOut && second) || first) : Infinity;
}
