/** The seam between XML's rules and what is made of a document: events, records or an outline. */
import type { Namespaces, Place, XmlIncludedEvent } from '../../common/model/events.ts';
import type { Counts } from '../../common/wire/row-index.ts';
import type { Heap } from '../memory/heap.ts';
import type { InputWindow } from '../memory/input-window.ts';
import type { Spans } from '../memory/spans.ts';
import type { Context } from './context.ts';
import type { Counters } from './counters.ts';
import type { Tag, TagTable } from './elements/tags.ts';
import type { Reporter } from './reporter.ts';

export const CUT_OFF = 'cut off';
export const WITH_PARENT = 'ended with its parent';

/** Why an end is made up: `CUT_OFF`, `WITH_PARENT`, what else a repair did, or the tag before which it ended the element. */
export type Repair = string | Tag;

/**
 * Receives a checked document. Nothing here is a string yet: text and values are spans, which are a start, an end
 * and a kind of escaping (`Spans`). Spans and the addresses named `at` hold only until `flush` returns.
 */
export interface Output {
  /**
   * Asked before `start`, and changes nothing. 0 if that element would begin no candidate for a record, and otherwise a
   * bit for each kind whose candidate it would begin: 1 with a single path.
   */
  beginsRecord?(tag: Tag, values: number): number;
  /** A bit for each kind of record that could have this tag's name, wherever it stands. */
  namesRecord?(tag: Tag): number;
  /** How many candidates for a record have begun so far. */
  readonly recordsBegun?: number;
  /** About how many bytes each record may repeat from outside itself. The parser takes smaller steps if that is much. */
  readonly contextBytes?: number;
  /** One for each kind of record. */
  readonly finders?: readonly Resumable[];
  /** Present on an output that ends unclosed elements. */
  readonly repairer?: Repairer;
  /**
   * The words from `heap.words[values + i * SPAN_WORDS]` on are the span of `tag.attributeNames[i]`.
   * `heap.words` and `heap.bytes` are replaced when the heap grows, which storing a span can cause.
   */
  start(tag: Tag, values: number, at: number): void;
  /** Balances a start, with the same `tag`, except for the end tags of a slice that nothing opened. `repair` stands in for a missing end tag. */
  end(tag: Tag, at: number, repair?: Repair): void;
  /**
   * One piece of a text, never empty, before any trimming. Where pieces are cut depends on the chunks, but never falls
   * inside a character or a reference. `blank` is true only if the piece is all whitespace; it can be false even so.
   */
  text(start: number, end: number, escaping: number, blank: boolean, at: number): void;
  /**
   * Stands for the calls above, for a run: plain elements (`../memory/layout.ts`) and the text between them. Their tokens
   * are `heap.words` from `from` up to `to`. Most of most documents comes this way. The parser's state holds throughout.
   */
  run(from: number, to: number): void;
  /** A CDATA section opens or closes; its content comes through `text`. Called only when CDATA is included. */
  cdata(opens: boolean, at: number): void;
  /** Called only for what is included. */
  node(event: Exclude<XmlIncludedEvent, { type: 'cdata' }>, at: number): void;
  /** The window is about to move, or a batch to leave: write or copy every span, and place every address, still held. */
  flush(): void;
  /** In recover mode, a document ended inside elements: the end calls that follow are made up. Another may follow. */
  cutOff(at: number): void;
  /** The last call, at the end of the input or, if `failed`, at a fault. `flush` follows it. */
  finish(failed: boolean): void;
}

/** What checkpoints need of the finder of one kind of record (`../seeking`). It also keeps `Counters.changedAt`. */
export interface Resumable {
  /** The open elements from this depth inward are of use only with all their content so far. */
  readonly wholeDepth: number;
  /** As things stood in the open element at this depth before its open `child` began, or as they stand if it has none. */
  countsIn(depth: number, child: Tag | undefined): Counts;
  /** For the innermost open element, some of whose children have been passed over. */
  restoreCounts(counts: Counts): void;
  /** The checkpoint is reached. Entities and defaults produced so many bytes in what was passed over. */
  resume(expandedBytes: number): void;
  /** One of many documents has ended, and a warning of late context still names it. */
  beginDocument(): void;
}

/** What the parser does for an output that holds records back, or for a pass of `lookAhead` (`../output/repair`). */
export interface Repairer {
  /** The output that gets the repaired calls. */
  readonly output?: Output;
  /** Calls are waiting for `catchUp`, and the parser should stop at the end of its construct. */
  isBehind?(): boolean;
  /** Whether `run` may be called now. */
  takesRuns?(): boolean;
  /** If present, the output warns of missing end tags only for this many of the innermost open elements. */
  countHeld?(): number;
  /** The document ends, or the depth is at its limit: the last chance to end records that were left open. */
  splitRecords?(): void;
  /** Makes waiting calls for about this many bytes' worth of work, and returns how much it did. */
  catchUp?(bytes: number): number;
  /** Whether a run may take this plain element. Where this is present, only blank text joins a run's elements. */
  joinsRun?(tag: Tag, at: number): boolean;
  /**
   * Comes before the rules are applied to a start tag, and may call `endEarly`. `end` is an address at or past the tag's
   * end, or 0 for an empty-element tag. If the tag is no element after all, returns it as text, and otherwise ''.
   */
  beforeStart?(tag: Tag, at: number, end: number): string;
}

/** What holds at the moment of a call to the output. A repair, which makes its calls late, keeps its own. */
export interface ParserState {
  /** Inside `xml:space="preserve"`. During `start` and `end`, that element counts. */
  readonly preservesSpace: boolean;
  /** Empty unless `namespaces` is on. The same object while unchanged. During `start` and `end`, that element counts. */
  readonly namespaces: Namespaces;
  /** Bytes that entities and attribute defaults have produced so far. */
  readonly expandedBytes: number;
}

/** What the parser shares with its output: the means to read what the calls point at, and to report on it. */
export type ParserView = {
  state: ParserState;
  /** For a repair: where the innermost began, and a way to take out those that it has ended by itself. */
  openElements: { openingPlace(): Place; remove(depth: number, count: number): void };
  /** Ends the innermost open element without an end tag, and so calls the output's `end`. */
  endEarly(at: number, repair: Repair): void;
  document: Readonly<Pick<Context, 'input' | 'xml11' | 'refusedText'>>;
  heap: Heap;
  window: InputWindow;
  spans: Spans;
  tags: TagTable;
  reporter: Reporter;
  counters: Counters;
};
