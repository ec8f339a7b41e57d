/** Writes the tokens that `../../memory/layout.ts` draws. A `put…` of a whole token returns the address after it. */
import {
  ATTRIBUTE,
  DETAIL_SHIFT,
  END,
  END_WORDS,
  KIND_BITS,
  MAX_NODES,
  OPEN_ELEMENTS,
  RING_MASK,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_WORDS,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
  TOKEN_VALUES,
} from '../../memory/layout';

/** The address of the span of a start tag's value. */
export function valueAt(token: i32, index: i32): i32 {
  return token + (TOKEN_VALUES + index * SPAN_WORDS) * 4;
}

export function afterStartTag(token: i32): i32 {
  return valueAt(token, load<i32>(token) >> DETAIL_SHIFT);
}

/** The address of the two words that the ring has for the open element at this depth. */
export function ringEntry(depth: i32): i32 {
  return OPEN_ELEMENTS + (depth & RING_MASK) * 8;
}

export function putOpen(depth: i32, element: i32, token: i32): void {
  store<i32>(ringEntry(depth), element);
  store<i32>(ringEntry(depth), token, 4);
}

export function putSpan(token: i32, kind: i32, start: i32, end: i32): i32 {
  store<i32>(token, kind);
  store<i32>(token, start, TOKEN_START * 4);
  store<i32>(token, end, TOKEN_END * 4);
  return token + TEXT_WORDS * 4;
}

export function putValue(token: i32, index: i32, start: i32, end: i32): void {
  const span = valueAt(token, index);
  store<i32>(span, start);
  store<i32>(span, end, SPAN_END * 4);
  store<i32>(span, ATTRIBUTE, SPAN_ESCAPING * 4);
}

/** After its values. `isWhole` says that it is all of a plain element. */
export function putStartTag(token: i32, kind: i32, node: i32, count: i32, start: i32, isWhole: bool): i32 {
  const next = valueAt(token, count);
  store<i32>(token, (count << DETAIL_SHIFT) | (node << KIND_BITS) | kind);
  store<i32>(token, start, TOKEN_START * 4);
  store<i32>(token, isWhole ? next >> 2 : 0, TOKEN_LINK * 4);
  return next;
}

/** `startToken` is 0 unless the element is plain. */
export function putEndTag(token: i32, node: i32, start: i32, startToken: i32): i32 {
  let opener = 0;
  if (startToken) {
    opener = (load<i32>(startToken) >> KIND_BITS) & (MAX_NODES - 1);
    store<i32>(startToken, (token >> 2) + END_WORDS, TOKEN_LINK * 4);
  }
  store<i32>(token, (opener << DETAIL_SHIFT) | (node << KIND_BITS) | END);
  store<i32>(token, start, TOKEN_START * 4);
  return token + END_WORDS * 4;
}
