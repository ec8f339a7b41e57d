/** Divides what is left of a source into segments. Each function gives none if too little is left to gain from. */
import type { Segment } from '../../common/wire/segments.ts';
import type { ZipEntry } from '../input/archive/zip/zip-directory.ts';
import type { Brief } from './brief.ts';
import { LARGEST_DOCUMENT, LEAST_SEGMENTS } from './eligibility.ts';

/** Of one offer, so that planning again after each refusal stays linear. */
const MOST_SEGMENTS = 1024;
/** Opening a document takes as long as parsing so many bytes, and unpacking one about doubles its cost. */
const OPENING_COST = 8192;
const COST_PER_BYTE = 2;

/** At least one segment's worth is left to the lead, so that the last cut has a start tag to find. */
export function countByteSegments(file: Blob, from: number, segmentBytes: number): number {
  const count = Math.floor((file.size - from) / segmentBytes) - 1;
  return count < LEAST_SEGMENTS ? 0 : Math.min(count, MOST_SEGMENTS);
}

export function planBytes(file: Blob, from: number, segmentBytes: number, brief: Brief): Segment[] {
  return Array.from({ length: countByteSegments(file, from, segmentBytes) }, (_, index) => {
    const start = from + index * segmentBytes;
    return { start, end: start + segmentBytes, brief };
  });
}

/** In bytes of one plain file that take as long. */
export function costOfDocuments(count: number, bytes: number): number {
  return count * OPENING_COST + bytes * COST_PER_BYTE;
}

export function planDocuments(items: Blob[] | ZipEntry[], from: number, segmentBytes: number, brief: Brief): Segment[] {
  const segments: Segment[] = [];
  let total = 0;
  let cost = 0;
  for (let start = from, end = from; end < items.length && segments.length < MOST_SEGMENTS; ) {
    const own = costOfDocuments(1, items[end++].size);
    if (own > LARGEST_DOCUMENT * segmentBytes) break;
    cost += own;
    if (cost < segmentBytes && end < items.length) continue;
    const zipEntries = 'crc' in items[0] ? (items.slice(start, end) as ZipEntry[]) : undefined;
    segments.push({ start, end, brief: { ...brief, zipEntries } });
    total += cost;
    [start, cost] = [end, 0];
  }
  return total < LEAST_SEGMENTS * segmentBytes || segments.length < 2 ? [] : segments;
}
