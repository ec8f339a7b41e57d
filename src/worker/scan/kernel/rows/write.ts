/** Writes a filled row by its template. `memory/row-layout.ts` draws both. */
import { FULL_STOP, HYPHEN, ZERO } from '../../../memory/ascii';
import { SPAN_WORDS } from '../../../memory/layout';
import {
  AS_CELL,
  AS_IS,
  AS_WORD,
  CSV_DECIMAL_COMMA,
  DROPS_BLANK,
  ITEMS_PART,
  MAX_EXACT_DIGITS,
  MOST_GROWTH,
  NUMBER_PART,
  PART_BYTES,
  ROW_OUT,
  ROW_OUT_END,
  ROW_SPANS,
  SLOT_TRIMS,
  TEXT_PART,
  TRIMS_END,
  TRIMS_START,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { writeValue } from '../host';
import { byteAt } from '../vectors';
import { trim, trimmedEnd, trimmedStart, writeDecimalComma, writePlainText, writeText } from './text';

/** Smaller numbers than this many zeros after the point are written with an exponent. */
const MOST_LEADING_ZEROS = 5;

/** False if the row is for the general path, or there is no room for it. */
export function writeParts(parts: i32, block: i32): bool {
  let out = load<i32>(ROW_OUT);
  for (let part = parts; ; part += PART_BYTES) {
    if (out > load<i32>(ROW_OUT_END)) return false;
    out = inline.always(writeLiteral(load<i32>(part, 4), out));
    const kind = load<i32>(part);
    if (!kind) break;
    const slot = block + load<i32>(part, 8);
    let isAbsent = !load<i32>(slot);
    if (!isAbsent && kind === ITEMS_PART) {
      let literal = load<i32>(part, 20);
      for (let item = load<i32>(slot); item; item = load<i32>(item)) {
        store<i32>(ROW_OUT, inline.always(writeLiteral(literal, out)));
        if (!writeParts(load<i32>(part, 16), item)) return false;
        out = load<i32>(ROW_OUT);
        literal = load<i32>(part, 24);
      }
      out = writeLiteral(load<i32>(part, 28), out);
    } else if (!isAbsent) {
      let start = load<i32>(slot);
      let end = load<i32>(slot, 4);
      const escaping = load<i32>(slot, 8);
      const trims = kind === TEXT_PART ? load<i32>(slot, SLOT_TRIMS * 4) : DROPS_BLANK | TRIMS_START | TRIMS_END;
      const style = load<i32>(part, 16);
      if (style !== AS_WORD && out + (end - start) * MOST_GROWTH > load<i32>(ROW_OUT_END)) return false;
      let after = 0;
      if (!trims || trim(start, end, trims)) {
        if (trims) {
          start = trimmedStart;
          end = trimmedEnd;
        }
        store<i32>(out, load<i32>(part, 20));
        if (kind !== TEXT_PART) {
          isAbsent = start === end;
          if (kind === NUMBER_PART) after = writeNumber(start, end, style, out);
        } else if (style === AS_WORD) {
          const span = load<i32>(ROW_SPANS);
          store<i32>(span, start);
          store<i32>(span, end, 4);
          store<i32>(span, escaping, 8);
          store<i32>(ROW_SPANS, span + SPAN_WORDS * 4);
          after = out + 4;
        } else {
          after = inline.always(writePlainText(start, end, style, out));
          if (!after) after = writeText(start, end, escaping, 0, style, out);
        }
      }
      if (!isAbsent) out = after ? after : writeValue(load<i32>(part, 24), slot, out);
      if (!out) return false;
    }
    if (isAbsent) {
      if (!load<i32>(part, 12)) return false;
      out = inline.always(writeLiteral(load<i32>(part, 12), out));
    }
  }
  store<i32>(ROW_OUT, out);
  return true;
}

function writeLiteral(literal: i32, out: i32): i32 {
  const length = load<i32>(literal);
  v128.store(out, v128.load(literal, 4));
  for (let done = 16; done < length; done += 16) v128.store(out + done, v128.load(literal + done, 4));
  return out + length;
}

/** Takes a short decimal such as `-51.5070`, and writes it as JavaScript would. 0 for any other number. */
function writeNumber(start: i32, end: i32, style: i32, out: i32): i32 {
  const first = start + i32(byteAt(start) === HYPHEN);
  if (first === end || end - first > MAX_EXACT_DIGITS) return 0;
  let digits: f64 = 0;
  let divisor: f64 = 0;
  let zeros = 0;
  // After the last digit that is not a trailing zero of the fraction.
  let last = first;
  for (let at = first; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (<u32>digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
      zeros += i32(!digits);
      if (digit || !divisor) last = at + 1;
    } else if (digit === FULL_STOP - ZERO && !divisor && at > first) {
      divisor = 1;
    } else {
      return 0;
    }
  }
  if (style === AS_WORD) {
    store<f64>(out, (first > start ? -digits : digits) / (divisor ? divisor : 1), 4);
    return out + 12;
  }
  const hasLeadingZero = byteAt(first) === ZERO && last > first + 1 && byteAt(first + 1) !== FULL_STOP;
  if (hasLeadingZero || (digits && zeros > MOST_LEADING_ZEROS)) return 0;
  const from = digits ? start : first;
  if (style === AS_CELL && load<i32>(CSV_DECIMAL_COMMA)) return writeDecimalComma(from, last, out);
  return style === AS_CELL ? writeText(from, last, 0, 0, style, out) : copyText(from, last, 0, AS_IS, out);
}
