/** Compares a slot's text, or the last value that was parsed, with a constant. */

import { AMPERSAND, SPACE } from '../../../memory/ascii';
import {
  AS_DAYS,
  AS_IS,
  AS_PREFIX,
  COLLAPSES,
  CONTAINS,
  EQUAL,
  FOLDS_WIDE,
  GREATER,
  IGNORES_CASE,
  LESS,
  ROW_OUT,
  ROW_OUT_END,
  SLOT_TRIMS,
  UNDECIDED,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { byteAt, equal, firstLanes, splat } from '../vectors';
import { parsed } from './parse';
import { trim, trimmedEnd, trimmedStart } from './text';

/** The text that comparisons look at. */
export let textStart: i32 = 0;
export let textEnd: i32 = 0;

const LOWER_CASE = 0x20;
const CAPITAL_A = 0x41;

export function setText(start: i32, end: i32): void {
  textStart = start;
  textEnd = end;
}

/** Makes a slot's text the one to compare, decoded where the row would be written. False if it is for the host. */
export function readText(slot: i32, trims: i32, flags: i32): bool {
  let start = load<i32>(slot);
  let end = load<i32>(slot, 4);
  const allTrims = trims | load<i32>(slot, SLOT_TRIMS * 4);
  if (allTrims) {
    if (!trim(start, end, allTrims)) return false;
    start = trimmedStart;
    end = trimmedEnd;
  }
  const out = load<i32>(ROW_OUT);
  if (out + end - start > load<i32>(ROW_OUT_END)) return false;
  setText(out, copyText(start, end, load<i32>(slot, 8), AS_IS, out));
  for (let at = out; flags & IGNORES_CASE && at < textEnd; at += 16) {
    const block = v128.load(at);
    // Of the letters beyond ASCII, only the Kelvin sign and a dotted I have ASCII in their lower case. They end in these pairs.
    const next = v128.load(at + 1);
    const isKelvin = v128.and(equal(block, 0x84), equal(next, 0xaa));
    const risky = flags & FOLDS_WIDE ? block : v128.or(isKelvin, v128.and(equal(block, 0xc4), equal(next, 0xb0)));
    if (i8x16.bitmask(risky) & firstLanes(min(textEnd - at, 16))) return false;
    const isCapital = i8x16.lt_u(i8x16.sub(block, splat(CAPITAL_A)), splat(26));
    v128.store(at, v128.or(block, v128.and(isCapital, splat(LOWER_CASE))));
  }
  return true;
}

/**
 * A quick look at a slot's bytes, which rules out most texts without decoding them: false if they cannot contain the
 * comparison's operand in any letter case.
 */
export function mayContain(slot: i32, comparison: i32): bool {
  const literal = load<i32>(comparison, 4);
  const last = load<i32>(literal) - 1;
  const firstByte = byteAt(literal + 4);
  const lastByte = byteAt(literal + 4 + last);
  const end = load<i32>(slot, 4);
  // Collapsing whitespace, or an empty operand, leaves nothing to go by.
  if (last < 0 || load<i32>(slot, SLOT_TRIMS * 4) & COLLAPSES) return true;
  const bit = splat(LOWER_CASE);
  for (let at = load<i32>(slot); at < end; at += 16) {
    const block = v128.load(at);
    // Bytes beyond ASCII are negative.
    const unusual = v128.or(i8x16.lt_s(block, bit), equal(block, AMPERSAND));
    let found = i8x16.bitmask(unusual) & firstLanes(min(end - at, 16));
    if (at + last < end) {
      const firsts = equal(v128.or(block, bit), firstByte | LOWER_CASE);
      const lasts = equal(v128.or(v128.load(at + last), bit), lastByte | LOWER_CASE);
      found |= i8x16.bitmask(v128.and(firsts, lasts)) & firstLanes(min(end - last - at, 16));
    }
    if (found) return true;
  }
  return false;
}

export function holdsForText(comparison: i32): bool {
  const flags = load<i32>(comparison);
  const operand = load<i32>(comparison, 4) + 4;
  const length = load<i32>(operand - 4);
  if (flags & CONTAINS) return contains(operand, length);
  const size = textEnd - textStart;
  let order = compareBytes(textStart, operand, min(size, length));
  if (!order && !(flags & AS_DAYS)) order = flags & AS_PREFIX ? min(size - length, 0) : size - length;
  return (flags & (order < 0 ? LESS : order ? GREATER : EQUAL)) !== 0;
}

export function holdsForNumber(comparison: i32): bool {
  const operand = load<f64>(comparison, 8);
  return (load<i32>(comparison) & (parsed < operand ? LESS : parsed > operand ? GREATER : EQUAL)) !== 0;
}

/** 1 if bytes that are not decoded yet are the literal, and 0 if not. */
export function compareRaw(start: i32, end: i32, literal: i32): i32 {
  const length = load<i32>(literal);
  for (let done = 0; done < end - start; done++) {
    const byte = byteAt(start + done);
    if (byte === AMPERSAND || byte < SPACE) return UNDECIDED;
    if (done === length || byte !== byteAt(literal + 4 + done)) return 0;
  }
  return i32(end - start === length);
}

function contains(operand: i32, length: i32): bool {
  if (!length) return true;
  const lastStart = textEnd - length;
  for (let at = textStart; at <= lastStart; at += 16) {
    const firsts = equal(v128.load(at), byteAt(operand));
    const lasts = equal(v128.load(at + length - 1), byteAt(operand + length - 1));
    let found = i8x16.bitmask(v128.and(firsts, lasts)) & firstLanes(min(lastStart - at + 1, 16));
    for (; found; found &= found - 1) if (!compareBytes(at + ctz(found), operand, length)) return true;
  }
  return false;
}

/** UTF-8 sorts by code points. */
function compareBytes(one: i32, other: i32, count: i32): i32 {
  for (let done = 0; done < count; done++) {
    const difference = byteAt(one + done) - byteAt(other + done);
    if (difference) return difference;
  }
  return 0;
}
