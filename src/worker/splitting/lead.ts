/**
 * The lead's part in a split parse: where to stop, and whether to join a segment. The lead has the one true state of the
 * parse, and itself reads whatever would change that, so every warning and every fault is its own.
 */
import type { OpenRequest } from '../../common/wire/protocol.ts';
import type { Segment } from '../../common/wire/segments.ts';
import { NO_BYTES } from '../input/bytes.ts';
import type { Intake } from '../intake.ts';
import { canJoin, joinFindings } from '../output/rows/findings.ts';
import type { RecordFinder } from '../output/rows/record-finder.ts';
import type { Checkpoints } from '../seeking/checkpoints.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { Report } from './brief.ts';
import { BACKOFF } from './eligibility.ts';
import { ANY_NAME, findTag } from './find-tag.ts';
import { costOfDocuments, countByteSegments, planBytes, planDocuments } from './plan-segments.ts';

/** How many segments the client knows of ahead. */
const KNOWN_SEGMENTS = 64;
/** Documents need no guess, so the lead reads only this share of a segment before it offers any. */
const SHARE_BEFORE_DOCUMENTS: number = 1 / 16;

export class Lead {
  /** Settles when the offer that stands is over. The parser must not go on before. */
  offerEnded: Promise<void> | undefined;
  private readonly file: Blob;
  private readonly segmentBytes: number;
  private readonly skip: number;
  private readonly parser: DocumentParser;
  private readonly intake: Intake;
  private readonly checkpoints: Checkpoints;
  private readonly finders: RecordFinder[];
  private readonly leastStretch: number;
  /** How far the lead reads by itself before the next offer, and from where. */
  private stretch: number;
  private stretchStart = 0;
  private tagName = '';
  private segments: Segment[] = [];
  /** How many of those the client knows of, and how many have been joined. */
  private known = 0;
  private joined = 0;
  private settle: (() => void) | undefined;

  constructor(
    { blob, segmentBytes }: OpenRequest,
    skip: number,
    parser: DocumentParser,
    intake: Intake,
    checkpoints: Checkpoints,
  ) {
    this.file = blob as Blob;
    this.segmentBytes = segmentBytes as number;
    this.skip = skip;
    this.parser = parser;
    this.intake = intake;
    this.checkpoints = checkpoints;
    this.finders = parser.finders as RecordFinder[];
    this.stretch = this.leastStretch = this.segmentBytes * (intake.input.items ? SHARE_BEFORE_DOCUMENTS : 1);
  }

  /** Between two steps of the parser: whether `prepare` has work to do. */
  isDue(needsInput: boolean): boolean {
    const { intake, parser } = this;
    if (intake.cut < Infinity) return needsInput && intake.received === intake.cut;
    // A segment's reader cannot know the numbers of its rows.
    if (parser.view.counters.rows < this.skip) this.stretchStart = this.spent;
    if (this.spent < this.stretchStart + this.stretch) return false;
    // Many documents are cut between two items. The input may have come there while the parser is still in the first.
    return !intake.input.items || (intake.input.nextItem > 0 && !parser.isPastOpening);
  }

  /** Makes an offer, or for one file first finds a cut at which to make it. */
  async prepare(): Promise<void> {
    const { intake, file, segmentBytes } = this;
    const { items, nextItem } = intake.input;
    const hasCandidates = this.finders.map(({ counters }) => counters.candidates > 0);
    this.segments = [];
    this.known = this.joined = 0;
    if (items) {
      this.segments = planDocuments(items, nextItem, segmentBytes, { hasCandidates });
    } else if (intake.cut < Infinity) {
      intake.cut = Infinity;
      const checkpoint = this.checkpointAtCut();
      const guess = checkpoint && { tagName: this.tagName, checkpoint };
      if (guess) this.segments = planBytes(file, intake.received, segmentBytes, { hasCandidates, guess });
    } else if (countByteSegments(file, intake.received, segmentBytes)) {
      await this.findCut();
      if (intake.cut < Infinity) return;
    }
    if (this.segments.length === 0) this.backOff();
    else {
      this.offerEnded = new Promise((resolve) => {
        this.settle = resolve;
      });
    }
  }

