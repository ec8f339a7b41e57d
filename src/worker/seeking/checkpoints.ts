/**
 * Takes checkpoints while a parse goes on. A checkpoint stores no state, only the parts of the file that made it: the
 * head of the document and of each open element. A head reaches from the start tag past the last child that left
 * something behind, such as context. For `records('e', { id: '../id' })`, and a checkpoint at the caret:
 *
 *     <r><g><id>1</id><e/><e/></g><g><id>2</id><e/><e/><e/><e/></g></r>
 *     └─┘                         └───────────┘            ^
 *
 * Heads are brought up to date only when the window of input moves, so they cost nothing for each element, and may be
 * a chunk longer than they need be.
 */
import type { Place } from '../../common/model/events.ts';
import { CHECKPOINT_SPACING, type Checkpoint, INPUT_PER_INDEX_BYTE, type Range } from '../../common/wire/row-index.ts';
import { crc32 } from '../input/archive/crc32.ts';
import { encodeUtf8 } from '../memory/characters.ts';
import type { DocumentParser } from '../xml/document/parser.ts';

/** There is no checkpoint where more than this would have to be read again. */
const MAX_REPLAYED_BYTES = 4_194_304;
/** What is sampled at the start of the file, and at the start of any other range. */
const FIRST_SAMPLE_BYTES = 16_384;
const SAMPLE_BYTES = 1024;

export class Checkpoints {
  /** Those that have yet to be delivered. */
  fresh: Checkpoint[] = [];
  /** Of the query and all the checkpoints so far. */
  crc: number;
  private readonly parser: DocumentParser;
  /** By depth, from the document's. One that ends at -1 has no known end yet. */
  private readonly heads: Range[] = [];
  /** The offset from which the next is wanted. None is until the first has been added. */
  private due = Infinity;

  constructor(parser: DocumentParser, queryCrc: number) {
    this.parser = parser;
    this.crc = queryCrc;
  }

  /** Right after the declaration. The first checkpoint saves nothing, but its sample tells even a small file from another. */
  begin(): Checkpoint {
    const { window } = this.parser;
    this.heads[0] = this.rangeAt(window.placeOf(window.position), -1, FIRST_SAMPLE_BYTES);
    const [offset, , ...rest] = this.heads[0];
    return [0, 0, [[offset, offset, ...rest]]];
  }

  /** At least one. */
  add(checkpoints: Checkpoint[]): void {
    const last = checkpoints.at(-1) as Checkpoint;
    const [, end] = last[2].at(-1) as Range;
    this.fresh = [...this.fresh, ...checkpoints];
    this.crc = extendCrc(this.crc, checkpoints);
    this.due = end + Math.max(CHECKPOINT_SPACING, INPUT_PER_INDEX_BYTE * JSON.stringify(last).length);
  }

  /** Before the window moves, while the start tags since the last call are still in it. */
  update(): void {
    const { parser, heads } = this;
    const { window, topLevel, elements, wholeDepth } = parser;
    const { counters } = parser.view;
    const here = window.placeOf(window.position);
    const canCutHere = parser.isBetweenConstructs && topLevel.hasRoot;
    let changedAt = -1;
    for (let depth = 0; depth <= elements.depth; depth++) {
      const start = elements.places[depth - 1];
      if (depth > 0 && heads[depth]?.[0] !== start.offset) heads[depth] = this.rangeAt(start, -1);
      // What is kept for an element may have come from any depth inside it.
      changedAt = Math.max(changedAt, counters.changedAt[depth] ?? -1);
      // A head ends between two children. While the child with the change is open, the head falls short, and so grows again.
      const cut = depth < elements.depth ? elements.places[depth] : canCutHere && here;
      const isWhole = depth >= wholeDepth || (depth === 0 && topLevel.hasLastingProlog);
      if (cut && (isWhole || heads[depth][1] <= changedAt)) heads[depth][1] = cut.offset;
    }
    if (!canCutHere || here.offset < this.due) return;
    const checkpoint = this.take();
    if (checkpoint) this.add([checkpoint]);
    else this.due = here.offset + CHECKPOINT_SPACING;
  }

  /** At the parser's position, right after an `update` between two constructs. */
  take(): Checkpoint | null {
    const { window, elements, finders } = this.parser;
    const { counters } = this.parser.view;
    const here = window.placeOf(window.position);
    // A head that reaches the next is one range with it. The empty range here is where the parse will go on.
    const ranges: Range[] = [];
    const open = elements.tags.slice(0, elements.depth);
    let replayedBytes = 0;
    [...this.heads.slice(0, elements.depth + 1), this.rangeAt(here, here.offset)].forEach((head, depth) => {
      const last = ranges.at(-1);
      replayedBytes += head[1] - head[0];
      if (last?.[1] === head[0]) last[1] = head[1];
      else
        ranges.push([...head, ...(last ? finders : []).map((finder) => finder.countsIn(depth - 1, open[depth - 1]))]);
    });
    return replayedBytes <= MAX_REPLAYED_BYTES ? [counters.rows, counters.expandedBytes, ranges] : null;
  }

  private rangeAt(place: Place, end: number, sampleBytes: number = SAMPLE_BYTES): Range {
    const sample = this.parser.window.bytesAround(place, sampleBytes);
    return [place.offset, end, place.line, place.column, sample.length, crc32(sample, 0)];
  }
}

/** The same whether the values come one at a time or all at once, which is far quicker. */
export function extendCrc(crc: number, values: unknown[]): number {
  return crc32(encodeUtf8(values.map((value) => JSON.stringify(value)).join('')), crc);
}
