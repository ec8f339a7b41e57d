/** Turns the tokens of a run into the words and spans of events. `EventOutput.run` is the general path. */
import { END_EVENT, OPERATION_BITS, START_EVENT, TEXT_EVENT } from '../../../common/wire/event-words';
import { AMPERSAND, HASH, SEMICOLON, SPACE } from '../../memory/ascii';
import {
  BLANK,
  DETAIL_SHIFT,
  DROPS_BLANK,
  EMPTY,
  END,
  END_WORDS,
  KIND_BITS,
  KIND_MASK,
  MAX_NODES,
  PACKED_SPANS_END,
  PACKED_WORDS_END,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_WORDS,
  START,
  TEXT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_START,
  TOKEN_VALUES,
  TRIMS_END,
  TRIMS_START,
} from '../../memory/layout';
import { byteAt } from './vectors';

export function packEvents(from: i32, to: i32, words: i32, spans: i32, whitespace: i32, longest: i32): i32 {
  let token = from << 2;
  let nextWord = words << 2;
  let nextSpan = spans << 2;
  while (token < to << 2) {
    const word = load<i32>(token);
    const kind = word & KIND_MASK;
    const detail = word >> DETAIL_SHIFT;
    if (kind === END) {
      store<i32>(nextWord, END_EVENT | idOf(detail));
      token += END_WORDS * 4;
    } else if (kind > BLANK) {
      const id = idOf((word >> KIND_BITS) & (MAX_NODES - 1));
      store<i32>(nextWord, START_EVENT | id);
      store<i32>(nextWord, END_EVENT | id, 4);
      nextWord += i32(kind === EMPTY) * 4;
      token += TOKEN_VALUES * 4;
      for (let left = detail; left; left--) {
        v128.store(nextSpan, v128.load(token));
        nextSpan += SPAN_WORDS * 4;
        token += SPAN_WORDS * 4;
      }
    } else {
      let start = load<i32>(token, TOKEN_START * 4);
      let end = load<i32>(token, TOKEN_END * 4);
      if (whitespace >= DROPS_BLANK || (whitespace && kind === BLANK)) {
        let first = kind === BLANK ? end : start;
        while (first < end && byteAt(first) <= SPACE) first++;
        if (first === end) {
          token += TEXT_WORDS * 4;
          continue;
        }
        // A reference at either end may stand for more whitespace.
        if (load<u16>(first) === (AMPERSAND | (HASH << 8))) break;
        if (whitespace >= TRIMS_START) start = first;
        if (whitespace >= TRIMS_END) {
          while (byteAt(end - 1) <= SPACE) end--;
          if (byteAt(end - 1) === SEMICOLON) break;
        }
      }
      if (load<i32>(token, TOKEN_END * 4) - start > longest) break;
      store<i32>(nextWord, TEXT_EVENT);
      store<i32>(nextSpan, start);
      store<i32>(nextSpan, end, SPAN_END * 4);
      store<i32>(nextSpan, detail, SPAN_ESCAPING * 4);
      nextSpan += SPAN_WORDS * 4;
      token += TEXT_WORDS * 4;
    }
    nextWord += 4;
  }
  store<i32>(PACKED_WORDS_END, nextWord >> 2);
  store<i32>(PACKED_SPANS_END, nextSpan >> 2);
  return token >> 2;
}

export function areBlanksLayout(from: i32, to: i32): bool {
  let last = END;
  for (let token = from << 2; token < to << 2; ) {
    const word = load<i32>(token);
    const kind = word & KIND_MASK;
    token +=
      (kind === END ? END_WORDS : kind <= BLANK ? TEXT_WORDS : TOKEN_VALUES + (word >> DETAIL_SHIFT) * SPAN_WORDS) * 4;
    const isWholeContent = last === START && (load<i32>(token) & KIND_MASK) === END;
    if (kind === (isWholeContent ? BLANK : TEXT)) return false;
    last = kind;
  }
  return true;
}

/** As `idOfNode`, and in its place in a word. */
function idOf(node: i32): i32 {
  return (2 * node - 1) << OPERATION_BITS;
}
