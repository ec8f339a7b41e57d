/** Reaches into the name tree that `../memory/layout.ts` describes, whichever scanner builds it. */
import type { Heap } from '../memory/heap.ts';
import {
  BUCKETS,
  CURRENT_EPOCH,
  NAMES,
  NAMES_END,
  NODE_BYTES,
  NODE_COUNT,
  NODES,
  OPEN_ELEMENTS,
} from '../memory/layout.ts';

/** The index of one of a node's words. */
export function nodeWord(node: number, word: number): number {
  return ((NODES + node * NODE_BYTES) >> 2) + word;
}

/** Empties the tree. */
export function clearTree({ bytes, words }: Heap): void {
  bytes.fill(0, OPEN_ELEMENTS, NODES + NODE_BYTES);
  bytes.fill(0, BUCKETS, NAMES);
  words[NODE_COUNT >> 2] = words[CURRENT_EPOCH >> 2] = 1;
  words[NAMES_END >> 2] = NAMES;
}
