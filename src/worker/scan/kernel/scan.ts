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
  SEMICOLON,
  SLASH,
  SPACE,
} from '../../memory/ascii';
import {
  ATTRIBUTE,
  BLANK,
  CDATA,
  CDATA_OPENING,
  CLOSING,
  COMMENT,
  CONTENT,
  CURRENT_MARK,
  CUT_SHORT,
  DETAIL_SHIFT,
  EMPTY,
  END,
  END_WORDS,
  ENTITIES,
  FAR_ENOUGH,
  FIRST_CHILD,
  IRREGULAR,
  KEEPS_CDATA,
  KIND_BITS,
  LITERAL,
  MARK,
  MAX_ATTRIBUTES,
  MAX_NAME_BYTES,
  MAX_NODES,
  MAX_PLAIN_DEPTH,
  NEXT_ATTRIBUTE,
  NEXT_SIBLING,
  NODE_BYTES,
  NODES,
  OPEN_ELEMENTS,
  RING_MASK,
  SCAN_STRETCH,
  SECTION,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_WORDS,
  START,
  STOP_REASON,
  SUBSTITUTE,
  SUBSTITUTE_BUDGET,
  SUBSTITUTE_COUNT,
  SUBSTITUTE_NODE,
  SUBSTITUTE_SPANS,
  TEXT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
  TOKEN_VALUES,
  TOKENS,
  TOKENS_END,
  TREE_FULL,
  WANTED_SUBSTITUTE,
} from '../../memory/layout';
import { findNode, measureName, nameLength, nodeWord, setNodeWord, startsWithName } from './name-tree';
import { copySpans } from './pack';
import { readReference } from './references';
import { byteAt, equal, inSet } from './vectors';

let nextToken: i32 = 0;
/** Counts open elements, to guess an end tag's name from the ring. A wrong guess only costs a look-up. */
let depth: i32 = 0;
/** How many of the innermost open elements are plain so far. */
let plainDepth: i32 = 0;
/** The address of the word that holds the guess at the next element. */
let nextElement: i32 = 0;

