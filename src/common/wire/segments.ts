/**
 * One parse on several workers. Its own session, the lead, stops at a cut and offers the segments that follow. The client
 * has them read by further sessions, on any worker, and brings their reports back in order. The lead joins a segment,
 * by passing over it, only if reading it would have given the same rows and changed nothing but counts. At the first
 * that it refuses, the offer is over, and the lead reads on by itself.
 */
import type { IndexUpdate } from './row-index.ts';

/** The bytes of a file, or the indexes of a list's files or a zip's entries. Only workers read its `brief`. */
export type Segment = { start: number; end: number; brief: unknown };

/** The lead's answer once it has passed over a segment. `segments` lengthen the offer. */
export type Joined = { indexUpdate: IndexUpdate; bytesRead: number; segments: Segment[] };
