/**
 * Cuts checked bytes into tokens. Each `scan…` function writes one token and returns the address after it, or gives
 * its reason for stopping and returns 0. Checked bytes hold no NUL, so one placed at the limit ends every loop.
 */
import {
  AMPERSAND,
  APOSTROPHE,
  CARRIAGE_RETURN,
  EQUALS,
  EXCLAMATION,
  GREATER_THAN,
  HYPHEN,
  LESS_THAN,
  QUESTION,
  QUOTE,
  RIGHT_BRACKET,
  SLASH,
  SPACE,
} from '../ascii';
import {
  ATTRIBUTE,
  BLANK,
  CDATA,
  COMMENT,
  CUT_SHORT,
  EMPTY,
  END,
  FAR_ENOUGH,
  IRREGULAR,
  KIND_BITS,
  MAX_ATTRIBUTES,
  MAX_NAME_BYTES,
  OPEN_NAMES,
  START,
  STOP_REASON,
  TEXT,
  TOKENS,
  TOKENS_END,
  TREE_FULL,
} from '../layout';
import { findNode, lastChild, measureName, nameLength, setLastChild, startsWithName } from './name-tree';
import { readReference } from './references';
import { byteAt, equal, inSet } from './vectors';

let nextToken: i32 = 0;
/** Counts open elements, to guess an end tag's name from the ring at `OPEN_NAMES`. A wrong guess only costs a look-up. */
let depth: i32 = 0;

export function scan(from: i32, farEnough: i32, limit: i32): i32 {
  const covered = byteAt(limit);
  store<u8>(limit, 0);
  store<i32>(STOP_REASON, FAR_ENOUGH);
  nextToken = TOKENS;
  let at = from;
  while (at < farEnough) {
    let next: i32;
    if (byteAt(at) !== LESS_THAN) {
      next = inline.always(scanText(at));
    } else {
      const second = byteAt(at + 1);
      if (second === SLASH) next = inline.always(scanEndTag(at));
      else if (second === EXCLAMATION) next = scanSection(at);
      else if (second === QUESTION) next = stop(IRREGULAR);
      else next = inline.always(scanStartTag(at));
    }
    if (!next) break;
    at = next;
  }
  store<i32>(TOKENS_END, nextToken);
  store<u8>(limit, covered);
  return at;
}

function scanText(start: i32): i32 {
  let at = inline.always(skipSpaceByBlocks(start));
  if (byteAt(at) === LESS_THAN) return writeSpan(BLANK, start, at);
  while (true) {
    at = inline.always(findInSet(at, i8x16(0, 0, 0, 0, 0, 0, 0x26, 0, 0, 0, 0, 0, 0x3c, 0, 0x3e, 0)));
    const byte = byteAt(at);
    if (byte === LESS_THAN) break;
    if (byte === AMPERSAND) {
      const reference = inline.always(readReference(at));
      if (!reference) break;
      at += reference & 15;
    } else if (byte === GREATER_THAN) {
      if (at - start >= 2 && byteAt(at - 1) === RIGHT_BRACKET && byteAt(at - 2) === RIGHT_BRACKET) {
        at -= 2;
        break;
      }
      at++;
    } else {
      at = holdBack(start, at);
      if (at === start) return stop(CUT_SHORT);
      break;
    }
  }
  return at === start ? stop(IRREGULAR) : writeSpan(TEXT, start, at);
}

/** What follows the limit could turn a last CR into CRLF, or last brackets into `]]>`. */
function holdBack(start: i32, limit: i32): i32 {
  if (limit > start && byteAt(limit - 1) === CARRIAGE_RETURN) return limit - 1;
  let end = limit;
  while (end > start && end > limit - 2 && byteAt(end - 1) === RIGHT_BRACKET) end--;
  return end;
}

function scanStartTag(start: i32): i32 {
  const element = inline.always(lookUp(0, start + 1));
  if (!element) return 0;
  let node = element;
  let at = start + 1 + nameLength(node);
  let value = nextToken + 8;
  while (true) {
    const afterLast = at;
    at = inline.always(skipSpace(at));
    const byte = byteAt(at);
    if (byte === GREATER_THAN) {
      store<u16>((++depth & 255) * 2, element, OPEN_NAMES);
      return writeTag(START, node, start, value, at + 1);
    }
    if (byte === SLASH) {
      return byteAt(at + 1) === GREATER_THAN ? writeTag(EMPTY, node, start, value, at + 2) : stopAt(at + 1);
    }
    if (at === afterLast || value === nextToken + 8 + MAX_ATTRIBUTES * 12) return stopAt(at);

    const guess = lastChild(node);
    if (guess && byteAt(at + nameLength(guess)) === EQUALS && inline.always(startsWithName(at, guess))) {
      node = guess;
      at += nameLength(node);
    } else {
      const child = lookUp(node, at);
      if (!child) return 0;
      setLastChild(node, child);
      node = child;
      at = skipSpace(at + nameLength(node));
      if (byteAt(at) !== EQUALS) return stopAt(at);
    }
    at = inline.always(skipSpace(at + 1));
    const quote = byteAt(at);
    if (quote !== QUOTE && quote !== APOSTROPHE) return stopAt(at);
    store<i32>(value, at + 1);
    at = inline.always(findValueEnd(at + 1, quote));
    if (byteAt(at) !== quote) return stopAt(at);
    store<i32>(value, at, 4);
    store<i32>(value, ATTRIBUTE, 8);
    value += 12;
    at++;
  }
}

