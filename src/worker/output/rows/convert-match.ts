/** Converts a match's text, and takes the commonest numbers straight from their bytes. */

import type { Match } from '../../../common/paths/captures.ts';
import type { CompiledField } from '../../../common/paths/plan.ts';
import { type Conversion, convert } from '../../../common/values/convert.ts';
import { FULL_STOP, HYPHEN, ZERO } from '../../memory/ascii.ts';
import { MAX_EXACT_DIGITS } from '../../memory/row-layout.ts';
import type { ValueKeeper } from './value-keeper.ts';

export function convertMatch(field: CompiledField, match: Match, bytes: Uint8Array, keeper: ValueKeeper): Conversion {
  const takesFullStop = field.kind === 'number' && field.options.decimal !== ',';
  const value = takesFullStop ? readShortDecimal(bytes, match.start, match.end) : Number.NaN;
  return Number.isNaN(value) ? convert(field, keeper.textOf(match)) : value;
}

/** The value of a short decimal such as `-51.5074`. `NaN` for anything else. */
function readShortDecimal(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === HYPHEN;
  const first = isNegative ? start + 1 : start;
  if (first >= end || end - first > MAX_EXACT_DIGITS) return Number.NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === FULL_STOP && divisor === 0 && at > first) {
      divisor = 1;
    } else {
      return Number.NaN;
    }
  }
  return (isNegative ? -digits : digits) / (divisor || 1);
}
