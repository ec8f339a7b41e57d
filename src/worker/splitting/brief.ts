/** What the lead of a split parse and the readers of its segments tell each other. The client only carries it. */
import type { Place } from '../../common/model/events.ts';
import type { Checkpoint } from '../../common/wire/row-index.ts';
import type { ZipEntry } from '../input/archive/zip/zip-directory.ts';
import type { Findings } from '../output/rows/findings.ts';

export type Brief = {
  /** For each kind of record, whether the lead has met one. */
  hasCandidates: boolean[];
  /** For a zip. */
  zipEntries?: ZipEntry[];
  /** For one file. The segment probably begins at its first start tag of this name, in the state of this checkpoint. */
  guess?: { tagName: string; checkpoint: Checkpoint };
};

export type Report = {
  /** The offset at which reading began, and how many bytes it took. */
  from: number;
  byteCount: number;
  rowCount: number;
  expandedBytes: number;
  findings: Findings[];
  /** Where the segment ended, if its first byte were at line 1, column 1. */
  last: Place;
  /** The bytes before that, for an excerpt. */
  tail: Uint8Array;
};
