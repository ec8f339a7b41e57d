/** Walks plain elements by a table of moves, and fills a row for each record. `memory/row-layout.ts` draws the tables. */

import { AMPERSAND, SEMICOLON, SPACE } from '../../../memory/ascii';
import { BLANK, END, END_WORDS, KIND_MASK, TEXT_WORDS, TOKEN_LINK } from '../../../memory/layout';
import {
  ACTION_BYTES,
  BEGIN_ROW,
  BLOCK_BYTES,
  BUCKET_BYTES,
  DROP_ROW,
  IF_NO,
  IF_YES,
  MISSED_KEY,
  MOVE,
  MOVE_BUCKETS,
  ROW_BLOCKS,
  ROW_CHECKS,
  ROW_COUNT,
  ROW_DROPPED,
  ROW_FILTERED,
  ROW_INNER_MATCHES,
  ROW_JOINED,
  ROW_MOVES,
  ROW_OUT,
  ROW_READS_SKIPPED,
  ROW_SKIP,
  ROW_SPANS,
  ROW_TEMPLATE,
  STATE_SHIFT,
  STOP,
  TEST,
  TEST_ACTIONS,
  TEST_ANSWER,
  TEST_NUMBER,
  TRIMS_END,
  TRIMS_START,
  UNDECIDED,
} from '../../../memory/row-layout';
import { passesTest } from '../host';
import { afterStartTag, valueAt } from '../tokens';
import { byteAt } from '../vectors';
import { compareRaw } from './compare';
import { applyRules } from './rules';
import { act, beginCall, beginTopElement, holdsOneText, madeStart, nextBlock, nodeAt, rewind, spend } from './slots';
import { trim, trimmedEnd, trimmedStart } from './text';
import { writeParts } from './write';

export function writeRows(from: i32, to: i32, state: i32): i32 {
  let token = from << 2;
  beginCall(token);
  store<i32>(MISSED_KEY, 0);
  store<u64>(ROW_INNER_MATCHES, 0);
  while (token < to << 2) {
    const kind = load<i32>(token) & KIND_MASK;
    if (kind === END) break;
    if (kind <= BLANK) {
      token += TEXT_WORDS * 4;
      continue;
    }
    const out = load<i32>(ROW_OUT);
    // The spans, what is left to skip, and the four counts.
    const counts = v128.load(ROW_SPANS);
    const moreCounts = load<u64>(ROW_INNER_MATCHES);
    const end = load<i32>(token, TOKEN_LINK * 4) << 2;
    beginTopElement(token, end);
    if (!walk(token, end, state)) {
      store<i32>(ROW_OUT, out);
      v128.store(ROW_SPANS, counts);
      store<u64>(ROW_INNER_MATCHES, moreCounts);
      break;
    }
    token = end;
  }
  store<i32>(ROW_JOINED, load<i32>(ROW_BLOCKS) + BLOCK_BYTES - madeStart);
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
        if (!inline.always(act(action, from, token, content, end))) return false;
      }
      const hasChildren = next !== 0 && content < end && !inline.always(holdsOneText(content, end));
      if (hasChildren) if (!walk(content, end - END_WORDS * 4, next)) return false;
      if (operation === BEGIN_ROW) if (!finishRow()) return false;
    }
    token = end;
  }
  return true;
}

/** `ROW_INNER_MATCHES` before the open row. */
let earlierInnerMatches: i32 = 0;

/** Counts a candidate, and makes room for its row. False if it is one to pass over. */
function beginCandidate(operation: i32): bool {
  const counter = operation === DROP_ROW ? ROW_DROPPED : ROW_COUNT;
  store<i32>(counter, load<i32>(counter) + 1);
  rewind(load<i32>(ROW_BLOCKS), madeStart);
  earlierInnerMatches = load<i32>(ROW_INNER_MATCHES);
  if (operation === DROP_ROW || !load<i32>(ROW_SKIP) || load<i32>(ROW_READS_SKIPPED)) return true;
  store<i32>(ROW_SKIP, load<i32>(ROW_SKIP) - 1);
  return false;
}

/** Drops, skips or writes the row that has been filled. False if it is for the general path. */
function finishRow(): bool {
  const block = load<i32>(ROW_BLOCKS);
  const template = load<i32>(ROW_TEMPLATE);
  const isKept = template ? applyRules(block) : UNDECIDED;
  if (isKept !== 1) {
    store<i32>(ROW_FILTERED, load<i32>(ROW_FILTERED) + 1);
    return !isKept;
  }
  if (load<i32>(ROW_CHECKS) && !canWrite(load<i32>(ROW_CHECKS), block)) return false;
  if (!load<i32>(ROW_SKIP)) return writeParts(template, block);
  store<i32>(ROW_SKIP, load<i32>(ROW_SKIP) - 1);
  store<i32>(ROW_INNER_MATCHES, earlierInnerMatches);
  return canWrite(template, block);
}

/** Writing a value is what finds out whether it is valid, so this writes the parts, and takes them back. */
function canWrite(parts: i32, block: i32): bool {
  const out = load<i32>(ROW_OUT);
  const spans = load<i32>(ROW_SPANS);
  const isWritten = writeParts(parts, block);
  store<i32>(ROW_OUT, out);
  store<i32>(ROW_SPANS, spans);
  return isWritten;
}

/** Has the host evaluate what a test's paths find at this element. False if the element is for the general path. */
function answerTest(test: i32, token: i32): bool {
  const block = nextBlock;
  const made = madeStart;
  const end = load<i32>(token, TOKEN_LINK * 4) << 2;
  if (!spend(end - token)) return false;
  for (let action = test + TEST_ACTIONS; load<i32>(action); action += ACTION_BYTES) {
    if (!act(action, token, token, afterStartTag(token), end)) return false;
  }
  const state = load<i32>(test, 4);
  if (state && !walk(token, end, state)) return false;
  const answer = passesTest(load<i32>(test, TEST_NUMBER), block);
  store<i32>(test, answer, TEST_ANSWER);
  rewind(block, made);
  return answer !== UNDECIDED;
}

/** 0 if the move has yet to be learnt, a test cannot be finished, or an attribute's value is padded or would have to be decoded. */
function findMove(token: i32, state: i32): i32 {
  const key = (state << STATE_SHIFT) | nodeAt(token);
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
    const answer = inline.always(compareRaw(start, end, literal));
    if (answer === UNDECIDED) return 0;
    const first = byteAt(start);
    const last = byteAt(end - 1);
    if (!answer && (first <= SPACE || first === AMPERSAND || last <= SPACE || last === SEMICOLON)) {
      if (!trim(start, end, TRIMS_START | TRIMS_END) || compareRaw(trimmedStart, trimmedEnd, literal)) return 0;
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
