/** Writes a filled row by its template. `memory/row-layout.ts` draws both. */

import { BACKSLASH, FULL_STOP, HYPHEN, ZERO } from '../../../memory/ascii';
import { LITERAL, SPAN_WORDS } from '../../../memory/layout';
import {
  ALL_TRIMS,
  AS_CELL,
  AS_IS,
  AS_WORD,
  BOOLEAN_PART,
  CSV_DECIMAL_COMMA,
  CSV_DELIMITER,
  DATE_PART,
  DAY_PART,
  ITEMS_PART,
  JOINED_PART,
  MOST_GROWTH,
  NUMBER_PART,
  PART_ABSENT,
  PART_BEFORE,
  PART_BETWEEN,
  PART_BYTES,
  PART_CALLBACK,
  PART_CLOSE,
  PART_ITEM,
  PART_OPEN,
  PART_SLOT,
  PART_STYLE,
  PART_WORD,
  ROW_OUT,
  ROW_OUT_END,
  ROW_SCRATCH,
  ROW_SPANS,
  SLOT_TRIMS,
  TEXT_PART,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { callBack } from '../host';
import { byteAt, equal, firstLanes } from '../vectors';
import { DAY_LENGTH, lastDigit, leadingZeros, packDay, parseDecimal, parsed, parseValue, spellDate } from './parse';
import { trim, trimmedEnd, trimmedStart, writeDecimalComma, writeText, writeVerbatim } from './text';

/** Smaller numbers than this many zeros after the point are written with an exponent. */
const MOST_LEADING_ZEROS = 5;

/** False if the row is for the general path, or there is no room for it. */
export function writeParts(parts: i32, block: i32): bool {
  let out = load<i32>(ROW_OUT);
  for (let part = parts; ; part += PART_BYTES) {
    if (out > load<i32>(ROW_OUT_END)) return false;
    out = inline.always(writeLiteral(load<i32>(part, PART_BEFORE), out));
    const kind = load<i32>(part);
    if (!kind) break;
    const slot = block + load<i32>(part, PART_SLOT);
    const start = load<i32>(slot);
    if (!start) {
      if (!load<i32>(part, PART_ABSENT)) return false;
      out = inline.always(writeLiteral(load<i32>(part, PART_ABSENT), out));
      continue;
    }
    if (kind === ITEMS_PART) {
      let literal = load<i32>(part, PART_OPEN);
      for (let item = start; item; item = load<i32>(item)) {
        store<i32>(ROW_OUT, inline.always(writeLiteral(literal, out)));
        if (!writeParts(load<i32>(part, PART_ITEM), item)) return false;
        out = load<i32>(ROW_OUT);
        literal = load<i32>(part, PART_BETWEEN);
      }
      out = inline.always(writeLiteral(load<i32>(part, PART_CLOSE), out));
      continue;
    }
    // A text that needs no trimming is the usual case.
    if ((kind | (load<i32>(slot, SLOT_TRIMS * 4) << 8)) === TEXT_PART) {
      const after = inline.always(writeUsualText(part, start, load<i32>(slot, 4), load<i32>(slot, 8), out));
      if (after) {
        out = after;
        continue;
      }
    }
    out = kind === JOINED_PART ? writeJoined(part, start, out) : writeValue(part, slot, out);
    if (!out) return false;
  }
  store<i32>(ROW_OUT, out);
  return true;
}

/** The end, or 0 if the text has to be decoded, escaped or guarded, or there is no room. */
function writeUsualText(part: i32, start: i32, end: i32, escaping: i32, out: i32): i32 {
  const style = load<i32>(part, PART_STYLE);
  if (style !== AS_WORD) return inline.always(writeVerbatim(start, end, style, out));
  const span = load<i32>(ROW_SPANS);
  store<i32>(span, start);
  store<i32>(span, end, 4);
  store<i32>(span, escaping, 8);
  store<i32>(ROW_SPANS, span + SPAN_WORDS * 4);
  store<i32>(out, load<i32>(part, PART_WORD));
  return out + 4;
}

/** Any single value. Returns the end, or 0. */
function writeValue(part: i32, slot: i32, out: i32): i32 {
  const kind = load<i32>(part);
  const style = load<i32>(part, PART_STYLE);
  const escaping = load<i32>(slot, 8);
  const trims = kind === TEXT_PART ? load<i32>(slot, SLOT_TRIMS * 4) : ALL_TRIMS;
  let start = load<i32>(slot);
  let end = load<i32>(slot, 4);
  if (style !== AS_WORD && out + (end - start) * MOST_GROWTH > load<i32>(ROW_OUT_END)) return 0;
  let after = 0;
  if (!trims || trim(start, end, trims)) {
    if (trims) {
      start = trimmedStart;
      end = trimmedEnd;
    }
    store<i32>(out, load<i32>(part, PART_WORD));
    if (kind === TEXT_PART) {
      if (trims) after = writeUsualText(part, start, end, escaping, out);
      if (!after)
        after =
          style === AS_IS ? copyText(start, end, escaping, AS_IS, out) : writeText(start, end, escaping, 0, style, out);
    } else if (start === end) {
      return load<i32>(part, PART_ABSENT) ? writeLiteral(load<i32>(part, PART_ABSENT), out) : 0;
    } else if (kind === NUMBER_PART) after = writeNumber(start, end, style, out);
    else if (parseValue(kind, start, end)) after = writeParsed(kind, start, style, out);
  }
  return after ? after : <i32>callBack(load<i32>(part, PART_CALLBACK), slot, out, 0);
}

function writeLiteral(literal: i32, out: i32): i32 {
  const length = load<i32>(literal);
  v128.store(out, v128.load(literal, 4));
  v128.store(out, v128.load(literal, 20), 16);
  if (length > 32) memory.copy(out, literal + 4, length);
  return out + length;
}

/** Writes a list's items one after the other, and then all of that as one cell. 0 if an item needs a backslash. */
function writeJoined(part: i32, first: i32, start: i32): i32 {
  const separator = load<i32>(part, PART_BETWEEN);
  let out = start;
  for (let item = first; item; item = load<i32>(item)) {
    if (item !== first) out = writeLiteral(separator, out);
    store<i32>(ROW_OUT, out);
    if (!writeParts(load<i32>(part, PART_ITEM), item)) return 0;
    for (; out < load<i32>(ROW_OUT); out++)
      if (byteAt(out) === BACKSLASH || byteAt(out) === byteAt(separator + 4)) return 0;
  }
  const cell = out + 16;
  if (cell + (out - start) * MOST_GROWTH > load<i32>(ROW_OUT_END)) return 0;
  const length = writeText(start, out, LITERAL, 0, AS_CELL, cell) - cell;
  if (length < 0) return 0;
  for (let done = 0; done < length; done += 16) v128.store(start + done, v128.load(cell + done));
  return start + length;
}

/** Takes a short decimal such as `-51.5070`, and writes it as JavaScript would. 0 for any other number. */
function writeNumber(start: i32, end: i32, style: i32, out: i32): i32 {
  if (!inline.always(parseDecimal(start, end))) return 0;
  if (style === AS_WORD) {
    store<f64>(out, parsed, 4);
    return out + 12;
  }
  const first = start + i32(byteAt(start) === HYPHEN);
  const last = lastDigit;
  const hasLeadingZero = byteAt(first) === ZERO && last > first + 1 && byteAt(first + 1) !== FULL_STOP;
  if (hasLeadingZero || (parsed && leadingZeros > MOST_LEADING_ZEROS)) return 0;
  const from = parsed ? start : first;
  if (style >= AS_CELL && load<i32>(CSV_DECIMAL_COMMA))
    return style === AS_CELL ? writeDecimalComma(from, last, out) : 0;
  // A short decimal fits one vector, and needs no guard. Only a delimiter among its bytes would call for quotes.
  const block = v128.load(from);
  const delimiter = load<i32>(CSV_DELIMITER);
  if (style === AS_CELL && (!delimiter || i8x16.bitmask(equal(block, delimiter)) & firstLanes(last - from))) return 0;
  v128.store(out, block);
  return out + last - from;
}

/** For the boolean, date or day that has just been read from `start`. For words, the part's own is at `out` already. */
function writeParsed(kind: i32, start: i32, style: i32, out: i32): i32 {
  if (style === AS_WORD) {
    store<f64>(out, kind === DAY_PART ? packDay(start) : parsed, 4);
    // The word for true is the one after that for false.
    if (kind === BOOLEAN_PART) store<i32>(out, load<i32>(out) + <i32>parsed);
    return out + (kind === BOOLEAN_PART ? 4 : 12);
  }
  const from = kind === DAY_PART ? start : ROW_SCRATCH;
  let to = from + DAY_LENGTH;
  if (kind === DATE_PART) to = spellDate(from);
  if (kind === BOOLEAN_PART) {
    // "true" and "false" as little-endian integers.
    store<u64>(from, parsed ? 0x65757274 : 0x65736c6166);
    to = from + (parsed ? 4 : 5);
  }
  if (style === AS_IS || (kind === BOOLEAN_PART && style !== AS_CELL)) return copyText(from, to, LITERAL, AS_IS, out);
  return writeText(from, to, LITERAL, 0, style, out);
}
