/** What a parse counts across records. It is plain data, so a copy taken between two records says how far the parse has come. */
import type { XmlErrorCode } from '../../common/model/errors.ts';

export type Counters = {
  /** The records that were kept, skipped ones included. */
  rows: number;
  /** What entities and attribute defaults have produced, for `limits.expansion`. */
  expandedBytes: number;
  warnings: Map<XmlErrorCode, number>;
  /** The values for which a test in a path probably missed its aim. */
  doubts: number;
  /** By depth, the offset of the last element that changed what is kept for the open element there, such as its context. */
  changedAt: number[];
  kinds: KindCounters[];
};

/** For one record path. */
export type KindCounters = {
  candidates: number;
  /** The candidates that passed the path's tests. */
  passed: number;
  /** Matches of the path inside a candidate. */
  innerMatches: number;
  /** What its paths have repeated, also for `limits.expansion`. */
  repeatedBytes: number;
  /** Elements that began at the offset of the one before, as those of one entity do. `field.key` adds it to the offset. */
  sharedOffsets: number;
  /** If any field is a `field.position`: by depth, how many children of each name the open element has had. */
  positions: (Map<string, number> | null)[] | null;
};
