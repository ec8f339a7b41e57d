/** Finds and adds the nodes of the name tree that `../../memory/layout.ts` describes. */
import { GREATER_THAN, LESS_THAN, SLASH, SPACE } from '../../memory/ascii';
import {
  BUCKET_COUNT,
  BUCKETS,
  LENGTH,
  MAX_NAME_BYTES,
  MAX_NODES,
  NAME,
  NAMES_END,
  NAMES_LIMIT,
  NODE_BYTES,
  NODE_COUNT,
  NODES,
  PARENT,
} from '../../memory/layout';
import { byteAt, equal, splat } from './vectors';

const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

export function nodeAddress(node: i32, word: i32): i32 {
  return NODES + node * NODE_BYTES + word * 4;
}

export function nodeWord(node: i32, word: i32): i32 {
  return load<i32>(node * NODE_BYTES + word * 4, NODES);
}

function setNodeWord(node: i32, word: i32, value: i32): void {
  store<i32>(node * NODE_BYTES + word * 4, value, NODES);
}

function nameOf(node: i32): i32 {
  return load<i32>(node * NODE_BYTES, NODES + NAME * 4);
}

export function nameLength(node: i32): i32 {
  return load<i32>(node * NODE_BYTES, NODES + LENGTH * 4);
}

/** Whether the bytes at `at` begin with the node's name. */
export function startsWithName(at: i32, node: i32): bool {
  const name = nameOf(node);
  const length = nameLength(node);
  let done = 0;
  while (length - done > 16 && sameBytes(at + done, name + done) === 16) done += 16;
  return done + sameBytes(at + done, name + done) >= length;
}

/** The same without a loop. False for node 0, which has no name, and for a name of more than 32 bytes. */
export function startsWithShortName(at: i32, node: i32): bool {
  const name = nameOf(node);
  let same = sameBytes(at, name);
  if (same === 16) same += sameBytes(at + 16, name + 16);
  return <u32>(nameLength(node) - 1) < <u32>same;
}

function sameBytes(one: i32, other: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(one), v128.load(other))));
}

/**
 * The node for the name at `at`, if the word at `guess` has it or a first look in the table finds it, and otherwise 0.
 * It may also be the node of only the start of that name, so the caller checks what follows.
 */
export function recognize(parent: i32, at: i32, guess: i32): i32 {
  let node = load<i32>(guess);
  if (inline.always(startsWithShortName(at, node))) if (byteAt(at + nameLength(node)) <= GREATER_THAN) return node;
  const length = inline.always(measureName(at));
  node = <i32>load<u16>(inline.always(hash(parent, at, length)) * 2, BUCKETS);
  if (nameLength(node) !== length || nodeWord(node, PARENT) !== parent) return 0;
  if (!inline.always(startsWithShortName(at, node))) return 0;
  store<i32>(guess, node);
  return node;
}

/** Any bytes up to a delimiter pass for a name here. XML's rules for names are applied once for each node, later. */
export function measureName(at: i32): i32 {
  for (let length = 0; length <= MAX_NAME_BYTES; length += 16) {
    const block = v128.load(at + length);
    const spaces = i8x16.le_u(block, splat(SPACE));
    const signs = i8x16.le_u(i8x16.sub(block, splat(LESS_THAN)), splat(GREATER_THAN - LESS_THAN));
    const delimiters = i8x16.bitmask(v128.or(v128.or(spaces, signs), equal(block, SLASH)));
    if (delimiters) return length + ctz(delimiters);
  }
  return MAX_NAME_BYTES + 1;
}

/** The node for a name under a parent, added if it is new; 0 if the tree is full. */
export function findNode(parent: i32, at: i32, length: i32): i32 {
  let bucket = hash(parent, at, length);
  let node = <i32>load<u16>(bucket * 2, BUCKETS);
  while (node) {
    if (nameLength(node) === length && nodeWord(node, PARENT) === parent && startsWithName(at, node)) {
      return node;
    }
    bucket = (bucket + 1) & (BUCKET_COUNT - 1);
    node = <i32>load<u16>(bucket * 2, BUCKETS);
  }
  return addNode(bucket, parent, at, length);
}

function hash(parent: i32, at: i32, length: i32): i32 {
  let mixed = <u64>parent;
  let done = 0;
  for (; length - done > 8; done += 8) mixed = rotl((mixed ^ load<u64>(at + done)) * GOLDEN_RATIO, 29);
  const last = load<u64>(at + done) << (64 - 8 * (length - done));
  mixed = (mixed + rotl(last, 32)) * GOLDEN_RATIO;
  return <i32>(mixed >> 49) & (BUCKET_COUNT - 1);
}

function addNode(bucket: i32, parent: i32, at: i32, length: i32): i32 {
  const node = load<i32>(NODE_COUNT);
  const name = load<i32>(NAMES_END);
  if (node === MAX_NODES || name + length > NAMES_LIMIT) return 0;
  memory.copy(name, at, length);
  store<i32>(NAMES_END, name + length);
  store<i32>(NODE_COUNT, node + 1);
  store<u16>(bucket * 2, node, BUCKETS);
  memory.fill(NODES + node * NODE_BYTES, 0, NODE_BYTES);
  setNodeWord(node, PARENT, parent);
  setNodeWord(node, NAME, name);
  setNodeWord(node, LENGTH, length);
  return node;
}
