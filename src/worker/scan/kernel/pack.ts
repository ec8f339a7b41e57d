/** Decodes spans into the string pools of a batch, which `src/common/wire/batch.ts` describes. */
import { IN_ASCII, IN_LONG, IN_WIDE, LONGEST_SHORT_STRING } from '../../../common/wire/string-sizes';
import { AMPERSAND, BACKSLASH, CARRIAGE_RETURN, COMMA, LINE_FEED, QUOTE, SPACE, TAB } from '../../memory/ascii';
import {
  ATTRIBUTE,
  CONTENT,
  POOLS,
  SECTION,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_REQUESTS,
  SPAN_WORDS,
  UNRESTRICTED,
} from '../../memory/layout';
import { readReference } from './references';
import { byteAt, firstLanes, inSet } from './vectors';

export function pack(count: i32, longFrom: i32): void {
  let shortEnd = load<i32>(POOLS);
  let asciiEnd = load<i32>(POOLS + 4);
  let wideEnd = load<i32>(POOLS + 8);
  let longEnd = load<i32>(POOLS + 12);
  for (let index = 0; index < count; index++) {
    const start = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS);
    const end = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS + SPAN_END * 4);
    const escaping = load<i32>(index * SPAN_WORDS * 4, SPAN_REQUESTS + SPAN_ESCAPING * 4);
    let size = end - start;
    const block = v128.load(start);
    if (size <= LONGEST_SHORT_STRING && !(inline.always(notAsWritten(block, escaping)) & firstLanes(size))) {
      v128.store(shortEnd, block);
      shortEnd += size;
    } else if (size >= longFrom || escaping === UNRESTRICTED) {
      size = inline.always(decode(start, end, escaping, longEnd, false)) - longEnd;
      longEnd += size;
      size += IN_LONG;
    } else {
      store<u16>(asciiEnd, COMMA | (QUOTE << 8));
      const itemEnd = inline.always(decode(start, end, escaping, asciiEnd + 2, true)) + 1;
      store<u8>(itemEnd - 1, QUOTE);
      if (sawWide) {
        for (let at = asciiEnd; at < itemEnd; at += 16) v128.store(wideEnd + at - asciiEnd, v128.load(at));
        wideEnd += itemEnd - asciiEnd;
        size = IN_WIDE;
      } else {
        asciiEnd = itemEnd;
        size = IN_ASCII;
      }
    }
    store<i32>(index * 4, size, SPAN_REQUESTS);
  }
  store<i32>(POOLS, shortEnd);
  store<i32>(POOLS + 4, asciiEnd);
  store<i32>(POOLS + 8, wideEnd);
  store<i32>(POOLS + 12, longEnd);
}

export function copySpans(from: i32, count: i32, to: i32): i32 {
  let bytes = 0;
  for (let at = 0; at < count * 12; at += 12) {
    store<u64>(to + at, load<u64>(from + at));
    store<i32>(to + at, load<i32>(from + at, 8), 8);
    bytes += load<i32>(from + at, 4) - load<i32>(from + at);
  }
  return bytes;
}

/** Whether the last string decoded holds anything but ASCII. */
let sawWide: i32 = 0;

/** The lanes that keep a string out of the short pool. */
function notAsWritten(block: v128, escaping: i32): i32 {
  return i8x16.bitmask(v128.or(block, inSet(block, changedBytes(escaping))));
}

/** The bytes that decoding may change, as a table for `inSet`. The 1 in the first lane keeps a NUL from matching. */
function changedBytes(escaping: i32): v128 {
  return select<v128>(
    i8x16(1, 0, 0, 0, 0, 0, <i8>AMPERSAND, 0, 0, <i8>TAB, <i8>LINE_FEED, 0, 0, <i8>CARRIAGE_RETURN, 0, 0),
    i8x16(1, 0, 0, 0, 0, 0, <i8>AMPERSAND, 0, 0, 0, 0, 0, 0, <i8>CARRIAGE_RETURN, 0, 0),
    escaping === ATTRIBUTE,
  );
}

/** Copies a block at a time up to the next byte that needs a look, and returns the end of what it wrote. */
function decode(start: i32, end: i32, escaping: i32, target: i32, asJson: bool): i32 {
  // JSON also needs an escape for a quote, a backslash, a tab and a line feed.
  const stops = asJson
    ? i8x16(
        1,
        0,
        <i8>QUOTE,
        0,
        0,
        0,
        <i8>AMPERSAND,
        0,
        0,
        <i8>TAB,
        <i8>LINE_FEED,
        0,
        <i8>BACKSLASH,
        <i8>CARRIAGE_RETURN,
        0,
        0,
      )
    : changedBytes(escaping);
  let from = start;
  let to = target;
  let wide = 0;
  while (from < end) {
    const block = v128.load(from);
    v128.store(to, block);
    const found = i8x16.bitmask(inSet(block, stops));
    if (!found && end - from >= 16) {
      if (asJson) wide |= i8x16.bitmask(block);
      from += 16;
      to += 16;
      continue;
    }
    const unchanged = min(ctz(found), end - from);
    if (asJson) wide |= i8x16.bitmask(block) & firstLanes(unchanged);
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
      wide = 1;
      to = writeUtf8(code, to);
    } else if (asJson && (code < SPACE || code === QUOTE || code === BACKSLASH)) {
      const letter = code === LINE_FEED ? 0x6e : code === TAB ? 0x74 : code === CARRIAGE_RETURN ? 0x72 : code;
      store<u16>(to, BACKSLASH | (letter << 8));
      to += 2;
    } else {
      store<u8>(to++, code);
    }
  }
  sawWide = wide;
  return to;
}

export function writeUtf8(code: i32, to: i32): i32 {
  const tails = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(to, (0xff80 >> tails) | (code >> (6 * tails)));
  for (let index = 1; index <= tails; index++) store<u8>(to + index, 0x80 | ((code >> (6 * (tails - index))) & 0x3f));
  return to + tails + 1;
}
