/** Carries out a move's actions: opens blocks, and fills their slots from an element's tokens. */

import { ZERO } from '../../../memory/ascii';
import {
  BLANK,
  DETAIL_SHIFT,
  END,
  END_WORDS,
  KIND_BITS,
  KIND_MASK,
  LITERAL,
  MAX_NODES,
  NODE_BYTES,
  NODES,
  PARENT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
} from '../../../memory/layout';
import {
  ACTION_BYTES,
  ADD_ITEM,
  AS_IS,
  BLOCK_BYTES,
  CONSTANT_CALL,
  CONSTANT_CALLBACK,
  COUNT_INNER,
  COUNTER_CALL,
  COUNTER_COUNT,
  COUNTER_FIRST,
  COUNTER_NAME,
  COUNTER_TOKEN,
  DIRECT_TEXT,
  LEAF_TEXT,
  LONG_VALUE_BYTES,
  OPEN_BLOCK,
  ROW_BLOCKS,
  ROW_EXPANSION,
  ROW_TRIMS,
  SCOPE_SIZE,
  SLOT_BYTES,
  TAKE_CONSTANT,
  TAKE_CONTEXT,
  TAKE_ITEM,
  TAKE_NUMBER,
  TAKE_VALUE,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { callBack } from '../host';
import { afterStartTag, valueAt } from '../tokens';

/** Blocks grow up from the start of their room, and texts that the kernel makes down from its end. */
export let nextBlock: i32 = 0;
export let madeStart: i32 = 0;
/** In bytes of tokens: how much more may be walked again, for tests, positions and mixed content. */
let budget: i32 = 0;
/** The bytes of mixed content that have been joined for the top element. */
let joined: i64 = 0;
let call: i32 = 0;
/** The first of the elements that the kernel was called for, and the one at hand. Their earlier siblings are the host's to count. */
let firstTop: i32 = 0;
let top: i32 = 0;

/** Each test walks its element again. Nested ones could multiply that, so together they get this many walks of the whole. */
const MOST_WALKS = 64;

export function beginCall(from: i32): void {
  madeStart = load<i32>(ROW_BLOCKS) + BLOCK_BYTES;
  firstTop = from;
  call++;
}

export function beginTopElement(token: i32, end: i32): void {
  top = token;
  joined = 0;
  budget = (end - token) * MOST_WALKS;
  nextBlock = load<i32>(ROW_BLOCKS);
}

export function spend(bytes: i32): bool {
  budget -= bytes;
  return budget >= 0;
}

/** Frees the blocks and texts since these were the limits. */
export function rewind(block: i32, made: i32): void {
  nextBlock = block;
  madeStart = made;
}

export function holdsOneText(content: i32, end: i32): bool {
  return end - content === (TEXT_WORDS + END_WORDS) * 4 && (load<i32>(content) & KIND_MASK) <= BLANK;
}

/** For the few actions of a test or an ending. False, here and below, if the element is for the general path. */
export function actAll(actions: i32, token: i32): bool {
  for (let action = actions; load<i32>(action); action += ACTION_BYTES) if (!act(action, token, token)) return false;
  return true;
}

/** The element's siblings begin at the token `from`. */
export function act(action: i32, from: i32, token: i32): bool {
  const operation = load<i32>(action);
  if (operation >= TAKE_ITEM) return openBlock(action);
  if (operation === TAKE_VALUE)
    return takeValue(action, token, afterStartTag(token), load<i32>(token, TOKEN_LINK * 4) << 2);
  const slot = slotOf(action);
  let source = load<i32>(action, 12);
  if (operation === COUNT_INNER) {
    store<i32>(slot, load<i32>(slot) + 1);
    return true;
  }
  if (load<u64>(slot)) return load<i32>(slot) !== 0;
  if (operation < TAKE_CONSTANT) {
    const isPosition = operation !== TAKE_NUMBER;
    return takeNumber(
      slot,
      isPosition
        ? positionOf(source, token === top ? firstTop : from, token)
        : <u64>callBack(source, load<i32>(token, TOKEN_START * 4), 0, 0),
    );
  }
  if (operation === TAKE_CONTEXT) {
    source = load<i32>(load<i32>(source)) + load<i32>(source, 4);
    // Whatever fills the slot from now on is late, and the general path warns of that.
    if (!load<i32>(source)) store<i32>(source, 1, 4);
  } else if (load<i32>(source, CONSTANT_CALLBACK) && load<i32>(source, CONSTANT_CALL) !== call) {
    if (!callBack(load<i32>(source, CONSTANT_CALLBACK), source, 0, 0)) return false;
    store<i32>(source, call, CONSTANT_CALL);
  }
  v128.store(slot, v128.load(source));
  return load<i32>(slot, 4) - load<i32>(slot) < LONG_VALUE_BYTES;
}

function slotOf(action: i32): i32 {
  return load<i32>(load<i32>(action, 4)) + load<i32>(action, 8);
}

export function openBlock(action: i32): bool {
  const scope = load<i32>(action, 12);
  const block = nextBlock;
  const end = block + load<i32>(scope, SCOPE_SIZE);
  if (end > madeStart) return false;
  nextBlock = end;
  for (let at = block; at < end; at += SLOT_BYTES) v128.store(at, i32x4.splat(0));
  store<i32>(scope, block);
  if (load<i32>(action) === OPEN_BLOCK) return true;
  const slot = slotOf(action);
  if (!load<i32>(slot)) store<i32>(slot, block);
  else if (load<i32>(action) === ADD_ITEM) store<i32>(load<i32>(slot, 4), block);
  store<i32>(slot, block, 4);
  return true;
}

/** The element's content is the tokens from `content` up to `end`. */
export function takeValue(action: i32, token: i32, content: i32, end: i32): bool {
  const slot = slotOf(action);
  const node = load<i32>(action, 12);
  // An end without a start marks context that a row has found missing.
  if (load<u64>(slot)) return load<i32>(slot) !== 0;
  if (node >= 0) {
    const span = valueAt(token, node);
    store<u64>(slot, load<u64>(span));
    store<i32>(slot, load<i32>(span, 8), 8);
    return true;
  }
  store<i32>(slot, load<i32>(ROW_TRIMS), 12);
  // Most elements hold one text, which is used where it lies.
  if (!inline.always(holdsOneText(content, end))) return joinTexts(slot, content, end, node);
  store<u64>(slot, load<u64>(content, TOKEN_START * 4));
  store<i32>(slot, load<i32>(content) >> DETAIL_SHIFT, 8);
  return true;
}

/** For an element that is empty or has children. */
function joinTexts(slot: i32, content: i32, end: i32, node: i32): bool {
  if (node === LEAF_TEXT && end - content > END_WORDS * 4) return false;
  if (!spend(end - content)) return false;
  const isDirect = node === DIRECT_TEXT;
  let size = 0;
  for (let at = nextText(content, end, isDirect); at < end; at = nextText(at + TEXT_WORDS * 4, end, isDirect)) {
    size += load<i32>(at, TOKEN_END * 4) - load<i32>(at, TOKEN_START * 4);
  }
  // A copy may write a vector too far.
  if (size) madeStart -= size + 16;
  if (size && !mayJoin(size)) return false;
  if (madeStart < nextBlock) return false;
  let to = madeStart;
  for (let at = nextText(content, end, isDirect); at < end; at = nextText(at + TEXT_WORDS * 4, end, isDirect)) {
    const escaping = load<i32>(at) >> DETAIL_SHIFT;
    to = copyText(load<i32>(at, TOKEN_START * 4), load<i32>(at, TOKEN_END * 4), escaping, AS_IS, to);
  }
  store<i32>(slot, madeStart);
  store<i32>(slot, to, 4);
  store<i32>(slot, LITERAL, 8);
  return true;
}

/** Nested elements each repeat the text inside them. Only the general path holds that to `limits.expansion`. */
function mayJoin(size: i32): bool {
  const endTag = (load<i32>(top, TOKEN_LINK * 4) - END_WORDS) << 2;
  joined += size;
  return (
    joined <= <i64>load<i32>(ROW_EXPANSION) * (load<i32>(endTag, TOKEN_START * 4) - load<i32>(top, TOKEN_START * 4))
  );
}

function nextText(from: i32, end: i32, isDirect: bool): i32 {
  let at = from;
  while (at < end && (load<i32>(at) & KIND_MASK) > BLANK) {
    if ((load<i32>(at) & KIND_MASK) === END) at += END_WORDS * 4;
    else at = isDirect ? load<i32>(at, TOKEN_LINK * 4) << 2 : afterStartTag(at);
  }
  return at;
}

/** A slot holds text, so the number is written out. */
function takeNumber(slot: i32, number: u64): bool {
  let value = number;
  if (madeStart - 16 < nextBlock || budget < 0) return false;
  store<i32>(slot, madeStart, 4);
  do {
    store<u8>(--madeStart, ZERO + <i32>(value % 10));
    value /= 10;
  } while (value);
  store<i32>(slot, madeStart);
  store<u64>(slot, LITERAL, 8);
  return true;
}

/** Counts the siblings of the same name from `from` up to the token, going on from the counter's last answer if it can. */
function positionOf(counter: i32, from: i32, token: i32): i32 {
  const name = nameOf(token);
  let at = load<i32>(counter, COUNTER_TOKEN);
  let count = load<i32>(counter, COUNTER_COUNT);
  if (
    load<i32>(counter, COUNTER_CALL) !== call ||
    load<i32>(counter, COUNTER_FIRST) !== from ||
    load<i32>(counter, COUNTER_NAME) !== name
  ) {
    at = from;
    count = token === top ? <i32>callBack(load<i32>(counter), nodeAt(token), 0, 0) : 0;
  }
  while (at < token) {
    const isText = (load<i32>(at) & KIND_MASK) <= BLANK;
    if (!isText) count += i32(nameOf(at) === name);
    at = isText ? at + TEXT_WORDS * 4 : load<i32>(at, TOKEN_LINK * 4) << 2;
    budget -= TEXT_WORDS * 4;
  }
  store<i32>(counter, call, COUNTER_CALL);
  store<i32>(counter, from, COUNTER_FIRST);
  store<i32>(counter, name, COUNTER_NAME);
  store<i32>(counter, token, COUNTER_TOKEN);
  store<i32>(counter, count, COUNTER_COUNT);
  return count + 1;
}

/** The node of an element's name alone, without its attributes. */
function nameOf(token: i32): i32 {
  let node = nodeAt(token);
  while (load<i32>(NODES + node * NODE_BYTES, PARENT * 4)) node = load<i32>(NODES + node * NODE_BYTES, PARENT * 4);
  return node;
}

export function nodeAt(token: i32): i32 {
  return (load<i32>(token) >> KIND_BITS) & (MAX_NODES - 1);
}
