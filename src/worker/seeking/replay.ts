/** Brings a parse to a checkpoint, by reading its ranges again. Their rows are all among those to skip, so none is written. */
import type { Checkpoint, Range } from '../../common/wire/row-index.ts';
import { crc32 } from '../input/archive/crc32.ts';
import { readRange } from '../input/read-blob.ts';
import { CONTEXT_BYTES } from '../memory/input-window.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { Resumable } from '../xml/output.ts';

/** The work after which the spans of expanded entities are let go. */
const STEP_BYTES: number = 2 ** 20;

/** The bytes of each range, with those before it that a window keeps. `null` if a sample shows that this is another file. */
export async function readRanges(blob: Blob, ranges: Range[]): Promise<Uint8Array[] | null> {
  const parts = await Promise.all(
    ranges.map(async ([offset, end, , , sampleBytes, sampleCrc]) => {
      const from = Math.max(0, offset - CONTEXT_BYTES);
      const bytes = await readRange(blob, from, end - from + sampleBytes);
      return crc32(bytes.subarray(0, sampleBytes), 0) === sampleCrc && bytes.subarray(0, end - from);
    }),
  );
  return parts.includes(false) ? null : (parts as Uint8Array[]);
}

export function replay(
  parser: DocumentParser,
  finders: readonly Resumable[],
  [rows, expandedBytes, ranges]: Checkpoint,
  parts: Uint8Array[],
): void {
  const { counters, reporter } = parser.view;
  ranges.forEach(([offset, end, line, column, , , ...counts], index) => {
    parser.jump(parts[index], end - offset, { line, column, offset });
    for (const [kind, each] of counts.entries()) finders[kind].restoreCounts(each);
    while (parser.advance(STEP_BYTES) === 'paused') parser.flush();
  });
  for (const finder of finders) finder.resume(expandedBytes - counters.expandedBytes);
  // What there is to say of the part before the checkpoint was said by the parse that took it.
  reporter.take(false);
  reporter.invalidValues.length = counters.doubts = 0;
  counters.warnings.clear();
  counters.rows = rows;
  counters.expandedBytes = expandedBytes;
}
