/** Trims a span, and writes it as a JSON string or as a cell. What is rare is left to `output/tables`, by returning 0. */
import {
  AMPERSAND,
  APOSTROPHE,
  AT_SIGN,
  COMMA,
  EQUALS,
  FULL_STOP,
  HASH,
  HYPHEN,
  PLUS,
  QUOTE,
  SEMICOLON,
  SPACE,
  ZERO,
} from '../../../memory/ascii';
import {
  AS_CELL,
  AS_QUOTED_JSON,
  COLLAPSES,
  CSV_DELIMITER,
  CSV_GUARDS,
  CSV_ONE_COLUMN,
  ROW_OUT_END,
  TRIMS_END,
  TRIMS_START,
} from '../../../memory/row-layout';
import { copyText, ESCAPED, IN_QUOTES } from '../copy-text';
import { byteAt, inSet, splat } from '../vectors';

export let trimmedStart: i32 = 0;
export let trimmedEnd: i32 = 0;

/** False if a character reference may stand for whitespace that matters, or inner whitespace is to be collapsed. */
export function trim(start: i32, end: i32, trims: i32): bool {
  let first = start;
  let last = end;
  while (first < end && byteAt(first) <= SPACE) first++;
  trimmedStart = first === end || trims & TRIMS_START ? first : start;
  if (trims & TRIMS_END) while (last > first && byteAt(last - 1) <= SPACE) last--;
  trimmedEnd = last;
  if (first === end) return true;
  // Of the references, only those to characters end in a digit or in a letter up to "d".
  if (isCharacterReference(first) || (byteAt(last - 1) === SEMICOLON && byteAt(last - 2) <= 0x64)) return false;
  for (let at = first; trims & COLLAPSES && at < last; at++) {
    const byte = byteAt(at);
    if (byte < SPACE || (byte === SPACE && byteAt(at + 1) === SPACE) || isCharacterReference(at)) return false;
  }
  return true;
}

/** Writes a text that needs no decoding, escape or guard, as most do. 0 for any other, and if there is no room. */
export function writeVerbatim(start: i32, end: i32, style: i32, out: i32): i32 {
  const length = end - start;
  let delimiter = QUOTE;
  let quotes = style;
  if (style >= AS_CELL) {
    const first = byteAt(start);
    if (<u32>((first | 0x20) - 0x61) >= 26) if (<u32>(first - ZERO) > 9) return 0;
    delimiter = load<i32>(CSV_DELIMITER);
    if (!delimiter) return 0;
    if (!length) return 0;
    quotes = 0;
  }
  const to = out + quotes;
  store<u16>(out, QUOTE | (QUOTE << 8));
  const delimiters = splat(delimiter);
  let usual = ctz(inline.always(copyPair(start, to, delimiters)));
  if (usual < length) {
    if (usual < 32) return 0;
    if (to + length > load<i32>(ROW_OUT_END)) return 0;
    for (let done = 32; usual === done && done < length; done += 32)
      usual += ctz(inline.always(copyPair(start + done, to + done, delimiters)));
    if (usual < length) return 0;
  }
  store<u16>(to + length, QUOTE | (QUOTE << 8));
  return to + length + quotes;
}

/** Copies two vectors, and gives a bit for each byte that may not stay as it is. */
function copyPair(from: i32, to: i32, delimiters: v128): i32 {
  const one = v128.load(from);
  const other = v128.load(from, 16);
  v128.store(to, one);
  v128.store(to, other, 16);
  const escaped = v128.load(ESCAPED);
  return (
    i8x16.bitmask(v128.or(inSet(one, escaped), i8x16.eq(one, delimiters))) |
    (i8x16.bitmask(v128.or(inSet(other, escaped), i8x16.eq(other, delimiters))) << 16)
  );
}

export function writeText(from: i32, to: i32, escaping: i32, trims: i32, style: i32, out: i32): i32 {
  let start = from;
  let end = to;
  if (trims) {
    if (!trim(from, to, trims)) return 0;
    start = trimmedStart;
    end = trimmedEnd;
  }
  let inside = style;
  if (style === AS_CELL) {
    if (!load<i32>(CSV_DELIMITER)) return 0;
    const after = copyText(start, end, escaping, AS_CELL, out);
    if (after > out) return guard(out, after);
    if (after && !load<i32>(CSV_ONE_COLUMN)) return after;
    inside = IN_QUOTES;
  }
  const quotes = quotesOf(style);
  store<u16>(out, QUOTE | (QUOTE << 8));
  let after = copyText(start, end, escaping, inside, out + quotes);
  if (style === AS_CELL) after = guard(out + 1, after);
  if (!after) return 0;
  store<u16>(after, QUOTE | (QUOTE << 8));
  return after + quotes;
}

/** Writes a short decimal such as `-51.507` as a cell, with a comma for its point. A number needs no guard. */
export function writeDecimalComma(start: i32, end: i32, out: i32): i32 {
  const delimiter = load<i32>(CSV_DELIMITER);
  if (!delimiter) return 0;
  let isQuoted = false;
  let to = out;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at) === FULL_STOP ? COMMA : byteAt(at);
    if (byte === delimiter) isQuoted = true;
    store<u8>(to++, byte);
  }
  if (!isQuoted) return to;
  memory.copy(out + 1, out, to - out);
  store<u8>(out, QUOTE);
  store<u8>(to + 1, QUOTE);
  return to + 2;
}

function quotesOf(style: i32): i32 {
  return style === AS_QUOTED_JSON ? 2 : 1;
}

function isCharacterReference(at: i32): bool {
  return load<u16>(at) === (AMPERSAND | (HASH << 8));
}

/** Puts an apostrophe before a cell that needs one, and returns its end, or 0 if that takes a closer look. */
function guard(start: i32, end: i32): i32 {
  let at = start;
  while (at < end && byteAt(at) <= SPACE) at++;
  if (at === end || !load<i32>(CSV_GUARDS)) return end;
  const first = byteAt(at);
  if (first >= 0x80) {
    // How the wider spaces and the full-width signs begin in UTF-8, as little-endian integers.
    const two = <i32>load<u16>(at);
    const isSpace = two === 0xa0c2 || two === 0x9ae1 || (two & 0xfeff) === 0x80e2 || two === 0xbbef;
    return isSpace || two === 0xbcef || (two === 0x80e3 && byteAt(at + 2) === 0x80) ? 0 : end;
  }
  if (first === HYPHEN || first === PLUS) {
    // Digits after the sign, with single full stops between them, are a number.
    let wasDigit = false;
    while (++at < end) {
      const isDigit = <u32>(byteAt(at) - ZERO) <= 9;
      if (!isDigit && !(wasDigit && byteAt(at) === FULL_STOP)) return 0;
      wasDigit = isDigit;
    }
    return wasDigit ? end : 0;
  }
  if (first !== EQUALS && first !== AT_SIGN) return end;
  if (load<i32>(CSV_DELIMITER) === APOSTROPHE) return 0;
  memory.copy(start + 1, start, end - start);
  store<u8>(start, APOSTROPHE);
  return end + 1;
}
