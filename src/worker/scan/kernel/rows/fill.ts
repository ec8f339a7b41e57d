/** Walks plain elements by a table of moves, and fills a row for each record. `memory/row-layout.ts` draws the tables. */
import { AMPERSAND, SEMICOLON, SPACE } from '../../../memory/ascii';
import {
  BLANK,
  DETAIL_SHIFT,
  END,
  END_WORDS,
  KIND_BITS,
  KIND_MASK,
  LITERAL,
  MAX_NODES,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
} from '../../../memory/layout';
import {
  ACTION_BYTES,
  ADD_ITEM,
  AS_IS,
  BEGIN_ROW,
  BLOCK_BYTES,
  BUCKET_BYTES,
  COUNT_INNER,
  DROP_ROW,
  IF_NO,
  IF_YES,
  MISSED_KEY,
  MOVE,
  MOVE_BUCKETS,
  OPEN_BLOCK,
  ROW_BLOCKS,
  ROW_COUNT,
  ROW_DROPPED,
  ROW_INNER_MATCHES,
  ROW_JOINED,
  ROW_MOVES,
  ROW_OUT,
  ROW_SKIP,
  ROW_SPANS,
  ROW_TEMPLATE,
  ROW_TRIMS,
  SCOPE_BLANK,
  SCOPE_SIZE,
  SLOT_BYTES,
  STATE_SHIFT,
  STOP,
  TAKE_VALUE,
  TEST,
  TEST_ACTIONS,
  TEST_ANSWER,
  TEST_NUMBER,
  TRIMS_END,
  TRIMS_START,
  UNDECIDED,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { passesTest } from '../host';
import { afterStartTag, valueAt } from '../tokens';
import { byteAt } from '../vectors';
import { trim, trimmedEnd, trimmedStart } from './text';
import { writeParts } from './write';

/** Each test walks its element again. Nested ones could multiply that, so together they get this many walks of the whole. */
const MOST_TEST_WALKS = 64;

/** In bytes of tokens. */
let testBudget: i32 = 0;
/** Blocks grow up from the start of their room, and joined texts down from its end. */
let nextBlock: i32 = 0;
let joinedStart: i32 = 0;

export function writeRows(from: i32, to: i32, state: i32): i32 {
  const roomEnd = load<i32>(ROW_BLOCKS) + BLOCK_BYTES;
  joinedStart = roomEnd;
  store<i32>(MISSED_KEY, 0);
  store<i32>(ROW_INNER_MATCHES, 0);
  let token = from << 2;
  while (token < to << 2) {
    const kind = load<i32>(token) & KIND_MASK;
    if (kind === END) break;
    if (kind <= BLANK) {
      token += TEXT_WORDS * 4;
      continue;
    }
    const out = load<i32>(ROW_OUT);
    // The spans, what is left to skip, and the two counts.
    const counters = v128.load(ROW_SPANS);
    const innerMatches = load<i32>(ROW_INNER_MATCHES);
    const end = load<i32>(token, TOKEN_LINK * 4) << 2;
    testBudget = (end - token) * MOST_TEST_WALKS;
    nextBlock = load<i32>(ROW_BLOCKS);
    if (!walk(token, end, state)) {
      store<i32>(ROW_OUT, out);
      v128.store(ROW_SPANS, counters);
      store<i32>(ROW_INNER_MATCHES, innerMatches);
      break;
    }
    token = end;
  }
  store<i32>(ROW_JOINED, roomEnd - joinedStart);
  return token >> 2;
}

/** Walks the siblings from the token `from` up to `to`. False if one of them is for the general path. */
function walk(from: i32, to: i32, state: i32): bool {
  for (let token = from; token < to; ) {
    if ((load<i32>(token) & KIND_MASK) <= BLANK) {
      token += TEXT_WORDS * 4;
      continue;
    }
    const move = inline.always(findMove(token, state));
    if (!move) return false;
    const next = load<i32>(move, 4);
    if (next === STOP) return false;
    const end = load<i32>(token, TOKEN_LINK * 4) << 2;
    const operation = load<i32>(move, 8);
    if (operation < BEGIN_ROW || beginCandidate(operation)) {
      const content = afterStartTag(token);
      for (let action = move + 8; load<i32>(action); action += ACTION_BYTES) {
        if (!inline.always(act(action, token, content, end))) return false;
      }
      if (next)
        if (!inline.always(holdsOneText(content, end))) if (!walk(content, end - END_WORDS * 4, next)) return false;
      if (operation === BEGIN_ROW) {
        const template = load<i32>(ROW_TEMPLATE);
        if (!template || !writeParts(template, load<i32>(ROW_BLOCKS))) return false;
      }
    }
    token = end;
  }
  return true;
}

function holdsOneText(content: i32, end: i32): bool {
  return end - content === (TEXT_WORDS + END_WORDS) * 4 && (load<i32>(content) & KIND_MASK) <= BLANK;
}

/** Counts a candidate, and makes room for its row. False if it is one to pass over. */
function beginCandidate(operation: i32): bool {
  const counter = operation === DROP_ROW ? ROW_DROPPED : ROW_COUNT;
  store<i32>(counter, load<i32>(counter) + 1);
  nextBlock = load<i32>(ROW_BLOCKS);
  if (operation === DROP_ROW || !load<i32>(ROW_SKIP)) return true;
  store<i32>(ROW_SKIP, load<i32>(ROW_SKIP) - 1);
  return false;
}

/** Has the host evaluate what a test's paths find at this element. False if the element is for the general path. */
function answerTest(test: i32, token: i32): bool {
  const block = nextBlock;
  const joined = joinedStart;
  const end = load<i32>(token, TOKEN_LINK * 4) << 2;
  testBudget -= end - token;
  if (testBudget < 0) return false;
  for (let action = test + TEST_ACTIONS; load<i32>(action); action += ACTION_BYTES) {
    if (!act(action, token, afterStartTag(token), end)) return false;
  }
  const state = load<i32>(test, 4);
  if (state && !walk(token, end, state)) return false;
  const answer = passesTest(load<i32>(test, TEST_NUMBER), block);
  store<i32>(test, answer, TEST_ANSWER);
  nextBlock = block;
  joinedStart = joined;
  return answer !== UNDECIDED;
}

/** 0 if the move has yet to be learnt, a test cannot be finished, or an attribute's value is padded or would have to be decoded. */
function findMove(token: i32, state: i32): i32 {
  const key = (state << STATE_SHIFT) | ((load<i32>(token) >> KIND_BITS) & (MAX_NODES - 1));
  // Fibonacci hashing.
  let index = (key * -1640531535) >>> 19;
  let bucket: i32;
  do {
    bucket = load<i32>(ROW_MOVES) + (index++ & (MOVE_BUCKETS - 1)) * BUCKET_BYTES;
  } while (load<i32>(bucket) !== key && load<i32>(bucket));
  let decision = load<i32>(bucket, 4);
  while (decision && load<i32>(decision) !== MOVE) {
    if (load<i32>(decision) === TEST) {
      if (!answerTest(decision, token)) return 0;
      decision = load<i32>(decision + (load<i32>(decision, TEST_ANSWER) ? IF_YES : IF_NO));
      continue;
    }
    const span = valueAt(token, load<i32>(decision));
    const literal = load<i32>(decision, 4);
    const start = load<i32>(span);
    const end = load<i32>(span, 4);
    const answer = inline.always(compareValue(start, end, literal));
    if (answer === UNDECIDED) return 0;
    const first = byteAt(start);
    const last = byteAt(end - 1);
    if (!answer && (first <= SPACE || first === AMPERSAND || last <= SPACE || last === SEMICOLON)) {
      if (!trim(start, end, TRIMS_START | TRIMS_END) || compareValue(trimmedStart, trimmedEnd, literal)) return 0;
    }
    decision = load<i32>(decision + (answer ? IF_YES : IF_NO));
  }
  if (!decision) {
    store<i32>(MISSED_KEY, key);
    store<i32>(MISSED_KEY + 4, token);
    store<i32>(MISSED_KEY + 8, bucket);
  }
  return decision;
}

/** 1 if an attribute's value is the literal, and 0 if not. */
function compareValue(start: i32, end: i32, literal: i32): i32 {
  const length = load<i32>(literal);
  for (let done = 0; done < end - start; done++) {
    const byte = byteAt(start + done);
    if (byte === AMPERSAND || byte < SPACE) return UNDECIDED;
    if (done === length || byte !== byteAt(literal + 4 + done)) return 0;
  }
  return i32(end - start === length);
}

/** The element's content is the tokens from `content` up to `end`. False if there is no room. */
function act(action: i32, token: i32, content: i32, end: i32): bool {
  const operation = load<i32>(action);
  const slot = load<i32>(load<i32>(action, 4)) + load<i32>(action, 8);
  const operand = load<i32>(action, 12);
  if (operation !== TAKE_VALUE) {
    if (operation === COUNT_INNER) {
      store<i32>(ROW_INNER_MATCHES, load<i32>(ROW_INNER_MATCHES) + 1);
      return true;
    }
    const block = nextBlock;
    const size = load<i32>(operand, SCOPE_SIZE);
    nextBlock += size;
    if (nextBlock > joinedStart) return false;
    for (let at = 0; at < size; at += SLOT_BYTES) v128.store(block + at, v128.load(operand + at, SCOPE_BLANK));
    store<i32>(operand, block);
    if (operation >= OPEN_BLOCK) return true;
    if (!load<i32>(slot)) store<i32>(slot, block);
    else if (operation === ADD_ITEM) store<i32>(load<i32>(slot, 4), block);
    store<i32>(slot, block, 4);
  } else if (load<i32>(slot)) {
    return true;
  } else if (operand >= 0) {
    const span = valueAt(token, operand);
    v128.store(slot, i32x4.replace_lane(v128.load(span), 3, 0));
  } else {
    store<i32>(slot, load<i32>(ROW_TRIMS), 12);
    // Most elements hold one text, which is used where it lies.
    if (!inline.always(holdsOneText(content, end))) return joinTexts(slot, content, end);
    store<u64>(slot, load<u64>(content, TOKEN_START * 4));
    store<i32>(slot, load<i32>(content) >> DETAIL_SHIFT, 8);
  }
  return true;
}

/** For an element that is empty or has children. */
function joinTexts(slot: i32, content: i32, end: i32): bool {
  let size = 0;
  for (let at = nextText(content, end); at < end; at = nextText(at + TEXT_WORDS * 4, end)) {
    size += load<i32>(at, TOKEN_END * 4) - load<i32>(at, TOKEN_START * 4);
  }
  // A copy may write a vector too far.
  if (size) joinedStart -= size + 16;
  if (joinedStart < nextBlock) return false;
  let to = joinedStart;
  for (let at = nextText(content, end); at < end; at = nextText(at + TEXT_WORDS * 4, end)) {
    const escaping = load<i32>(at) >> DETAIL_SHIFT;
    to = copyText(load<i32>(at, TOKEN_START * 4), load<i32>(at, TOKEN_END * 4), escaping, AS_IS, to);
  }
  store<i32>(slot, joinedStart);
  store<i32>(slot, to, 4);
  store<i32>(slot, LITERAL, 8);
  return true;
}

function nextText(from: i32, end: i32): i32 {
  let at = from;
  while (at < end && (load<i32>(at) & KIND_MASK) > BLANK) {
    at = (load<i32>(at) & KIND_MASK) === END ? at + END_WORDS * 4 : afterStartTag(at);
  }
  return at;
}
