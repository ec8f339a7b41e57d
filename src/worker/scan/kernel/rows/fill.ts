/** Walks plain elements by a table of moves, and fills a row for each record. `memory/row-layout.ts` draws the tables. */

import { AMPERSAND, SEMICOLON, SPACE } from '../../../memory/ascii';
import { BLANK, END, END_WORDS, KIND_MASK, TEXT_WORDS, TOKEN_LINK, TOKEN_START } from '../../../memory/layout';
import {
  ACTION_BYTES,
  BLOCK_BYTES,
  BLOCK_INNER_MATCHES,
  BUCKET_BYTES,
  DROP_ROW,
  IF_NO,
  IF_PARENT,
  IF_YES,
  KEEP_LONE_ROW,
  KIND_BYTES,
  KIND_CHECKS,
  KIND_COMMITTED,
  KIND_INNER_MATCHES,
  KIND_MAY_DROP,
  KIND_PASSED,
  KIND_ROWS,
  KIND_TEMPLATE,
  LEARN,
  MOVE,
  MOVE_ACTIONS,
  MOVE_AFTER,
  MOVE_BELOW,
  MOVE_BUCKETS,
  MOVE_ENDINGS,
  ROW_BLOCKS,
  ROW_HAS_DOUBTS,
  ROW_JOINED,
  ROW_KINDS,
  ROW_KINDS_END,
  ROW_MOVES,
  ROW_OUT,
  ROW_SKIP,
  STATE_SHIFT,
  STOP,
  TAKE_VALUE,
  TEST,
  TEST_ANSWER,
  TEST_CALLBACK,
  TEST_TERMS,
  TRIMS_END,
  TRIMS_START,
  UNDECIDED,
} from '../../../memory/row-layout';
import { callBack } from '../host';
import { afterStartTag, valueAt } from '../tokens';
import { byteAt } from '../vectors';
import { compareRaw } from './compare';
import { applyRules } from './rules';
import {
  act,
  beginCall,
  beginTopElement,
  holdsOneText,
  madeStart,
  nextBlock,
  nodeAt,
  openBlock,
  rewind,
  spend,
  takeValue,
} from './slots';
import { evaluateTerms } from './terms';
import { trim, trimmedEnd, trimmedStart } from './text';
import { writeParts } from './write';

/** The last element that a walk came to. */
let visited: i32 = 0;
/** After a walk that failed: where it began, the element that it came to, and that one's address, to tell that the tokens are still those. */
let failedTop: i32 = 0;
let failedToken: i32 = 0;
let failedAt: i32 = 0;

export function writeRows(from: i32, to: i32, state: i32): i32 {
  let token = from << 2;
  beginCall(token);
  while (token < to << 2) {
    const kind = load<i32>(token) & KIND_MASK;
    if (kind === END) break;
    if (kind <= BLANK) {
      token += TEXT_WORDS * 4;
      continue;
    }
    // With the spans.
    const out = load<u64>(ROW_OUT);
    const end = load<i32>(token, TOKEN_LINK * 4) << 2;
    // Each of many elements around the one that failed would be walked in vain.
    if (
      token > failedTop &&
      token < failedToken &&
      failedToken < end &&
      load<i32>(failedToken, TOKEN_START * 4) === failedAt
    )
      break;
    beginTopElement(token, end);
    if (!walk(token, end, state)) {
      store<u64>(ROW_OUT, out);
      failedTop = token;
      failedToken = visited;
      failedAt = load<i32>(visited, TOKEN_START * 4);
      break;
    }
    for (let counts = load<i32>(ROW_KINDS); counts < load<i32>(ROW_KINDS_END); counts += KIND_BYTES) {
      v128.store(counts, v128.load(counts), KIND_COMMITTED);
    }
    token = end;
  }
  store<i32>(ROW_JOINED, load<i32>(ROW_BLOCKS) + BLOCK_BYTES - madeStart);
  return token >> 2;
}

/** Walks the siblings from the token `from` up to `to`. False if one of them is for the general path. */
function walk(from: i32, to: i32, firstState: i32): bool {
  let state = firstState;
  for (let token = from; token < to; ) {
    if ((load<i32>(token) & KIND_MASK) <= BLANK) {
      token += TEXT_WORDS * 4;
      continue;
    }
    visited = token;
    const bucket = inline.always(findBucket((state << STATE_SHIFT) | nodeAt(token)));
    let move = load<i32>(bucket, 4);
    // The heap's first word is 0, so a move that is not learnt yet fails this test too.
    if (load<i32>(move) !== MOVE) {
      move = decide(bucket, token, state);
      if (!move) return false;
    }
    const end = load<i32>(token, TOKEN_LINK * 4) << 2;
    const endings = load<i32>(move, MOVE_ENDINGS);
    if (!endings || !isPassedOver(endings)) {
      const content = afterStartTag(token);
      const isLeaf = content === end || inline.always(holdsOneText(content, end));
      for (let action = move + MOVE_ACTIONS; load<i32>(action); action += ACTION_BYTES) {
        if (load<i32>(action) === TAKE_VALUE) {
          if (!inline.always(takeValue(action, token, content, end))) return false;
        } else if (load<i32>(action) > IF_PARENT) {
          if (!inline.always(openBlock(action))) return false;
        } else if (load<i32>(action) === IF_PARENT) {
          if (isLeaf) break;
        } else if (!act(action, from, token)) return false;
      }
      if (!isLeaf)
        if (load<i32>(move, MOVE_BELOW))
          if (!walk(content, end - END_WORDS * 4, load<i32>(move, MOVE_BELOW))) return false;
    }
    for (let ending = endings; load<i32>(ending); ending += ACTION_BYTES) if (!finishRow(ending)) return false;
    state = load<i32>(move, MOVE_AFTER);
    token = end;
  }
  return true;
}

