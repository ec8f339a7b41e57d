/** Finds and adds the nodes of the name tree that `../../memory/layout.ts` describes. */
import { GREATER_THAN, LESS_THAN, SLASH, SPACE } from '../../memory/ascii.ts';
import {
  BUCKET_COUNT,
  BUCKETS,
  LENGTH,
  MAX_NAME_BYTES,
  MAX_NODES,
  NAME,
  NAMES_END,
  NAMES_LIMIT,
  NODE_COUNT,
  PARENT,
} from '../../memory/layout.ts';
import { nodeWord } from '../name-tree.ts';

/** Whether the bytes at `at` begin with the node's name. */
export function startsWithName(bytes: Uint8Array, words: Int32Array, at: number, node: number): boolean {
  const name = words[nodeWord(node, NAME)];
  const length = words[nodeWord(node, LENGTH)];
  for (let index = 0; index < length; index++) if (bytes[at + index] !== bytes[name + index]) return false;
  return true;
}

/** Any bytes up to a delimiter pass for a name here. XML's rules for names are applied once for each node, later. */
export function measureName(bytes: Uint8Array, at: number): number {
  let length = 0;
  for (; length <= MAX_NAME_BYTES; length++) {
    const byte = bytes[at + length];
    if (byte <= GREATER_THAN && (byte <= SPACE || byte >= LESS_THAN || byte === SLASH)) break;
  }
  return length;
}

/** The node for a name under a parent, added if it is new; 0 if the tree is full. */
export function findNode(bytes: Uint8Array, words: Int32Array, parent: number, at: number, length: number): number {
  let hash = parent << 8;
  for (let index = 0; index < length; index++) hash = Math.imul(hash ^ bytes[at + index], 0x2c1b3c6d);
  for (let bucket = hash >>> 17; ; bucket++) {
    const slot = BUCKETS + (bucket & (BUCKET_COUNT - 1)) * 2;
    const node = bytes[slot] | (bytes[slot + 1] << 8);
    if (!node) return addNode(bytes, words, slot, parent, at, length);
    const isLikely = words[nodeWord(node, LENGTH)] === length && words[nodeWord(node, PARENT)] === parent;
    if (isLikely && startsWithName(bytes, words, at, node)) return node;
  }
}

function addNode(
  bytes: Uint8Array,
  words: Int32Array,
  slot: number,
  parent: number,
  at: number,
  length: number,
): number {
  const node = words[NODE_COUNT >> 2];
  const name = words[NAMES_END >> 2];
  if (node === MAX_NODES || name + length > NAMES_LIMIT) return 0;
  bytes.copyWithin(name, at, at + length);
  words[NAMES_END >> 2] = name + length;
  words[NODE_COUNT >> 2] = node + 1;
  bytes[slot] = node;
  bytes[slot + 1] = node >> 8;
  words.set([parent, name, length, 0, 0, 0, 0], nodeWord(node, PARENT));
  return node;
}
