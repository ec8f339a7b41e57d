/**
 * Cuts checked bytes into tokens. `scanKnown` takes most. Each other `scan…` function writes one token and returns the
 * address after it, or gives its reason for stopping and returns 0.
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
  BLANK,
  CDATA,
  CDATA_OPENING,
  CLOSING,
  COMMENT,
  CONTENT,
  CURRENT_EPOCH,
  CUT_SHORT,
  DETAIL_SHIFT,
  EMPTY,
  ENTITIES,
  FAR_ENOUGH,
  FIRST_CHILD,
  IRREGULAR,
  KEEPS_CDATA,
  KIND_BITS,
  LITERAL,
  MAX_ATTRIBUTES,
  MAX_NAME_BYTES,
  MAX_PLAIN_DEPTH,
  NEXT_ATTRIBUTE,
  NEXT_SIBLING,
  PLAIN_EPOCH,
  SCAN_STRETCH,
  SECTION,
  SPAN_END,
  START,
  STOP_REASON,
  SUBSTITUTE,
  SUBSTITUTE_BUDGET,
  SUBSTITUTE_COUNT,
  SUBSTITUTE_NODE,
  SUBSTITUTE_SPANS,
  TEXT,
  TOKEN_START,
  TOKENS,
  TOKENS_END,
  TREE_FULL,
  WANTED_SUBSTITUTE,
} from '../../memory/layout';
import { findPair, findTextStop, findValueEnd, skipSpace } from './find';
import {
  findNode,
  measureName,
  nameLength,
  nodeAddress,
  nodeWord,
  recognize,
  startsWithName,
  startsWithShortName,
} from './name-tree';
import { copySpans } from './pack';
import { afterStartTag, putEndTag, putOpen, putSpan, putStartTag, putValue, ringEntry, valueAt } from './tokens';
import { byteAt } from './vectors';

const NO_END: i32 = i32.MAX_VALUE;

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
  nextElement = nodeAddress(0, FIRST_CHILD);
  let at = from;
  const lastToken = TOKENS + (farEnough - from) * SCAN_STRETCH;
  while (goesOn(at, farEnough, lastToken)) {
    at = scanKnown(at, farEnough, lastToken);
    if (!goesOn(at, farEnough, lastToken)) break;
    const second = byteAt(at + 1);
    let next: i32;
    if (byteAt(at) !== LESS_THAN) next = scanText(at);
    else if (second === SLASH) next = scanEndTag(at);
    else if (second === EXCLAMATION) next = scanSection(at);
    else if (second === QUESTION) next = stop(IRREGULAR);
    else next = scanStartTag(at);
    if (!next) break;
    at = next;
  }
  store<i32>(TOKENS_END, nextToken);
  store<u8>(limit, covered);
  return at;
}

function goesOn(at: i32, farEnough: i32, lastToken: i32): bool {
  return at < farEnough || (plainDepth > 0 && nextToken < lastToken);
}

/**
 * The hot loop. It takes simple texts, the end tags that it expects, and start tags that are known to be plain, and
 * returns the address of the first other token or of where the scan should end. For speed it inlines what it calls, keeps
 * the state in locals, and has one test to an `if`, since `&&` is compiled to arithmetic that costs more than a branch.
 */
