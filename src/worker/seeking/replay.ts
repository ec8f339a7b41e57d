/** Brings a parse to a checkpoint, by reading its ranges again. Their rows are all among those to skip, so none is written. */
import type { Checkpoint } from '../../common/wire/row-index.ts';
import { crc32 } from '../input/archive/crc32.ts';
import { readRange } from '../input/read-blob.ts';
import type { Intake } from '../intake.ts';
import { CONTEXT_BYTES } from '../memory/input-window.ts';
import type { DocumentParser } from '../xml/document/parser.ts';

/** The work after which the spans of expanded entities are let go. */
const STEP_BYTES = 65_536;

/** Returns false, with the parse untouched, if a sample shows that this is another file. */
export async function replay(
  [rows, expandedBytes, ranges]: Checkpoint,
  file: Blob,
  parser: DocumentParser,
  intake: Intake,
  isClosed: () => boolean,
): Promise<boolean> {
  const { finders } = parser;
  const { counters, reporter } = parser.view;
  const parts: Uint8Array[] = [];
  let reached = 0;
  for (const [offset, end, , , sampleBytes, sampleCrc] of ranges) {
    const from = Math.max(0, offset - CONTEXT_BYTES);
    const bytes = await readRange(file, from, end - from + sampleBytes);
    if (crc32(bytes.subarray(0, sampleBytes), 0) !== sampleCrc) return false;
    parts.push(bytes.subarray(0, end - from));
    reached = end;
  }
  const rest = file.slice(reached);
  // A single range passes over nothing. Under Node 20, a slice of a file of 2 GiB or more has the wrong size.
  if (ranges.length === 1 || reached + rest.size !== file.size || isClosed()) return true;

  ranges.forEach(([offset, end, line, column, , , ...counts], index) => {
    parser.jump(parts[index], end - offset, { line, column, offset });
    counts.forEach((each, kind) => {
      finders[kind].restoreCounts(each);
    });
    while (parser.advance(STEP_BYTES) === 'paused') parser.flush();
  });
  for (const finder of finders) finder.resume(expandedBytes - counters.expandedBytes);
  // What there is to say of the part before the checkpoint was said by the parse that took it.
  reporter.take(false);
  reporter.invalidValues.length = counters.doubts = 0;
  counters.warnings.clear();
  counters.rows = rows;
  counters.expandedBytes = expandedBytes;
  intake.seek(rest, reached);
  return true;
}
