/**
 * A cache of the pairs of nodes, a parent's and a child's, from which recover mode has nothing more to learn. Text is the
 * node 0. TypeScript fills it, and the kernel, which is compiled with this file too, reads it. An entry is one word:
 *
 *     │ parent · child · whether the child has a record's name │
 *
 * After the entries, the kernel has a word for each open element of a run.
 */
export const PAIR_SLOTS = 8192;

/** The index of a pair's word in the cache. */
export function slotOfPair(parent: i32, child: i32): i32 {
  return (parent * 61 + child) & (PAIR_SLOTS - 1);
}

/** With its last bit clear. */
export function entryOfPair(parent: i32, child: i32): i32 {
  return (parent << 16) | (child << 1);
}
