/** Finds where texts, values and whitespace end. Checked bytes hold no NUL, so one placed at the limit ends every loop. */
import {
  AMPERSAND,
  APOSTROPHE,
  CARRIAGE_RETURN,
  GREATER_THAN,
  LESS_THAN,
  LINE_FEED,
  QUOTE,
  SPACE,
  TAB,
} from '../../memory/ascii';
import { readReference } from './references';
import { byteAt, equal, inSet } from './vectors';

// Tables for `inSet`.
/** The NUL, a reference, a tag, and the end of `]]>`. */
// biome-ignore format: a table
const TEXT_STOPS: usize = memory.data<u8>([0, 0, 0, 0, 0, 0, <u8>AMPERSAND, 0, 0, 0, 0, 0, <u8>LESS_THAN, 0, <u8>GREATER_THAN, 0], 16);
/** The NUL, either quote, a reference, and the `<` that a value may not hold. */
// biome-ignore format: a table
const VALUE_STOPS: usize = memory.data<u8>([0, 0, <u8>QUOTE, 0, 0, 0, <u8>AMPERSAND, <u8>APOSTROPHE, 0, 0, 0, 0, <u8>LESS_THAN, 0, 0, 0], 16);
// biome-ignore format: a table
const SPACES: usize = memory.data<u8>([<u8>SPACE, 0, 0, 0, 0, 0, 0, 0, 0, <u8>TAB, <u8>LINE_FEED, 0, 0, <u8>CARRIAGE_RETURN, 0, 0], 16);

/** The next `<` or `>`, a reference that may be wrong or need a DTD, or the limit. */
export function findTextStop(from: i32): i32 {
  let at = from;
  while (true) {
    const found = i8x16.bitmask(inSet(v128.load(at), v128.load(TEXT_STOPS)));
    if (!found) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (byteAt(at) !== AMPERSAND) return at;
    const reference = inline.always(readReference(at));
    if (!reference) return at;
    at += reference & 15;
  }
}

/** The closing quote, or whatever stands in the way of it. */
export function findValueEnd(from: i32, quote: i32): i32 {
  let at = from;
  while (true) {
    const found = i8x16.bitmask(inSet(v128.load(at), v128.load(VALUE_STOPS)));
    if (!found) {
      at += 16;
      continue;
    }
    at += ctz(found);
    const byte = byteAt(at);
    if (byte === quote) return at;
    const length =
      byte === AMPERSAND ? inline.always(readReference(at)) & 15 : i32(byte === QUOTE || byte === APOSTROPHE);
    if (!length) return at;
    at += length;
  }
}

/** The first of two such bytes in a row, or the limit. */
export function findPair(from: i32, byte: i32): i32 {
  let at = from;
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(v128.or(v128.and(equal(block, byte), equal(v128.load(at, 1), byte)), equal(block, 0)));
    if (found) return at + ctz(found);
    at += 16;
  }
}

export function skipSpace(from: i32): i32 {
  let at = from;
  while (true) {
    const others = i8x16.bitmask(inSet(v128.load(at), v128.load(SPACES))) ^ 0xffff;
    if (others) return at + ctz(others);
    at += 16;
  }
}
