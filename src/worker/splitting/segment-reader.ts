/** Makes a session read segments of a split parse, one after another, and report on each to the lead. */
import type { OpenRequest } from '../../common/wire/protocol.ts';
import type { Range } from '../../common/wire/row-index.ts';
import type { Segment } from '../../common/wire/segments.ts';
import { NO_BYTES } from '../input/bytes.ts';
import type { Intake } from '../intake.ts';
import { CONTEXT_BYTES, FIRST_PLACE } from '../memory/input-window.ts';
import { beginFindings, findingsOf } from '../output/rows/findings.ts';
import type { RecordFinder } from '../output/rows/record-finder.ts';
import { replay } from '../seeking/replay.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { Brief, Report } from './brief.ts';
import { findTag } from './find-tag.ts';

type Assignment = [segment?: Segment, blob?: OpenRequest['blob']];

export class SegmentReader {
  private readonly file: Blob;
  private readonly segmentBytes: number;
  private readonly parser: DocumentParser;
  private readonly intake: Intake;
  private readonly isClosed: () => boolean;
  private readonly brief: Brief;
  /** The segment that comes next, with its files. `undefined` while one is being read. */
  private next: Promise<Assignment> | undefined;
  private settle: ((next: Assignment) => void) | undefined;
  private isFirst = true;
  /** How things stood at the start of the segment. */
  private from = 0;
  private rowsBefore = 0;
  private depth = 0;

  constructor(
    { blob, segment, segmentBytes }: Required<OpenRequest>,
    parser: DocumentParser,
    intake: Intake,
    isClosed: () => boolean,
  ) {
    this.file = blob as Blob;
    this.segmentBytes = segmentBytes;
    this.parser = parser;
    this.intake = intake;
    this.isClosed = isClosed;
    this.brief = segment.brief as Brief;
    this.next = Promise.resolve([segment, blob]);
  }

  /** Only the lead can say it with the right place and count, so there is no use in reading on. */
  get hasSomethingToSay(): boolean {
    const { counters, reporter } = this.parser.view;
    return counters.warnings.size + counters.doubts + reporter.invalidValues.length > 0;
  }

  /** Without a segment, it ends the wait for one, so that the pulls of a closed session are answered. */
  assign(...next: Assignment): void {
    this.settle?.(next);
  }

  /** Waits for a segment if it has none. Gives whether the input must first end a document. */
  async resume(): Promise<boolean> {
    const [segment, blob] = (await this.next) ?? [];
    if (!segment) return false;
    const { parser, intake, isFirst } = this;
    const { counters } = parser.view;
    const { hasCandidates, guess } = this.brief;
    this.next = undefined;
    this.isFirst = false;
    // Once so that a replayed record is not taken for the first of the parse, and again so that it is not counted.
    beginFindings(parser.finders as RecordFinder[], hasCandidates);
    if (guess) await this.goToBytes(segment, guess, isFirst);
    else if (!isFirst) intake.input.skipTo(0, (segment.brief as Brief).zipEntries ?? (blob as Blob[]));
    beginFindings(parser.finders as RecordFinder[], hasCandidates);
    counters.expandedBytes = 0;
    this.from = guess || !isFirst ? intake.received : 0;
    this.rowsBefore = counters.rows;
    this.depth = parser.elements.depth;
    return !guess && !isFirst;
  }

  /** At the end of the segment. Gives nothing if it cannot be joined, whatever the lead's state. */
  report(): Report | undefined {
    const { parser, from, depth } = this;
    const { window, elements } = parser;
    const { counters } = parser.view;
    const { guess } = this.brief;
    const byteCount = this.intake.received - from;
    if (guess) {
      if (window.unread || !parser.isBetweenConstructs || elements.depth !== depth || byteCount < CONTEXT_BYTES) return;
      parser.append(NO_BYTES);
      // The same elements must be open, with nothing new kept for them.
      if ([elements.places[depth - 1].offset, ...counters.changedAt.slice(0, depth + 1)].some((at) => at >= from))
        return;
    } else {
      parser.beginDocument();
    }
    if (this.hasSomethingToSay) return;
    const last = window.placeOf(window.position);
    this.next = new Promise((resolve) => {
      this.settle = resolve;
    });
    return {
      from,
      byteCount,
      rowCount: counters.rows - this.rowsBefore,
      expandedBytes: counters.expandedBytes,
      findings: (parser.finders as RecordFinder[]).map((finder) => findingsOf(finder, !!guess)),
      last,
      tail: window.bytesAround(last, CONTEXT_BYTES).slice(),
    };
  }

  /** Neighbours find the cut between them by the same search. */
  private async goToBytes(
    { start, end }: Segment,
    { tagName, checkpoint: [rows, , ranges] }: NonNullable<Brief['guess']>,
    isFirst: boolean,
  ): Promise<void> {
    const { file, parser, intake, isClosed } = this;
    // Once the last segment's input has come to its end, its buffers serve the next.
    if (!isFirst) await intake.input.read();
    const [first, last] = await Promise.all([start, end].map((at) => findTag(file, at, tagName, this.segmentBytes)));
    // One more range makes sure that the replay has something to pass over.
    const all: Range[] = [...ranges, [start, start, 1, 1, 0, 0]];
    if (!first || !last || (isFirst && !(await replay([rows, 0, all], file, parser, intake, isClosed))) || isClosed())
      throw new Error('The segment cannot be read by itself.');
    const [offset] = first;
    [intake.cut] = last;
    parser.jump(NO_BYTES, 0, { ...FIRST_PLACE, offset });
    intake.seek(file.slice(offset, intake.cut), offset);
  }
}
