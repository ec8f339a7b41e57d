/** Decodes a span, for the string pools and for tables alike. `../../memory/decode-span.ts` is its twin. */
import { AMPERSAND, BACKSLASH, CARRIAGE_RETURN, LINE_FEED, QUOTE, SPACE, TAB } from '../../memory/ascii';
import { ATTRIBUTE, CONTENT, SECTION } from '../../memory/layout';
import { AS_CELL, AS_IS, AS_JSON, AS_QUOTED_JSON, CSV_DELIMITER } from '../../memory/row-layout';
import { readReference } from './references';
import { byteAt, equal, inSet } from './vectors';

/** A style of `copyText` alone: the inside of a quoted cell. */
export const IN_QUOTES = 5;

// Tables for `inSet`. The 1 in the first lane keeps a NUL from matching.
/** What decoding may change in content, and in a value. */
// biome-ignore format: a table
const IN_CONTENT: usize = memory.data<u8>([1, 0, 0, 0, 0, 0, <u8>AMPERSAND, 0, 0, 0, 0, 0, 0, <u8>CARRIAGE_RETURN, 0, 0], 16);
// biome-ignore format: a table
const IN_VALUE: usize = memory.data<u8>([1, 0, 0, 0, 0, 0, <u8>AMPERSAND, 0, 0, <u8>TAB, <u8>LINE_FEED, 0, 0, <u8>CARRIAGE_RETURN, 0, 0], 16);
/** Those, and what JSON or a cell may have to escape. */
// biome-ignore format: a table
export const ESCAPED: usize = memory.data<u8>([1, 0, <u8>QUOTE, 0, 0, 0, <u8>AMPERSAND, 0, 0, <u8>TAB, <u8>LINE_FEED, 0, <u8>BACKSLASH, <u8>CARRIAGE_RETURN, 0, 0], 16);

export function changedBytes(escaping: i32): v128 {
  return v128.load(escaping === ATTRIBUTE ? IN_VALUE : IN_CONTENT);
}

/** Decodes a span and escapes it for a style. For `AS_CELL`, returns 0 if the cell needs quotes. */
export function copyText(start: i32, end: i32, escaping: i32, style: i32, out: i32): i32 {
  const isJson = style <= AS_QUOTED_JSON;
  // No checked byte is 0xff.
  const delimiter = style === AS_CELL ? load<i32>(CSV_DELIMITER) : style === AS_IS ? 0xff : QUOTE;
  const stops = style < AS_IS ? v128.load(ESCAPED) : changedBytes(escaping);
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

function writeUtf8(code: i32, to: i32): i32 {
  const tails = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(to, (0xff80 >> tails) | (code >> (6 * tails)));
  for (let index = 1; index <= tails; index++) store<u8>(to + index, 0x80 | ((code >> (6 * (tails - index))) & 0x3f));
  return to + tails + 1;
}
