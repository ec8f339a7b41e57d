/**
 * The index of a file's rows. Users store it, so every later release must read this version as it is laid out here.
 * Below the top it has only arrays, since some stores reorder the keys of an object.
 */

export const INDEX_VERSION = 1;
/** The least input between two checkpoints. A parse that seeks reads about half as much before its first row. */
export const CHECKPOINT_SPACING = 2_097_152;
/** A checkpoint is followed by this many bytes of input for each of its own, so an index is under a thousandth of its file. */
export const INPUT_PER_INDEX_BYTE = 2048;

/** Plain JSON, which lets a later parse of the same file start near any row. Only `count` is for you to read. */
export type RowIndex = {
  version: number;
  /** The rows that have been handed over, and those that were skipped before them. */
  count: number;
  /**
   * `count`, plus a CRC-32 of these JSON texts in a row: the sizes of the source's Blobs, the query as `toSeek` spells it,
   * each `external` id with its text or its CRC-32, the file's name if a field decides rows by it or else `false`, and each
   * checkpoint. A feed that has had no delivery adds nothing to `count`.
   */
  check: number;
  checkpoints: Checkpoint[];
};

/** Reading the ranges in order brings a parse to the state that it had at the end of the last. */
export type Checkpoint = [rows: number, expandedBytes: number, ranges: Range[]];

/**
 * Part of the file, with the place of its start and what each kind of record had counted there. The sample is a CRC-32 of
 * so many bytes, from 168 before that start or from the start of the file.
 */
export type Range = [
  offset: number,
  end: number,
  line: number,
  column: number,
  sampleBytes: number,
  sampleCrc: number,
  ...counts: Counts[],
];

/** For `field.key` and `field.position`. `siblings` are the children of the innermost open element so far, by name. */
export type Counts = [sharedOffsets: number, siblings: [name: string, count: number][]];

/** What a delivery adds to the index. Its batch holds the rows from `firstRow` up to `rows`. */
export type IndexUpdate = { firstRow: number; rows: number; crc: number; checkpoints: Checkpoint[] };

/**
 * What every task with rows takes. `index` is the JSON text of what the caller gave, and `query` is what it must fit.
 * With `isCount`, no row is written.
 */
export type Seek = { skip: number; index?: string; query: string; isCount?: boolean };
