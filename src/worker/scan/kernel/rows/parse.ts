/** Reads the usual spellings of numbers, booleans and dates. Any other is for `common/values`, which has the rules. */

import { FULL_STOP, HYPHEN, PLUS, SPACE, ZERO } from '../../../memory/ascii';
import { BOOLEAN_PART, CONVERTED_PART, MAX_EXACT_DIGITS, NUMBER_PART } from '../../../memory/row-layout';
import { byteAt } from '../vectors';

/** The last value that was read. A date is its milliseconds. */
export let parsed: f64 = 0;
/** Of the last number: the address after its last digit that is not a trailing zero of the fraction, and its leading zeros. */
export let lastDigit: i32 = 0;
export let leadingZeros: i32 = 0;

const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
export const DAY_LENGTH = 10;
const LONGEST_DATE = 40;
const DAY_MILLISECONDS: i64 = 86400000;
/** From 1 March of the year 0, on which a cycle of 400 years begins, to 1970. */
const DAYS_TO_1970 = 719468;
const DAYS_OF_CYCLE = 146097;

/** For a text that has been trimmed. False if it is for the host. */
export function parseValue(kind: i32, start: i32, end: i32): bool {
  if (kind === NUMBER_PART) return parseDecimal(start, end);
  if (kind === BOOLEAN_PART) return parseBoolean(start, end);
  return kind !== CONVERTED_PART && parseIsoDate(start, end);
}

/** A short decimal such as `-51.5070`. */
export function parseDecimal(start: i32, end: i32): bool {
  const first = start + i32(byteAt(start) === HYPHEN);
  if (first >= end || end - first > MAX_EXACT_DIGITS) return false;
  let digits: f64 = 0;
  let divisor: f64 = 0;
  let zeros = 0;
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
      return false;
    }
  }
  parsed = (first > start ? -digits : digits) / (divisor ? divisor : 1);
  lastDigit = last;
  leadingZeros = zeros;
  return true;
}

function parseBoolean(start: i32, end: i32): bool {
  // "true" and "fals" as little-endian integers, in any letter case.
  const word = load<i32>(start) | 0x20202020;
  const isTrue = end - start === 1 ? byteAt(start) === ZERO + 1 : end - start === 4 && word === 0x65757274;
  parsed = isTrue ? 1 : 0;
  if (end - start === 1) return isTrue || byteAt(start) === ZERO;
  return isTrue || (end - start === 5 && word === 0x736c6166 && (byteAt(start + 4) | 0x20) === 0x65);
}

/** `2024-03-09`, then perhaps `T10:30:00.5` or ` 10:30`, then perhaps `Z`, `+01:00` or ` -0700`. */
export function parseIsoDate(start: i32, end: i32): bool {
  if (end - start < DAY_LENGTH || end - start > LONGEST_DATE) return false;
  if (byteAt(start + 4) !== HYPHEN || byteAt(start + 7) !== HYPHEN) return false;
  const year = twoDigits(start) * 100 + twoDigits(start + 2);
  const month = twoDigits(start + 5);
  const day = twoDigits(start + 8);
  // A zone could move the first and the last year out of four digits.
  if (year < 1 || year > 9998 || month < 1 || month > 12 || day < 1) return false;
  const days = inline.always(daysSince1970(year, month, day));
  if (day > 28 && days >= daysSince1970(year, month + 1, 1)) return false;

  let at = start + DAY_LENGTH;
  let time = 0;
  if (end - at >= 6 && (byteAt(at) === LETTER_T || byteAt(at) === SPACE) && byteAt(at + 3) === COLON) {
    time = minutesAt(at + 1, at + 4) * 60000;
    if (time < 0) return false;
    at += 6;
    if (end - at >= 3 && byteAt(at) === COLON) {
      if (twoDigits(at + 1) > 59) return false;
      time += twoDigits(at + 1) * 1000;
      at += 3;
      if (end - at >= 2 && byteAt(at) === FULL_STOP && isDigit(at + 1)) {
        for (let unit = 100; ++at < end && isDigit(at); unit /= 10) time += (byteAt(at) - ZERO) * unit;
      }
    }
  }
  if (at < end && byteAt(at) === SPACE) at++;
  if (at < end && !(end - at === 1 && byteAt(at) === LETTER_Z)) {
    const sign = byteAt(at);
    const isOffset = (sign === PLUS || sign === HYPHEN) && end - at === (byteAt(at + 3) === COLON ? 6 : 5);
    const ahead = isOffset ? minutesAt(at + 1, end - 2) * 60000 : -1;
    if (ahead < 0) return false;
    time += sign === PLUS ? -ahead : ahead;
  }
  parsed = <f64>(<i64>days * DAY_MILLISECONDS + time);
  return true;
}

/** The number `yyyyMMdd` for a date that has been read. */
export function packDay(start: i32): f64 {
  return twoDigits(start) * 1000000 + twoDigits(start + 2) * 10000 + twoDigits(start + 5) * 100 + twoDigits(start + 8);
}

/** Writes the last date as `toISOString` does, and returns the end. */
export function spellDate(out: i32): i32 {
  const total = <i64>parsed + <i64>DAYS_TO_1970 * DAY_MILLISECONDS;
  const days = <i32>(total / DAY_MILLISECONDS) - DAYS_TO_1970;
  const time = <i32>(total % DAY_MILLISECONDS);
  // A guess from the mean length of a month, which is at most one too high.
  let months = <i32>((<i64>(days + DAYS_TO_1970 + 2) * 4800) / DAYS_OF_CYCLE) + 2;
  if (daysSince1970(months / 12, (months % 12) + 1, 1) > days) months--;
  const year = months / 12;
  const month = (months % 12) + 1;
  let to = putDigits(year, 4, HYPHEN, out);
  to = putDigits(month, 2, HYPHEN, to);
  to = putDigits(days - daysSince1970(year, month, 0), 2, LETTER_T, to);
  to = putDigits(time / 3600000, 2, COLON, to);
  to = putDigits((time / 60000) % 60, 2, COLON, to);
  to = putDigits((time / 1000) % 60, 2, FULL_STOP, to);
  return putDigits(time % 1000, 3, LETTER_Z, to);
}

function putDigits(value: u32, count: i32, following: i32, out: i32): i32 {
  let rest = value;
  for (let at = out + count - 1; at >= out; at--, rest /= 10) store<u8>(at, ZERO + (rest % 10));
  store<u8>(out + count, following);
  return out + count + 1;
}

/** Years are counted from March here, so that a leap day is the last of its year. `month` may be 13. */
function daysSince1970(year: i32, month: i32, day: i32): i32 {
  const years = year - i32(month < 3);
  const months = month < 3 ? month + 9 : month - 3;
  return years * 365 + years / 4 - years / 100 + years / 400 + (months * 153 + 2) / 5 + day - 1 - DAYS_TO_1970;
}

/** The minutes of a time of day, or -1. */
function minutesAt(hour: i32, minute: i32): i32 {
  return twoDigits(hour) < 24 && twoDigits(minute) < 60 ? twoDigits(hour) * 60 + twoDigits(minute) : -1;
}

/** More than any year, if they are not digits. */
function twoDigits(at: i32): i32 {
  return isDigit(at) && isDigit(at + 1) ? (byteAt(at) - ZERO) * 10 + byteAt(at + 1) - ZERO : 10000;
}

function isDigit(at: i32): bool {
  return <u32>(byteAt(at) - ZERO) <= 9;
}
