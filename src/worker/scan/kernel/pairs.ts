/** Spares recover mode a look at each token of a run that has nothing new. */
import {
  BLANK,
  DETAIL_SHIFT,
  END,
  END_WORDS,
  KIND_BITS,
  KIND_MASK,
  MAX_NODES,
  SPAN_WORDS,
  START,
  TEXT,
  TEXT_WORDS,
  TOKEN_VALUES,
} from '../../memory/layout';
import { entryOfPair, PAIR_SLOTS, slotOfPair } from '../../memory/pair-layout';

export function countKnown(from: i32, to: i32, pairs: i32): i32 {
  let parents = pairs + PAIR_SLOTS * 4;
  let parent = 0;
  let named = 0;
  for (let token = from << 2; token < to << 2; ) {
    const word = load<i32>(token);
    const kind = word & KIND_MASK;
    if (kind === BLANK) {
      token += TEXT_WORDS * 4;
    } else if (kind === END) {
      token += END_WORDS * 4;
      parents -= 4;
      parent = load<i32>(parents);
    } else {
      let node = 0;
      if (kind === TEXT) {
        token += TEXT_WORDS * 4;
      } else {
        node = (word >> KIND_BITS) & (MAX_NODES - 1);
        token += (TOKEN_VALUES + (word >> DETAIL_SHIFT) * SPAN_WORDS) * 4;
      }
      if (parent) {
        const entry = load<i32>(pairs + slotOfPair(parent, node) * 4);
        if ((entry & ~1) !== entryOfPair(parent, node)) return -1;
        named += entry & 1;
      }
      if (kind === START) {
        store<i32>(parents, parent);
        parents += 4;
        parent = node;
      }
    }
  }
  return named;
}
