/** The start of a value's JSON, in bounded time and stack however large or deep the value is. */
import { shorten } from '../common/format.ts';

const LONGEST_TEXT: number = 30_000;
/** `JSON.stringify` calls itself for each level, and overflows the stack on a tree that the parser reads with ease. */
const MOST_LEVELS: number = 64;

/** What is left out is written as `…`. */
export function abridgedJson(root: unknown): { text: string; isWhole: boolean } {
  const levels = new Map<unknown, number>();
  let length = 0;
  let isTooDeep = false;
  function abridge(this: unknown, _key: string, value: unknown): unknown {
    const level = (levels.get(this) ?? 0) + 1;
    // A line is at least as long as its indentation, so whatever is dropped here lies beyond the cut.
    length += level;
    if (length > 2 * LONGEST_TEXT) return undefined;
    if (typeof value !== 'object' || value === null) return value;
    levels.set(value, level);
    isTooDeep ||= level > MOST_LEVELS;
    return level > MOST_LEVELS ? '…' : value;
  }
  const text = JSON.stringify(root, abridge, 2);
  return { text: shorten(text, LONGEST_TEXT), isWhole: !isTooDeep && text.length <= LONGEST_TEXT };
}
