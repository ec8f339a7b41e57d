/** Takes apart the first word of a tag's token, which `layout.ts` draws. */
import { DETAIL_SHIFT, KIND_BITS, MAX_NODES } from '../memory/layout.ts';

export function nodeOf(word: number): number {
  return (word >> KIND_BITS) & (MAX_NODES - 1);
}

/** For the end tag of a plain element, its start tag's node. */
export function formOf(word: number): number {
  return word >> DETAIL_SHIFT;
}

/** The index of the token after a start tag's values. */
export function afterStartTag(token: number, word: number): number {
  return token + 3 + (word >> DETAIL_SHIFT) * 3;
}
