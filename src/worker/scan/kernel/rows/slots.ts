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
  ADD_ITEM,
  AS_IS,
  BLOCK_BYTES,
  COUNT_INNER,
  DIRECT_TEXT,
  KEY,
  OPEN_BLOCK,
  ROW_BLOCKS,
  ROW_INNER_MATCHES,
  ROW_KEY_BASE,
  ROW_TRIMS,
  SCOPE_BLANK,
  SCOPE_SIZE,
  SLOT_BYTES,
  TAKE_NUMBER,
  TAKE_VALUE,
} from '../../../memory/row-layout';
import { copyText } from '../copy-text';
import { childrenNamed } from '../host';
import { afterStartTag, valueAt } from '../tokens';

/** Blocks grow up from the start of their room, and texts that the kernel makes down from its end. */
export let nextBlock: i32 = 0;
export let madeStart: i32 = 0;
/** In bytes of tokens: how much more may be walked again, for tests and positions. */
let budget: i32 = 0;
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

/** The element's content is the tokens from `content` up to `end`, and its siblings begin at `from`. False if there is no room. */
export function act(action: i32, from: i32, token: i32, content: i32, end: i32): bool {
  const operation = load<i32>(action);
  const slot = load<i32>(load<i32>(action, 4)) + load<i32>(action, 8);
  const operand = load<i32>(action, 12);
  if (operation !== TAKE_VALUE) {
    if (operation === TAKE_NUMBER) return load<i32>(slot) !== 0 || takeNumber(slot, operand, from, token);
    if (operation === COUNT_INNER) {
      store<i32>(ROW_INNER_MATCHES, load<i32>(ROW_INNER_MATCHES) + 1);
      return true;
    }
    const block = nextBlock;
    const size = load<i32>(operand, SCOPE_SIZE);
    nextBlock += size;
    if (nextBlock > madeStart) return false;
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
    if (!inline.always(holdsOneText(content, end))) return joinTexts(slot, content, end, operand === DIRECT_TEXT);
    store<u64>(slot, load<u64>(content, TOKEN_START * 4));
    store<i32>(slot, load<i32>(content) >> DETAIL_SHIFT, 8);
  }
  return true;
}

/** For an element that is empty or has children. */
function joinTexts(slot: i32, content: i32, end: i32, isDirect: bool): bool {
  let size = 0;
  for (let at = nextText(content, end, isDirect); at < end; at = nextText(at + TEXT_WORDS * 4, end, isDirect)) {
    size += load<i32>(at, TOKEN_END * 4) - load<i32>(at, TOKEN_START * 4);
  }
  // A copy may write a vector too far.
  if (size) madeStart -= size + 16;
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

function nextText(from: i32, end: i32, isDirect: bool): i32 {
  let at = from;
  while (at < end && (load<i32>(at) & KIND_MASK) > BLANK) {
    if ((load<i32>(at) & KIND_MASK) === END) at += END_WORDS * 4;
    else at = isDirect ? load<i32>(at, TOKEN_LINK * 4) << 2 : afterStartTag(at);
  }
  return at;
}

/** A slot holds text, so the number is written out. */
function takeNumber(slot: i32, counter: i32, from: i32, token: i32): bool {
  let value = <u64>(
    (load<i32>(counter) === KEY
      ? load<f64>(ROW_KEY_BASE) + load<i32>(token, TOKEN_START * 4)
      : positionOf(counter, token === top ? firstTop : from, token))
  );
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
  let at = load<i32>(counter, 16);
  let count = load<i32>(counter, 20);
  if (load<i32>(counter, 4) !== call || load<i32>(counter, 8) !== from || load<i32>(counter, 12) !== name) {
    at = from;
    count = token === top ? childrenNamed(nodeAt(token)) : 0;
  }
  while (at < token) {
    const isText = (load<i32>(at) & KIND_MASK) <= BLANK;
    if (!isText) count += i32(nameOf(at) === name);
    at = isText ? at + TEXT_WORDS * 4 : load<i32>(at, TOKEN_LINK * 4) << 2;
    budget -= TEXT_WORDS * 4;
  }
  store<i32>(counter, call, 4);
  store<i32>(counter, from, 8);
  store<i32>(counter, name, 12);
  store<i32>(counter, token, 16);
  store<i32>(counter, count, 20);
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