export function scan(from: i32, farEnough: i32, limit: i32): i32 {
  const covered = byteAt(limit);
  store<u8>(limit, 0);
  store<i32>(STOP_REASON, FAR_ENOUGH);
  nextToken = TOKENS;
  plainDepth = 0;
  nextElement = NODES + FIRST_CHILD * 4;
  let at = from;
  const lastToken = TOKENS + (farEnough - from) * SCAN_STRETCH;
  while (at < farEnough || (plainDepth && nextToken < lastToken)) {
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
  let at = start;
  if (byteAt(at) <= SPACE) {
    at = inline.always(skipSpaceByBlocks(at));
    if (byteAt(at) === LESS_THAN) return writeSpan(BLANK | (CONTENT << DETAIL_SHIFT), start, at);
  }
  while (true) {
    at = inline.always(findInSet(at, inline.always(textStops())));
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
  return at === start ? scanEntity(start) : writeSpan(TEXT | (CONTENT << DETAIL_SHIFT), start, at);
}

/** A reference that needs a DTD is the careful reader's, unless it has a substitute. */
function scanEntity(start: i32): i32 {
  const length = measureName(start);
  const end = start + length;
  const isReference =
    length > 2 && length <= MAX_NAME_BYTES && byteAt(start) === AMPERSAND && byteAt(end - 1) === SEMICOLON;
  if (!isReference || !load<i32>(SUBSTITUTE_BUDGET) || !isWholeContent(end)) return stop(IRREGULAR);
  const substitute = takeSubstitute(findNode(ENTITIES, start + 1, length - 2));
  if (!substitute) return stop(IRREGULAR);
  const span = substitute + SUBSTITUTE_SPANS * 4;
  writeSpan(TEXT | (length << KIND_BITS) | (LITERAL << DETAIL_SHIFT), load<i32>(span), load<i32>(span, SPAN_END * 4));
  // `placeOfText` needs this of the end tag, even if the scan stops before it.
  store<i32>(nextToken, end, TOKEN_START * 4);
  return end;
}

/** The address of a node's substitute, now paid for out of the budget, or 0. */
function takeSubstitute(node: i32): i32 {
  const budget = load<i32>(SUBSTITUTE_BUDGET);
  const substitute = nodeWord(node, SUBSTITUTE);
  if (budget && !substitute) store<i32>(WANTED_SUBSTITUTE, node);
  if (substitute <= 0 || load<i32>(substitute) > budget) return 0;
  store<i32>(SUBSTITUTE_BUDGET, budget - load<i32>(substitute));
  return substitute;
}

/** Whether what is being scanned, up to `end`, lies between the two tags of an element that is plain so far. */
function isWholeContent(end: i32): bool {
  if (!plainDepth || load<u16>(end) !== (LESS_THAN | (SLASH << 8))) return false;
  const opener = load<i32>((depth & RING_MASK) * 8, OPEN_ELEMENTS + 4);
  return opener + (TOKEN_VALUES + (load<i32>(opener) >> DETAIL_SHIFT) * SPAN_WORDS) * 4 === nextToken;
}

/** What follows the limit could turn a last CR into CRLF, or last brackets into `]]>`. */
function holdBack(start: i32, limit: i32): i32 {
  if (limit > start && byteAt(limit - 1) === CARRIAGE_RETURN) return limit - 1;
  let end = limit;
  while (end > start && end > limit - 2 && byteAt(end - 1) === RIGHT_BRACKET) end--;
  return end;
}

function scanStartTag(start: i32): i32 {
  let element = load<i32>(nextElement);
  const afterName = byteAt(start + 1 + nameLength(element));
  const isNameEnd = afterName === GREATER_THAN || afterName === SPACE || afterName === SLASH;
  if (!element || !isNameEnd || !inline.always(startsWithName(start + 1, element))) {
    element = lookUp(0, start + 1);
    if (!element) return 0;
    store<i32>(nextElement, element);
  }
  let node = element;
  let at = start + 1 + nameLength(node);
  let count = 0;
  while (byteAt(at) !== GREATER_THAN) {
    const guess = nodeWord(node, NEXT_ATTRIBUTE);
    const equals = at + 1 + nameLength(guess);
    let quote = QUOTE;
    // Nearly every attribute is the one that came here last time, written as ` name="`.
    if (
      byteAt(at) === SPACE &&
      load<u16>(equals) === (EQUALS | (QUOTE << 8)) &&
      guess &&
      inline.always(startsWithName(at + 1, guess))
    ) {
      node = guess;
      at = equals + 1;
    } else {
      const afterLast = at;
      at = inline.always(skipSpace(at));
      if (byteAt(at) === GREATER_THAN || byteAt(at) === SLASH) break;
      if (at === afterLast || count === MAX_ATTRIBUTES) return stopAt(at);
      if (guess && byteAt(at + nameLength(guess)) === EQUALS && startsWithName(at, guess)) {
        node = guess;
      } else {
        const child = lookUp(node, at);
        if (!child) return 0;
        setNodeWord(node, NEXT_ATTRIBUTE, child);
        node = child;
      }
      at = inline.always(skipSpace(at + nameLength(node)));
      if (byteAt(at) !== EQUALS) return stopAt(at);
      at = inline.always(skipSpace(at + 1));
      quote = byteAt(at);
      if (quote !== QUOTE && quote !== APOSTROPHE) return stopAt(at);
    }
    const span = nextToken + (TOKEN_VALUES + count++ * SPAN_WORDS) * 4;
    store<i32>(span, at + 1);
    at = inline.always(findValueEnd(at + 1, quote));
    if (byteAt(at) !== quote) return stopAt(at);
    store<i32>(span, at++, SPAN_END * 4);
    store<i32>(span, ATTRIBUTE, SPAN_ESCAPING * 4);
  }
  const token = nextToken;
  const kind = byteAt(at) === SLASH ? EMPTY : START;
  if (kind === EMPTY && byteAt(++at) !== GREATER_THAN) return stopAt(at);
  let isMarked = nodeWord(node, MARK) === load<i32>(CURRENT_MARK);
  const substitute = isMarked ? 0 : takeSubstitute(node);
  if (substitute) {
    const added = load<i32>(substitute, SUBSTITUTE_COUNT * 4);
    copySpans(substitute + SUBSTITUTE_SPANS * 4, added, token + (TOKEN_VALUES + count * SPAN_WORDS) * 4);
    count += added;
    node = load<i32>(substitute, SUBSTITUTE_NODE * 4);
    isMarked = nodeWord(node, MARK) === load<i32>(CURRENT_MARK);
  }
  if (!isMarked && nodeWord(node, MARK) === -load<i32>(CURRENT_MARK))
    isMarked = kind === EMPTY || isTrimmedLeaf(at + 1);
  let link = 0;
  if (kind === EMPTY) {
    if (isMarked) link = (token >> 2) + TOKEN_VALUES + count * SPAN_WORDS;
    else plainDepth = 0;
    nextElement = NODES + element * NODE_BYTES + NEXT_SIBLING * 4;
  } else {
    const open = (++depth & RING_MASK) * 8;
    store<i32>(open, element, OPEN_ELEMENTS);
    store<i32>(open, token, OPEN_ELEMENTS + 4);
    plainDepth = isMarked && plainDepth < MAX_PLAIN_DEPTH - 1 ? plainDepth + 1 : 0;
    nextElement = NODES + element * NODE_BYTES + FIRST_CHILD * 4;
  }
  store<i32>(token, (count << DETAIL_SHIFT) | (node << KIND_BITS) | kind);
  store<i32>(token, start, TOKEN_START * 4);
  store<i32>(token, link, TOKEN_LINK * 4);
  nextToken = token + (TOKEN_VALUES + count * SPAN_WORDS) * 4;
  return at + 1;
}

/** Whether an end tag follows the text at `start`, and that neither begins nor ends with whitespace or a reference. */
function isTrimmedLeaf(start: i32): bool {
  const end = findInSet(start, i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, <i8>LESS_THAN, 0, 0, 0));
  const first = byteAt(start);
  const last = byteAt(end - 1);
  const isTrimmed = first > SPACE && first !== AMPERSAND && last > SPACE && last !== SEMICOLON;
  return isTrimmed && load<u16>(end) === (LESS_THAN | (SLASH << 8));
}

/** The closing quote, or whatever stands in the way of it. */
function findValueEnd(start: i32, quote: i32): i32 {
  let at = start;
  while (true) {
    at = inline.always(findInSet(at, inline.always(valueStops())));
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
  const open = (depth & RING_MASK) * 8;
  const expected = load<i32>(open, OPEN_ELEMENTS);
  let node = expected;
  let at = start + 2 + nameLength(node);
  if (!node || byteAt(at) !== GREATER_THAN || !inline.always(startsWithName(start + 2, node))) {
    node = lookUp(0, start + 2);
    if (!node) return 0;
    at = skipSpace(start + 2 + nameLength(node));
    if (byteAt(at) !== GREATER_THAN) return stopAt(at);
    if (node !== expected) plainDepth = 0;
  }
  const token = nextToken;
  let opener = 0;
  if (plainDepth) {
    const startToken = load<i32>(open, OPEN_ELEMENTS + 4);
    opener = (load<i32>(startToken) >> KIND_BITS) & (MAX_NODES - 1);
    store<i32>(startToken, (token >> 2) + END_WORDS, TOKEN_LINK * 4);
    plainDepth--;
  }
  depth--;
  nextElement = NODES + node * NODE_BYTES + NEXT_SIBLING * 4;
  store<i32>(token, (opener << DETAIL_SHIFT) | (node << KIND_BITS) | END);
  store<i32>(token, start, TOKEN_START * 4);
  nextToken = token + END_WORDS * 4;
  return at + 1;
}

/** A whole comment or CDATA section. One that the limit cuts is the careful reader's, which can pass CDATA on in pieces. */
function scanSection(start: i32): i32 {
  if (byteAt(start + 2) === HYPHEN && byteAt(start + 3) === HYPHEN) {
    plainDepth = 0;
    const end = findPair(start + 4, HYPHEN);
    if (!byteAt(end)) return stop(CUT_SHORT);
    return byteAt(end + 2) === GREATER_THAN ? writeSpan(COMMENT, start, end + CLOSING) : stopAt(end + 2);
  }
  // "[CDA" and "ATA[" as little-endian integers.
  if (load<u32>(start, 2) !== 0x4144435b || load<u32>(start, 5) !== 0x5b415441) return stop(IRREGULAR);
  for (let end = findPair(start + CDATA_OPENING, RIGHT_BRACKET); byteAt(end); end = findPair(end + 1, RIGHT_BRACKET)) {
    if (byteAt(end + 2) === GREATER_THAN) return writeCdata(start, end + CLOSING);
  }
  return stop(IRREGULAR);
}

function writeCdata(start: i32, end: i32): i32 {
  if (!load<i32>(KEEPS_CDATA) && isWholeContent(end)) {
    const textStart = start + CDATA_OPENING;
    if (textStart < end - CLOSING) writeSpan(TEXT | (SECTION << DETAIL_SHIFT), textStart, end - CLOSING);
    return end;
  }
  plainDepth = 0;
  return writeSpan(CDATA, start, end);
}

/** The node for the name at `at`, or 0 after giving a reason to stop. */
function lookUp(parent: i32, at: i32): i32 {
  const length = inline.always(measureName(at));
  if (length > MAX_NAME_BYTES) return stop(IRREGULAR);
  if (!length || !byteAt(at + length)) return stopAt(at + length);
  const node = inline.always(findNode(parent, at, length));
  return node ? node : stop(TREE_FULL);
}

/** A table for `inSet` of what a text must be looked at for: the NUL at the limit, a reference, a tag, and `]]>`. */
function textStops(): v128 {
  return i8x16(0, 0, 0, 0, 0, 0, <i8>AMPERSAND, 0, 0, 0, 0, 0, <i8>LESS_THAN, 0, <i8>GREATER_THAN, 0);
}

/** The same for a value: the NUL at the limit, either quote, a reference, and the `<` that it may not hold. */
function valueStops(): v128 {
  return i8x16(0, 0, <i8>QUOTE, 0, 0, 0, <i8>AMPERSAND, <i8>APOSTROPHE, 0, 0, 0, 0, <i8>LESS_THAN, 0, 0, 0);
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
  store<i32>(nextToken, start, TOKEN_START * 4);
  store<i32>(nextToken, end, TOKEN_END * 4);
  nextToken += TEXT_WORDS * 4;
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
