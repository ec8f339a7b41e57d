/** Makes a session read one segment of a split parse, and report on it to the lead. */
import type { OpenRequest } from '../../common/wire/protocol.ts';
import type { Range } from '../../common/wire/row-index.ts';
import type { Segment } from '../../common/wire/segments.ts';
import { NO_BYTES } from '../input/bytes.ts';
import type { Intake, IntakeRequest } from '../intake.ts';
import { CONTEXT_BYTES } from '../memory/input-window.ts';
import { beginFindings, findingsOf } from '../output/rows/findings.ts';
import type { RecordFinder } from '../output/rows/record-finder.ts';
import { replay } from '../seeking/replay.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { Brief, Report } from './brief.ts';
import { findTag } from './find-tag.ts';

/** Past the declaration, this much of a file is enough to open it. */
const OPENING_BYTES = 4096;

/** Gives the report once the segment has been read, or nothing if it ended in another state than it began in. */
export type MakeReport = () => Report | undefined;

/** What the session opens. A whole file would be read far ahead, only to be left for the segment. */
export function toOpen(request: OpenRequest): IntakeRequest {
  const { guess, zipEntries } = (request.segment?.brief ?? {}) as Partial<Brief>;
  const blob = guess ? (request.blob as Blob).slice(0, guess.checkpoint[2][0][0] + OPENING_BYTES) : request.blob;
  return { ...request, blob, zipEntries };
}

/** The rows that come of reading the checkpoint's ranges again are the lead's. */
export function rowsToSkip({ brief }: Segment): number {
  return (brief as Brief).guess?.checkpoint[0] ?? 0;
}

/** With the output connected. Gives nothing if the segment has no start tag to begin or to end at. */
export async function beginSegment(
  { blob, segment, segmentBytes }: Required<OpenRequest>,
  parser: DocumentParser,
  intake: Intake,
  isClosed: () => boolean,
): Promise<MakeReport | undefined> {
  const { hasCandidates, guess } = segment.brief as Brief;
  const { window, elements } = parser;
  const { counters } = parser.view;
  const finders = parser.finders as RecordFinder[];
  const skip = rowsToSkip(segment);
  let from = 0;
  beginFindings(finders, hasCandidates);
  if (guess) {
    const file = blob as File;
    // Neighbours find the cut between them by the same search.
    const [first, last] = await Promise.all(
      [segment.start, segment.end].map((offset) => findTag(file, offset, guess.tagName, segmentBytes)),
    );
    if (!first || !last) return;
    [from] = first;
    [intake.cut] = last;
    intake.input.entry = file.name ?? null;
    const ranges: Range[] = [...guess.checkpoint[2], [from, from, 1, 1, 0, 0]];
    if (!(await replay([skip, 0, ranges], file.slice(0, intake.cut), parser, intake, isClosed))) return;
    beginFindings(finders, hasCandidates);
  }
  const { depth } = elements;
  return (): Report | undefined => {
    if (!guess) parser.beginDocument();
    else if (window.unread || !parser.isBetweenConstructs) return;
    else parser.append(NO_BYTES);
    const offsets = [elements.places[depth - 1]?.offset, ...counters.changedAt.slice(0, depth + 1)];
    // The elements that were open must still be, with nothing new kept for them.
    if (counters.doubts || elements.depth !== depth || (guess && offsets.some((offset) => offset >= from))) return;
    const last = window.placeOf(window.position);
    return {
      from,
      byteCount: intake.received - from,
      rowCount: counters.rows - skip,
      expandedBytes: counters.expandedBytes,
      findings: finders.map(findingsOf),
      last,
      tail: window.bytesAround(last, CONTEXT_BYTES).slice(),
    };
  };
}
