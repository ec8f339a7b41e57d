/** Takes apart the tokens that `../memory/layout.ts` draws. `word` is a token's first word, and `token` its index. */
import {
  DETAIL_SHIFT,
  KIND_BITS,
  KIND_MASK,
  MAX_NODES,
  SPAN_WORDS,
  TEXT_WORDS,
  TOKEN_START,
  TOKEN_VALUES,
} from '../memory/layout.ts';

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

/** The address in the window at which a text is written. That of a substitute is counted back from its end tag. */
export function placeOfText(words: Int32Array, token: number): number {
  const referenceLength = nodeOf(words[token]);
  return referenceLength ? words[token + TEXT_WORDS + TOKEN_START] - referenceLength : words[token + TOKEN_START];
}

/** The index of the token after a start tag's values. */
export function afterStartTag(token: number, word: number): number {
  return token + TOKEN_VALUES + (word >> DETAIL_SHIFT) * SPAN_WORDS;
}
