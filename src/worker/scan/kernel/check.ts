/** Checks UTF-8 and XML's legal characters. */
import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB } from '../../memory/ascii';
import { byteAt, equal, splat } from './vectors';

export function check(from: i32, to: i32, xml11: bool): i32 {
  let at = from;
  // The first character is taken alone, so that looking back from a block never judges what lies before `from`.
  while (at < to && at - from < 3) {
    const length = allowedLength(at, to, xml11);
    if (!length) return at;
    at += length;
  }
  const vectorStart = at;
  let wasWide = true;
  for (; at + 64 <= to; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let suspect = v128.or(v128.or(controls(a), controls(b)), v128.or(controls(c), controls(d)));
    const isWide = i8x16.bitmask(v128.or(v128.or(a, b), v128.or(c, d))) !== 0;
    if (isWide || wasWide) {
      for (let block = at; block < at + 64; block += 16) suspect = v128.or(suspect, inline.always(badSequences(block)));
    }
    if (xml11) {
      for (let block = at; block < at + 64; block += 16) suspect = v128.or(suspect, specialInXml11(block));
    }
    if (v128.any_true(suspect)) break;
    wasWide = byteAt(at + 63) >= 0x80;
  }
  // The last character before the block may be unfinished, so it is looked at again.
  if (at > vectorStart) {
    do at--;
    while ((byteAt(at) & 0xc0) === 0x80);
  }
  while (at < to) {
    const length = allowedLength(at, to, xml11);
    if (!length) break;
    at += length;
  }
  return at;
}

/** Lifts tab, line feed and carriage return to the printable range. An index past 15 looks up zero. */
// biome-ignore format: a table
const LIFTS: usize = memory.data<i8>([0, 0, 0, 0, 0, 0, 0, 0, 0, <i8>SPACE, <i8>SPACE, 0, 0, <i8>SPACE, 0, 0], 16);

/** Non-zero in lanes below the space, other than tab, line feed and carriage return. */
function controls(block: v128): v128 {
  return i8x16.sub_sat_u(splat(SPACE), v128.or(block, i8x16.swizzle(v128.load(LIFTS), block)));
}

// The ways in which a byte and the one before it can be wrong together.
const TOO_SHORT: i8 = 1;
const TOO_LONG: i8 = 2;
const OVERLONG_3: i8 = 4;
const TOO_LARGE: i8 = 8;
const SURROGATE: i8 = 16;
const OVERLONG_2: i8 = 32;
/** An overlong four-byte sequence after F0, or too large a one after F5 and up. */
const BAD_80: i8 = 64;
/** Wrong only if no lead two or three bytes back calls for it. */
const TWO_TAILS: i8 = -128;
const ANY_LOW: i8 = TOO_SHORT | TOO_LONG | TWO_TAILS;
const PAST_F4: i8 = ANY_LOW | TOO_LARGE | BAD_80;
const ANY_TAIL: i8 = TOO_LONG | OVERLONG_2 | TWO_TAILS;
// biome-ignore format: a table
const BY_LEAD_HIGH: usize = memory.data<i8>([
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
  TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | BAD_80,
], 16);
// biome-ignore format: a table
const BY_LEAD_LOW: usize = memory.data<i8>([
  ANY_LOW | OVERLONG_2 | OVERLONG_3 | BAD_80, ANY_LOW | OVERLONG_2, ANY_LOW, ANY_LOW, ANY_LOW | TOO_LARGE,
  PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4 | SURROGATE, PAST_F4, PAST_F4,
], 16);
// biome-ignore format: a table
const BY_NEXT_HIGH: usize = memory.data<i8>([
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  ANY_TAIL | OVERLONG_3 | BAD_80, ANY_TAIL | OVERLONG_3 | TOO_LARGE,
  ANY_TAIL | SURROGATE | TOO_LARGE, ANY_TAIL | SURROGATE | TOO_LARGE,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
], 16);

/**
 * Non-zero where UTF-8 is broken, or ends U+FFFE or U+FFFF. Three nibbles each look up the faults that they could be
 * part of, and a fault is real where all three agree (Keiser and Lemire, "Validating UTF-8 in less than one instruction
 * per byte").
 */
function badSequences(at: i32): v128 {
  const block = v128.load(at);
  const back1 = v128.load(at - 1);
  const back2 = v128.load(at - 2);
  const nibble = splat(0x0f);
  const faults = v128.and(
    v128.and(
      i8x16.swizzle(v128.load(BY_LEAD_HIGH), v128.and(i16x8.shr_u(back1, 4), nibble)),
      i8x16.swizzle(v128.load(BY_LEAD_LOW), v128.and(back1, nibble)),
    ),
    i8x16.swizzle(v128.load(BY_NEXT_HIGH), v128.and(i16x8.shr_u(block, 4), nibble)),
  );
  const thirdOrFourth = v128.or(
    i8x16.sub_sat_u(back2, splat(0xe0 - 0x80)),
    i8x16.sub_sat_u(v128.load(at - 3), splat(0xf0 - 0x80)),
  );
  const nonCharacter = v128.and(
    v128.and(equal(back2, 0xef), equal(back1, 0xbf)),
    equal(v128.or(block, splat(1)), 0xbf),
  );
  return v128.or(v128.xor(faults, v128.and(thirdOrFourth, splat(0x80))), nonCharacter);
}

/** Lanes that end U+007F to U+009F, or U+2028. */
function specialInXml11(at: i32): v128 {
  const block = v128.load(at);
  const back1 = v128.load(at - 1);
  const restricted = v128.and(equal(back1, 0xc2), i8x16.lt_s(block, splat(0xa0)));
  const separator = v128.and(v128.and(equal(v128.load(at - 2), 0xe2), equal(back1, 0x80)), equal(block, 0xa8));
  return v128.or(equal(block, 0x7f), v128.or(restricted, separator));
}

/** The bytes of the character at `at`, or 0 if `Scanner.check` must stop at it. */
function allowedLength(at: i32, to: i32, xml11: bool): i32 {
  const lead = byteAt(at);
  if (lead < SPACE) return i32(lead === TAB || lead === LINE_FEED || lead === CARRIAGE_RETURN);
  if (lead < 0x80) return i32(lead !== 0x7f || !xml11);
  const length = clz(~(lead << 24));
  if (length < 2 || length > 4 || at + length > to) return 0;
  let code = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const tail = byteAt(at + index);
    if ((tail & 0xc0) !== 0x80) return 0;
    code = (code << 6) | (tail & 0x3f);
  }
  if (code < (length === 2 ? 0x80 : length === 3 ? 0x800 : 0x10000) || !isLegal(code)) return 0;
  return xml11 && (code < 0xa0 || code === 0x2028) ? 0 : length;
}

/** XML 1.0's Char. */
export function isLegal(code: i32): bool {
  if (code < SPACE) return code === TAB || code === LINE_FEED || code === CARRIAGE_RETURN;
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code < 0x110000);
}