function scanKnown(from: i32, farEnough: i32, lastToken: i32): i32 {
  let at = from;
  let token = nextToken;
  let level = depth;
  let plain = plainDepth;
  let guess = nextElement;
  while (token < lastToken) {
    let end = at;
    if (byteAt(at) !== LESS_THAN) {
      let kind = BLANK;
      if (byteAt(at) <= SPACE) end = inline.always(skipSpace(at));
      if (byteAt(end) !== LESS_THAN) {
        kind = TEXT;
        end = inline.always(findTextStop(end));
        if (byteAt(end) !== LESS_THAN) break;
      }
      token = inline.always(putSpan(token, kind | (CONTENT << DETAIL_SHIFT), at, end));
      at = end;
      if (token >= lastToken) break;
      if (at >= (plain ? NO_END : farEnough)) break;
    }
    if (load<u8>(at, 1) === SLASH) {
      const element = load<i32>(ringEntry(level));
      end += nameLength(element) + 3;
      if (byteAt(end - 1) !== GREATER_THAN) break;
      if (!inline.always(startsWithShortName(at + 2, element))) break;
      if (plain) {
        token = inline.always(putEndTag(token, element, at, load<i32>(ringEntry(level), 4)));
        plain--;
      } else {
        token = inline.always(putEndTag(token, element, at, 0));
      }
      level--;
      guess = nodeAddress(element, NEXT_SIBLING);
    } else {
      const element = inline.always(recognize(0, at + 1, guess));
      if (!element) break;
      let node = element;
      let count = 0;
      end += 1 + nameLength(element);
      while (byteAt(end) === SPACE) {
        if (byteAt(++end) === SLASH) break;
        node = inline.always(recognize(node, end, nodeAddress(node, NEXT_ATTRIBUTE)));
        if (!node) break;
        const value = end + nameLength(node) + 2;
        const quote = byteAt(value - 1);
        // From here, `end` is the tag's own `<` if the attribute is for `scanStartTag`.
        end = at;
        if (byteAt(value - 2) !== EQUALS) break;
        if (quote !== QUOTE && quote !== APOSTROPHE) break;
        const valueEnd = inline.always(findValueEnd(value, quote));
        if (byteAt(valueEnd) !== quote) break;
        inline.always(putValue(token, count++, value, valueEnd));
        end = valueEnd + 1;
      }
      if (!node) break;
      if (nodeWord(node, PLAIN_EPOCH) !== load<i32>(CURRENT_EPOCH)) break;
      if (byteAt(end) === GREATER_THAN) {
        inline.always(putOpen(++level, element, token));
        plain = (plain + 1) & (MAX_PLAIN_DEPTH - 1);
        guess = nodeAddress(element, FIRST_CHILD);
        token = inline.always(putStartTag(token, START, node, count, at, false));
      } else {
        if (load<u16>(end++) !== (SLASH | (GREATER_THAN << 8))) break;
        guess = nodeAddress(element, NEXT_SIBLING);
        token = inline.always(putStartTag(token, EMPTY, node, count, at, true));
      }
      end++;
    }
    at = end;
    if (at >= (plain ? NO_END : farEnough)) break;
  }
  nextToken = token;
  depth = level;
  plainDepth = plain;
  nextElement = guess;
  return at;
}

function scanText(start: i32): i32 {
  let at = skipSpace(start);
  if (byteAt(at) === LESS_THAN) return writeSpan(BLANK | (CONTENT << DETAIL_SHIFT), start, at);
  at = findTextStop(at);
  while (byteAt(at) === GREATER_THAN) {
    if (at - start >= 2 && byteAt(at - 1) === RIGHT_BRACKET && byteAt(at - 2) === RIGHT_BRACKET) {
      at -= 2;
      break;
    }
    at = findTextStop(at + 1);
  }
  if (!byteAt(at)) {
    at = holdBack(start, at);
    if (at === start) return stop(CUT_SHORT);
  }
  return at === start ? scanEntity(start) : writeSpan(TEXT | (CONTENT << DETAIL_SHIFT), start, at);
}

/** A reference that needs a DTD is the grammar reader's, unless it has a substitute. */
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
  return afterStartTag(load<i32>(ringEntry(depth), 4)) === nextToken;
}

/** What follows the limit could turn a last CR into CRLF, or last brackets into `]]>`. */
function holdBack(start: i32, limit: i32): i32 {
  if (limit > start && byteAt(limit - 1) === CARRIAGE_RETURN) return limit - 1;
  let end = limit;
  while (end > start && end > limit - 2 && byteAt(end - 1) === RIGHT_BRACKET) end--;
  return end;
}

