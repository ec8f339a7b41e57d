/**
 * The layout of a batch: one transferred buffer, and a few cloned values for what is too rare to deserve a binary form.
 *
 *     ┌───────┬───────┬────────┬────────────┬────────────┬───────────┬───────────┐
 *     │ words │ sizes │ places │ short pool │ ASCII pool │ wide pool │ long pool │
 *     └───────┴───────┴────────┴────────────┴────────────┴───────────┴───────────┘
 *
 * A batch holds four streams, each read in the order that it was written: words, strings, places and extras. What
 * the words mean is up to the task. `places` has three 32-bit words for each place, which count from a `PlaceBase`.
 * `sizes` has one 32-bit entry for each string, which says where to find it:
 *
 * | Entry          | The string is                                                            |
 * |----------------|--------------------------------------------------------------------------|
 * | 0 to 12        | that many ASCII characters of the short pool                             |
 * | `IN_ASCII`     | the next item of the ASCII pool, a JSON array                            |
 * | `IN_WIDE`      | the next item of the wide pool, a JSON array                             |
 * | `IN_LONG` + n  | n bytes of UTF-8 in the long pool                                        |
 *
 * V8 makes a substring of 13 or more characters a view of its parent, so slicing longer strings from a pool would let
 * one kept value pin its whole batch. One `JSON.parse` makes strings that stand alone far more cheaply than a
 * `TextDecoder` call for each. ASCII has a pool of its own to keep one byte per character.
 * Where the client has WebAssembly's string builtins (`src/client/decoding/string-maker.ts`), a string by itself is cheaper
 * still, and the JSON pools stay empty.
 */

export type Batch = {
  buffer: ArrayBuffer;
  /** Where each of the seven sections ends, in bytes. */
  ends: number[];
  placeBases: PlaceBase[];
  extras: unknown[];
};

/**
 * What the next `count` places count from. A place's words are its offset less `shift`, the line ends since the base, and
 * the characters since the last of those or else since the base.
 */
export type PlaceBase = { count: number; line: number; column: number; shift: number };

export function emptyBatch(): Batch {
  return { buffer: new ArrayBuffer(0), ends: [0, 0, 0, 0, 0, 0, 0], placeBases: [], extras: [] };
}