  /** Those that the client has yet to hear of. A guess is tried on one segment before workers are started for it. */
  takeSegments(): Segment[] {
    const wanted = this.joined || this.intake.input.items ? this.joined + KNOWN_SEGMENTS : 1;
    const fresh = this.offerEnded ? this.segments.slice(this.known, wanted) : [];
    this.known += fresh.length;
    return fresh;
  }

  /** Passes over the next segment, or else ends the offer. */
  join(report: Report | undefined): boolean {
    if (report && this.accepts(report)) {
      this.passOver(report, this.segments[this.joined++]);
      return true;
    }
    this.backOff();
    this.settle?.();
    return false;
  }

  /** Waits until any offer is over. Gives whether the input must first end a document, which has been passed over. */
  async resume(): Promise<boolean> {
    const { intake, offerEnded } = this;
    await offerEnded;
    this.offerEnded = undefined;
    if (!offerEnded || this.joined === 0) return false;
    if (!intake.input.items) intake.seek(this.file.slice(intake.received), intake.received);
    return !!intake.input.items;
  }

  private backOff(): void {
    this.stretch = this.joined < BACKOFF ? this.stretch * BACKOFF : this.leastStretch;
    this.stretchStart = this.spent;
  }

  /** How far the parse has come, in the measure of `segmentBytes`. */
  private get spent(): number {
    const { input, received } = this.intake;
    return input.items ? costOfDocuments(input.nextItem, received) : received;
  }

  /** Cuts go between the children of an element that has been open for long, since it is likely to stay so. */
  private async findCut(): Promise<void> {
    const { intake, file, segmentBytes } = this;
    const { elements, window, wholeDepth } = this.parser;
    const here = window.offsetOf(window.position);
    elements.keepPlaces();
    const child = elements.places
      .slice(1, elements.depth)
      .find(({ offset }, index) => index + 2 >= wholeDepth || offset > here - segmentBytes / 2);
    const sibling = await findTag(file, child?.offset ?? here, ANY_NAME, segmentBytes);
    const cut = sibling && (await findTag(file, intake.received + 1, sibling[1], segmentBytes));
    if (cut) [intake.cut, this.tagName] = cut;
  }

  private checkpointAtCut(): ReturnType<Checkpoints['take']> {
    const { parser } = this;
    const { depth } = parser.elements;
    if (parser.window.unread || !parser.isBetweenConstructs || !depth || depth >= parser.wholeDepth) return null;
    parser.append(NO_BYTES);
    return this.checkpoints.take();
  }

  private accepts({ from, byteCount, expandedBytes, findings }: Report): boolean {
    const { intake, parser } = this;
    const { limits } = parser.reporter;
    // What is within this at the segment's start is within the limit all through it.
    const mostProduced = limits.expansion * parser.window.offsetOf(parser.window.position);
    return (
      (!!intake.input.items || from === intake.received) &&
      intake.received + byteCount <= limits.inputBytes &&
      parser.view.counters.expandedBytes + expandedBytes <= mostProduced &&
      this.finders.every((finder, kind) => canJoin(finder, findings[kind], mostProduced))
    );
  }

  private passOver({ byteCount, rowCount, expandedBytes, findings, last, tail }: Report, { end }: Segment): void {
    const { intake, parser } = this;
    const { window } = parser;
    const { counters } = parser.view;
    if (intake.input.items) {
      intake.input.skipTo(end);
      window.earlierBytes += byteCount;
    } else {
      const { line, column } = window.placeOf(window.position);
      const { offset } = last;
      parser.jump(tail, 0, {
        offset,
        line: line + last.line - 1,
        column: last.column + (last.line > 1 ? 0 : column - 1),
      });
    }
    intake.received += byteCount;
    counters.rows += rowCount;
    counters.expandedBytes += expandedBytes;
    this.finders.forEach((finder, kind) => void joinFindings(finder, findings[kind]));
  }
}