function scanStartTag(start: i32): i32 {
  const element = lookUp(0, start + 1, nextElement);
  if (!element) return 0;
  let node = element;
  let at = start + 1 + nameLength(node);
  let count = 0;
  while (true) {
    const afterLast = at;
    at = skipSpace(at);
    if (byteAt(at) === GREATER_THAN || byteAt(at) === SLASH) break;
    if (at === afterLast || count === MAX_ATTRIBUTES) return stopAt(at);
    node = lookUp(node, at, nodeAddress(node, NEXT_ATTRIBUTE));
    if (!node) return 0;
    at += nameLength(node);
    if (byteAt(at) !== EQUALS) at = skipSpace(at);
    if (byteAt(at++) !== EQUALS) return stopAt(at - 1);
    if (byteAt(at) !== QUOTE) at = skipSpace(at);
    const quote = byteAt(at);
    if (quote !== QUOTE && quote !== APOSTROPHE) return stopAt(at);
    const end = findValueEnd(at + 1, quote);
    if (byteAt(end) !== quote) return stopAt(end);
    putValue(nextToken, count++, at + 1, end);
    at = end + 1;
  }
  const token = nextToken;
  const kind = byteAt(at) === SLASH ? EMPTY : START;
  if (kind === EMPTY && byteAt(++at) !== GREATER_THAN) return stopAt(at);
  let isPlainTag = nodeWord(node, PLAIN_EPOCH) === load<i32>(CURRENT_EPOCH);
  const substitute = isPlainTag ? 0 : takeSubstitute(node);
  if (substitute) {
    const added = load<i32>(substitute, SUBSTITUTE_COUNT * 4);
    copySpans(substitute + SUBSTITUTE_SPANS * 4, added, valueAt(token, count));
    count += added;
    node = load<i32>(substitute, SUBSTITUTE_NODE * 4);
    isPlainTag = nodeWord(node, PLAIN_EPOCH) === load<i32>(CURRENT_EPOCH);
  }
  const needsOnlySpace = nodeWord(node, PLAIN_EPOCH) === -load<i32>(CURRENT_EPOCH);
  const leafEnd = needsOnlySpace && kind === START ? endOfTrimmedLeaf(at + 1) : 0;
  if (needsOnlySpace) isPlainTag = kind === EMPTY || leafEnd > 0;
  if (kind === EMPTY) {
    if (!isPlainTag) plainDepth = 0;
  } else {
    putOpen(++depth, element, token);
    plainDepth = isPlainTag ? (plainDepth + 1) & (MAX_PLAIN_DEPTH - 1) : 0;
  }
  nextElement = nodeAddress(element, kind === EMPTY ? NEXT_SIBLING : FIRST_CHILD);
  nextToken = putStartTag(token, kind, node, count, start, kind === EMPTY && isPlainTag);
  return leafEnd > at + 1 ? writeSpan(TEXT | (CONTENT << DETAIL_SHIFT), at + 1, leafEnd) : at + 1;
}

/** The end of the text at `start`, if an end tag follows it and it has no whitespace or reference at either end, or 0. */
function endOfTrimmedLeaf(start: i32): i32 {
  let end = findTextStop(start);
  while (byteAt(end) === GREATER_THAN && byteAt(end - 1) !== RIGHT_BRACKET) end = findTextStop(end + 1);
  const first = byteAt(start);
  const last = byteAt(end - 1);
  const isTrimmed = first > SPACE && first !== AMPERSAND && last > SPACE && last !== SEMICOLON;
  return isTrimmed && load<u16>(end) === (LESS_THAN | (SLASH << 8)) ? end : 0;
}

function scanEndTag(start: i32): i32 {
  const node = lookUp(0, start + 2, nodeAddress(0, NEXT_SIBLING));
  if (!node) return 0;
  const at = skipSpace(start + 2 + nameLength(node));
  if (byteAt(at) !== GREATER_THAN) return stopAt(at);
  if (node !== load<i32>(ringEntry(depth))) plainDepth = 0;
  nextToken = putEndTag(nextToken, node, start, plainDepth ? load<i32>(ringEntry(depth), 4) : 0);
  if (plainDepth) plainDepth--;
  depth--;
  nextElement = nodeAddress(node, NEXT_SIBLING);
  return at + 1;
}

/** A whole comment or CDATA section. One that the limit cuts is the grammar reader's, which can pass CDATA on in pieces. */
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

/** The node for the name at `at`, added if need be, or 0 after giving a reason to stop. */
function lookUp(parent: i32, at: i32, guess: i32): i32 {
  const length = measureName(at);
  if (length > MAX_NAME_BYTES) return stop(IRREGULAR);
  if (!length || !byteAt(at + length)) return stopAt(at + length);
  let node = load<i32>(guess);
  if (nameLength(node) !== length || !startsWithName(at, node)) node = findNode(parent, at, length);
  store<i32>(guess, node);
  return node ? node : stop(TREE_FULL);
}

function writeSpan(kind: i32, start: i32, end: i32): i32 {
  nextToken = putSpan(nextToken, kind, start, end);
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