/** The closing quote, or whatever stands in the way of it. */
function findValueEnd(start: i32, quote: i32): i32 {
  let at = start;
  while (true) {
    at = inline.always(findInSet(at, i8x16(0, 0, 0x22, 0, 0, 0, 0x26, 0x27, 0, 0, 0, 0, 0x3c, 0, 0, 0)));
    const byte = byteAt(at);
    if (byte === quote) return at;
    if (byte === AMPERSAND) {
      const reference = inline.always(readReference(at));
      if (!reference) return at;
      at += reference & 15;
    } else if (byte === QUOTE || byte === APOSTROPHE) {
      at++;
    } else {
      return at;
    }
  }
}

function scanEndTag(start: i32): i32 {
  let node = <i32>load<u16>((depth & 255) * 2, OPEN_NAMES);
  let at = start + 2 + nameLength(node);
  if (!node || byteAt(at) !== GREATER_THAN || !inline.always(startsWithName(start + 2, node))) {
    node = lookUp(0, start + 2);
    if (!node) return 0;
    at = skipSpace(start + 2 + nameLength(node));
    if (byteAt(at) !== GREATER_THAN) return stopAt(at);
  }
  depth--;
  return writeTag(END, node, start, nextToken + 8, at + 1);
}

/** A whole comment or CDATA section. One that the limit cuts is the careful reader's, which can pass CDATA on in pieces. */
function scanSection(start: i32): i32 {
  if (byteAt(start + 2) === HYPHEN && byteAt(start + 3) === HYPHEN) {
    const end = findPair(start + 4, HYPHEN);
    if (!byteAt(end)) return stop(CUT_SHORT);
    return byteAt(end + 2) === GREATER_THAN ? writeSpan(COMMENT, start, end + 3) : stopAt(end + 2);
  }
  // "[CDA" and "ATA[" as little-endian integers.
  if (load<u32>(start, 2) !== 0x4144435b || load<u32>(start, 5) !== 0x5b415441) return stop(IRREGULAR);
  for (let end = findPair(start + 9, RIGHT_BRACKET); byteAt(end); end = findPair(end + 1, RIGHT_BRACKET)) {
    if (byteAt(end + 2) === GREATER_THAN) return writeSpan(CDATA, start, end + 3);
  }
  return stop(IRREGULAR);
}

/** The node for the name at `at`, or 0 after giving a reason to stop. */
function lookUp(parent: i32, at: i32): i32 {
  const length = inline.always(measureName(at));
  if (length > MAX_NAME_BYTES) return stop(IRREGULAR);
  if (!length || !byteAt(at + length)) return stopAt(at + length);
  const node = inline.always(findNode(parent, at, length));
  return node ? node : stop(TREE_FULL);
}

function findInSet(from: i32, table: v128): i32 {
  let at = from;
  while (true) {
    const found = i8x16.bitmask(inSet(v128.load(at), table));
    if (found) return at + ctz(found);
    at += 16;
  }
}

/** The first of two such bytes in a row, or the limit. */
function findPair(from: i32, byte: i32): i32 {
  let at = from;
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(v128.or(v128.and(equal(block, byte), equal(v128.load(at, 1), byte)), equal(block, 0)));
    if (found) return at + ctz(found);
    at += 16;
  }
}

/** Among checked bytes, all from 1 to the space are whitespace. */
function skipSpace(from: i32): i32 {
  let at = from;
  while (<u32>(byteAt(at) - 1) < <u32>SPACE) at++;
  return at;
}

function skipSpaceByBlocks(from: i32): i32 {
  let at = from;
  while (true) {
    const block = v128.load(at);
    const others = i8x16.bitmask(i8x16.ge_u(i8x16.sub(block, i8x16.splat(1)), i8x16.splat(<i8>SPACE)));
    if (others) return at + ctz(others);
    at += 16;
  }
}

function writeSpan(kind: i32, start: i32, end: i32): i32 {
  store<i32>(nextToken, kind);
  store<i32>(nextToken, start, 4);
  store<i32>(nextToken, end, 8);
  nextToken += 12;
  return end;
}

function writeTag(kind: i32, node: i32, start: i32, tokenEnd: i32, end: i32): i32 {
  store<i32>(nextToken, (node << KIND_BITS) | kind);
  store<i32>(nextToken, start, 4);
  nextToken = tokenEnd;
  return end;
}

/** The byte at `at` is not what the grammar calls for. */
function stopAt(at: i32): i32 {
  return stop(byteAt(at) ? IRREGULAR : CUT_SHORT);
}

function stop(reason: i32): i32 {
  store<i32>(STOP_REASON, reason);
  return 0;
}
