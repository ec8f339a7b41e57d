/** Takes apart the tokens that `../memory/layout.ts` draws. `word` is a token's first word, and `token` its index. */
import { DETAIL_SHIFT, KIND_BITS, KIND_MASK, MAX_NODES, SPAN_WORDS, TOKEN_VALUES } from '../memory/layout.ts';

export function kindOf(word: number): number {
  return word & KIND_MASK;
}

export function nodeOf(word: number): number {
  return (word >> KIND_BITS) & (MAX_NODES - 1);
}

/** For the end tag of a plain element, its start tag's node. */
export function openerOf(word: number): number {
  return word >> DETAIL_SHIFT;
}

/** For a text, how its span is escaped. */
export function escapingOfText(word: number): number {
  return word >> DETAIL_SHIFT;
}

/** The index of the token after a start tag's values. */
export function afterStartTag(token: number, word: number): number {
  return token + TOKEN_VALUES + (word >> DETAIL_SHIFT) * SPAN_WORDS;
}
