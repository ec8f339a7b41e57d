/** Decides the usual tests in paths. A comparison that may have missed its aim is left to the host, which warns of it. */

import { SPACE } from '../../../memory/ascii';
import {
  ALL_TRIMS,
  ANY_TERM,
  CONTAINS,
  DATE_TERM,
  EQUAL,
  EXISTS_TERM,
  LESS,
  NOT_TERM,
  NUMBER_TERM,
  TERM_BYTES,
  UNDECIDED,
} from '../../../memory/row-layout';
import { byteAt } from '../vectors';
import { compareRaw, holdsForNumber, holdsForText, mayContain, readText, textEnd, textStart } from './compare';
import { parseDecimal, parseIsoDate } from './parse';

/** Goes through a list until a term has the outcome `decisive`, and returns that, or else its opposite, or `UNDECIDED`. */
export function evaluateTerms(terms: i32, block: i32, decisive: i32): i32 {
  for (let term = terms; load<i32>(term); term += TERM_BYTES) {
    const outcome = inline.always(evaluateTerm(term, block));
    if (outcome === decisive || outcome === UNDECIDED) return outcome;
  }
  return decisive ^ 1;
}

function evaluateTerm(term: i32, block: i32): i32 {
  const kind = load<i32>(term);
  const slot = block + load<i32>(term, 4);
  const operand = load<i32>(term, 8);
  if (kind <= NOT_TERM) {
    const outcome = evaluateTerms(operand, block, i32(kind === ANY_TERM));
    return kind === NOT_TERM && outcome !== UNDECIDED ? outcome ^ 1 : outcome;
  }
  if (kind === EXISTS_TERM) return i32(load<i32>(slot) !== 0);
  const flags = load<i32>(operand);
  if (flags === CONTAINS && !mayContain(slot, operand)) return 0;
  // An empty slot reads as an empty text.
  if (!readText(slot, kind === NUMBER_TERM ? ALL_TRIMS : 0, 0)) return UNDECIDED;
  if (kind === NUMBER_TERM) return parseDecimal(textStart, textEnd) ? i32(holdsForNumber(operand)) : UNDECIDED;
  const holds = holdsForText(operand);
  if (kind === DATE_TERM) {
    const literal = load<i32>(operand, 4);
    const isMorePrecise =
      !holds && flags === (LESS | EQUAL) && compareRaw(textStart, textStart + load<i32>(literal), literal);
    return isMorePrecise || !parseIsoDate(textStart, textEnd) ? UNDECIDED : i32(holds);
  }
  const isPadded = textEnd > textStart && (byteAt(textStart) <= SPACE || byteAt(textEnd - 1) <= SPACE);
  return flags === EQUAL && !holds && isPadded ? UNDECIDED : i32(holds);
}