function isPassedOver(ending: i32): bool {
  return load<i32>(ending) === KEEP_LONE_ROW && load<i32>(ROW_SKIP) > 0;
}

/** Drops, skips or writes the row that has been filled. False if it is for the general path. */
function finishRow(ending: i32): bool {
  const block = load<i32>(load<i32>(ending, 4));
  const kind = load<i32>(ending, 8);
  const skip = load<i32>(ROW_SKIP);
  let isKept = i32(load<i32>(ending) !== DROP_ROW);
  add(kind, 1);
  add(kind + KIND_PASSED, isKept);
  if (isKept && (!skip || load<i32>(kind, KIND_MAY_DROP))) {
    for (let action = load<i32>(ending, 12); load<i32>(action); action += ACTION_BYTES)
      if (!act(action, 0, 0)) return false;
    isKept = applyRules(kind, block);
    if (isKept === UNDECIDED) return false;
    if (isKept) {
      if (load<i32>(kind, KIND_CHECKS)) if (!canWrite(load<i32>(kind, KIND_CHECKS), block)) return false;
      const template = load<i32>(kind, KIND_TEMPLATE);
      if (!(skip ? canWrite(template, block) : writeParts(template, block))) return false;
    }
  }
  add(kind + KIND_ROWS, isKept);
  if (isKept && skip) store<i32>(ROW_SKIP, skip - 1);
  else add(kind + KIND_INNER_MATCHES, load<i32>(block, BLOCK_INNER_MATCHES));
  return true;
}

function add(counter: i32, count: i32): void {
  store<i32>(counter, load<i32>(counter) + count);
}

/** Writing a value is what finds out whether it is valid, so this writes the parts, and takes them back. */
function canWrite(parts: i32, block: i32): bool {
  const out = load<u64>(ROW_OUT);
  const isWritten = writeParts(parts, block);
  store<u64>(ROW_OUT, out);
  return isWritten;
}

/** The bucket that has the key, or else the one that would. */
function findBucket(key: i32): i32 {
  // Fibonacci hashing.
  let index = (key * -1640531535) >>> 17;
  while (true) {
    const bucket = load<i32>(ROW_MOVES) + (index++ & (MOVE_BUCKETS - 1)) * BUCKET_BYTES;
    if (load<i32>(bucket) === key) return bucket;
    if (!load<i32>(bucket)) return bucket;
  }
}

/** Answers the questions on the way to a move, which the host adds as they are needed. 0 if the element is for the general path. */
function decide(bucket: i32, token: i32, state: i32): i32 {
  let link = bucket + 4;
  while (true) {
    if (!load<i32>(link)) callBack(LEARN, bucket, (state << STATE_SHIFT) | nodeAt(token), token);
    const decision = load<i32>(link);
    const question = load<i32>(decision);
    if (question === MOVE) return decision;
    if (!decision || question === STOP) return 0;
    const answer =
      question === TEST
        ? answerTest(decision, token)
        : answerQuestion(valueAt(token, question), load<i32>(decision, 4));
    if (answer === UNDECIDED) return 0;
    link = decision + (answer ? IF_YES : IF_NO);
  }
}

/** Whether an attribute's value is the literal. `UNDECIDED` if it is padded, or would have to be decoded. */
function answerQuestion(span: i32, literal: i32): i32 {
  const start = load<i32>(span);
  const end = load<i32>(span, 4);
  const answer = inline.always(compareRaw(start, end, literal));
  const first = byteAt(start);
  const last = byteAt(end - 1);
  if (!answer && (first <= SPACE || first === AMPERSAND || last <= SPACE || last === SEMICOLON)) {
    if (!trim(start, end, TRIMS_START | TRIMS_END) || compareRaw(trimmedStart, trimmedEnd, literal)) return UNDECIDED;
  }
  return answer;
}

/** Evaluates what a test's paths find at this element. */
function answerTest(test: i32, token: i32): i32 {
  const block = nextBlock;
  const made = madeStart;
  const end = load<i32>(token, TOKEN_LINK * 4) << 2;
  if (!spend(end - token) || !walk(token, end, load<i32>(test, 4))) return UNDECIDED;
  const terms = load<i32>(test, TEST_TERMS);
  let answer = terms && !load<i32>(ROW_HAS_DOUBTS) ? evaluateTerms(terms, block, 0) : UNDECIDED;
  if (answer === UNDECIDED) answer = <i32>callBack(load<i32>(test, TEST_CALLBACK), block, 0, 0);
  store<i32>(test, answer, TEST_ANSWER);
  rewind(block, made);
  return answer;
}
