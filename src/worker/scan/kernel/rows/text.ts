/** Trims a span, and writes it as a JSON string or as a cell. What is rare is left to `output/tables`, by returning 0. */
import {
  AMPERSAND,
  APOSTROPHE,
  AT_SIGN,
  BACKSLASH,
  CARRIAGE_RETURN,
  EQUALS,
  FULL_STOP,
  HASH,
  HYPHEN,
  LINE_FEED,
  PLUS,
  QUOTE,
  SEMICOLON,
  SPACE,
  TAB,
  ZERO,
} from '../../../memory/ascii';
import { ATTRIBUTE, CONTENT, SECTION } from '../../../memory/layout';
import {
  AS_CELL,
  AS_IS,
  AS_JSON,
  AS_QUOTED_JSON,
  COLLAPSES,
  CSV_DELIMITER,
  CSV_GUARDS,
  CSV_ONE_COLUMN,
  TRIMS_END,
  TRIMS_START,
} from '../../../memory/row-layout';
import { writeUtf8 } from '../pack';
import { readReference } from '../references';
import { byteAt, equal, inSet } from '../vectors';

/** A style of `copyText` alone: the inside of a quoted cell. */
const IN_QUOTES = 5;

// Tables for `inSet`. The 1 in the first lane keeps a NUL from matching.
/** What a style may have to escape, or decoding to change. */
// biome-ignore format: a table
const ESCAPED: usize = memory.data<u8>([1, 0, <u8>QUOTE, 0, 0, 0, <u8>AMPERSAND, 0, 0, <u8>TAB, <u8>LINE_FEED, 0, <u8>BACKSLASH, <u8>CARRIAGE_RETURN, 0, 0], 16);
/** The same inside a quoted cell, for content. */
// biome-ignore format: a table
const DECODED: usize = memory.data<u8>([1, 0, <u8>QUOTE, 0, 0, 0, <u8>AMPERSAND, 0, 0, 0, 0, 0, 0, <u8>CARRIAGE_RETURN, 0, 0], 16);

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

/** Writes a text that needs no decoding, escape or guard, as most do. 0 for any other, and for an empty one. */
export function writePlainText(start: i32, end: i32, style: i32, out: i32): i32 {
  let delimiter = QUOTE;
  let to = out;
  if (style === AS_CELL) {
    const first = byteAt(start);
    if (<u32>((first | 0x20) - 0x61) >= 26) if (<u32>(first - ZERO) > 9) return 0;
    delimiter = load<i32>(CSV_DELIMITER);
    if (!delimiter || start === end) return 0;
  } else {
    store<u16>(to, QUOTE | (QUOTE << 8));
    to += quotesOf(style);
  }
  for (let from = start; ; from += 16) {
    const block = v128.load(from);
    v128.store(to, block);
    const found = i8x16.bitmask(v128.or(inSet(block, v128.load(ESCAPED)), equal(block, delimiter)));
    if (end - from <= ctz(found | 0x10000)) {
      to += end - from;
      break;
    }
    if (found) return 0;
    to += 16;
  }
  if (style === AS_CELL) return to;
  store<u16>(to, QUOTE | (QUOTE << 8));
  return to + quotesOf(style);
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
    const after = inline.always(copyText(start, end, escaping, AS_CELL, out));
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

/** Decodes a span and escapes it for a style. For `AS_CELL`, returns 0 if the cell needs quotes. */
export function copyText(start: i32, end: i32, escaping: i32, style: i32, out: i32): i32 {
  const isJson = style <= AS_QUOTED_JSON;
  const delimiter = style === AS_CELL ? load<i32>(CSV_DELIMITER) : QUOTE;
  const stops = v128.load(style < AS_IS || escaping === ATTRIBUTE ? ESCAPED : DECODED);
  let from = start;
  let to = out;
  while (from < end) {
    const block = v128.load(from);
    v128.store(to, block);
    const found = i8x16.bitmask(v128.or(inSet(block, stops), equal(block, delimiter)));
    if (!found && end - from > 16) {
      from += 16;
      to += 16;
      continue;
    }
    const unchanged = min(ctz(found), end - from);
    from += unchanged;
    to += unchanged;
    if (from === end) break;

    let code = byteAt(from);
    if (code === AMPERSAND && escaping >= CONTENT) {
      const reference = inline.always(readReference(from));
      code = reference >> 4;
      from += reference & 15;
    } else {
      from++;
      if (code === CARRIAGE_RETURN && escaping >= SECTION) {
        code = LINE_FEED;
        if (from < end && byteAt(from) === LINE_FEED) from++;
      }
      if (code < SPACE && escaping === ATTRIBUTE) code = SPACE;
    }
    if (code >= 0x80) {
      to = writeUtf8(code, to);
      continue;
    }
    if (style === AS_CELL && (code === QUOTE || code === delimiter || (code < SPACE && code !== TAB))) return 0;
    if (isJson && (code < SPACE || code === QUOTE || code === BACKSLASH)) {
      store<u8>(to++, BACKSLASH);
      code = code === LINE_FEED ? 0x6e : code === TAB ? 0x74 : code === CARRIAGE_RETURN ? 0x72 : code;
    }
    if (code === QUOTE && style !== AS_JSON && style !== AS_IS) store<u8>(to++, QUOTE);
    store<u8>(to++, code);
  }
  return to;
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
