/** Writes events into batches, as `src/common/wire/event-words.ts` lays them out. */

import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { setDense } from '../../../common/set-dense.ts';
import { trimsEnd, trimsStart } from '../../../common/text/whitespace.ts';
import {
  DEFINE,
  END_EVENT,
  NODE,
  OPERATION_BITS,
  PIECE_AS_WRITTEN,
  PIECE_IN_ONE_PLACE,
  START_EVENT,
  type TagDefinition,
  TEXT_BEGIN,
  TEXT_END,
  TEXT_EVENT,
  TEXT_IS_CDATA,
  TEXT_PIECE,
  TEXT_PRESERVED,
} from '../../../common/wire/event-words.ts';
import { AMPERSAND } from '../../memory/ascii.ts';
import type { Heap } from '../../memory/heap.ts';
import * as layout from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Kernel } from '../../scan/scanner.ts';
import { afterStartTag, escapingOfText, kindOf, nodeOf, openerOf, placeOfText } from '../../scan/tokens.ts';
import { idOfNode, type Tag } from '../../xml/elements/tags.ts';
import type { Output, ParserState } from '../../xml/output.ts';
import type { BatchWriter } from '../batch-writer.ts';
import type { OutputContext } from '../context.ts';

// How far the current text has come.
const NO_TEXT = 0;
/** Its one piece so far is held back. Most texts have no second, and then cross as one finished string. */
const HELD = 1;
/** It is crossing in pieces, for the client to join. */
const IN_PIECES = 2;

// In words of tokens.
/** For less than this, calling the kernel costs more than it saves. */
const LEAST_PACKED = 32;
const PACKED_STEP = 8192;
/** A step's words and its spans each fit in this, with the tag that passes the step's end. */
const PACKED_ROOM: number = PACKED_STEP + (layout.MAX_ATTRIBUTES + 1) * layout.SPAN_WORDS;

export class EventOutput implements Output {
  private readonly batch: BatchWriter;
  private readonly heap: Heap;
  private readonly spans: Spans;
  private readonly state: ParserState;
  private readonly document: OutputContext['document'];
  /** Absent also where it cannot do what the settings ask. */
  private readonly kernel?: Kernel;
  /** Where the kernel writes, as an index of `heap.words`. */
  private readonly packedWords: number;
  private readonly positions: boolean;
  private readonly placesPieces: boolean;
  private readonly trimsStart: boolean;
  private readonly dropsBlank: boolean;
  /** As the kernel takes it, and 0 for `'keep'`. */
  private readonly whitespace: number;
  /** A text of more bytes than this needs the client to split it. */
  private readonly longestText: number;
  /** A text of more bytes than this needs the client to split it, or to trim it if the kernel has not. */
  private readonly longestFinishedText: number;
  /** By id, the tags that the client knows. */
  private readonly defined: (Tag | undefined)[] = [];
  private allDefined: readonly Tag[] = [];
  private definedCount = 0;
  private textState: number = NO_TEXT;
  private heldStart = 0;
  private heldEnd = 0;
  private heldEscaping = 0;
  private heldAt = 0;
  private heldIsPreserved = false;

  constructor({ batch, heap, spans, state, document, settings, kernel }: OutputContext) {
    const { whitespace, positions, splitText } = settings;
    this.batch = batch;
    this.heap = heap;
    this.spans = spans;
    this.state = state;
    this.document = document;
    this.kernel = positions || whitespace === 'collapse' ? undefined : kernel;
    this.packedWords = heap.allocate(2 * PACKED_ROOM * 4) >> 2;
    this.positions = positions;
    this.placesPieces = positions && splitText !== Infinity;
    this.dropsBlank = whitespace === 'drop-blank';
    this.trimsStart = trimsStart(whitespace);
    const trimming = trimsEnd(whitespace) ? layout.TRIMS_END : layout.TRIMS_START;
    this.whitespace = this.trimsStart ? trimming : this.dropsBlank ? layout.DROPS_BLANK : 0;
    this.longestText = splitText === Infinity ? 2 ** 30 - 1 : Math.min(splitText, settings.limits.tokenBytes);
    this.longestFinishedText = trimsEnd(whitespace) ? 0 : this.longestText;
  }

  start(tag: Tag, values: number, at: number): void {
    this.writeTag(START_EVENT, tag, at);
    this.batch.spansAt(values, values + tag.attributeNames.length * layout.SPAN_WORDS);
  }

  end(tag: Tag, at: number): void {
    this.writeTag(END_EVENT, tag, at);
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    if (this.textState !== NO_TEXT) {
      this.release();
      this.writePiece(start, end, escaping, at);
      return;
    }
    const isPreserved = this.state.preservesSpace;
    let first = start;
    if (this.trimsStart && !isPreserved) {
      if (blank) return;
      first = this.spans.skipSpace(start, end, escaping);
      if (first === end) return;
    }
    this.textState = HELD;
    this.heldStart = first;
    this.heldEnd = end;
    this.heldEscaping = escaping;
    this.heldIsPreserved = isPreserved;
    // A span outside the window stands for a reference or a repair, and has that one place.
    this.heldAt = at === start ? first : at;
  }

  /** For runs whose tags may not have been through `start`. The list only grows, until it is replaced. */
  defineAll(tags: readonly Tag[]): void {
    for (let index = tags === this.allDefined ? this.definedCount : 0; index < tags.length; index++) {
      if (this.defined[tags[index].id] !== tags[index]) this.define(tags[index]);
    }
    this.allDefined = tags;
    this.definedCount = tags.length;
  }

  /** The client must know every tag in the run, from `start` or from `defineAll`. */
  run(from: number, to: number, dropsLayout: boolean = false): void {
    this.endText();
    const { batch, heap, kernel, packedWords } = this;
    const packedSpans = packedWords + PACKED_ROOM;
    const whitespace = dropsLayout ? layout.DROPS_LAYOUT : this.state.preservesSpace ? 0 : this.whitespace;
    for (let token = from; token < to; ) {
      const stepEnd = Math.min(to, token + PACKED_STEP);
      if (kernel && to - token >= LEAST_PACKED) {
        token = kernel.packEvents(token, stepEnd, packedWords, packedSpans, whitespace, this.longestText);
        batch.wordsAt(packedWords, heap.words[layout.PACKED_WORDS_END >> 2]);
        batch.spansAt(packedSpans, heap.words[layout.PACKED_SPANS_END >> 2]);
        if (token >= stepEnd) continue;
      }
      token = this.writeToken(token, whitespace);
    }
  }

  cdata(opens: boolean, at: number): void {
    this.endText();
    if (opens) this.beginPieces(TEXT_PRESERVED | TEXT_IS_CDATA, at);
  }

  node(event: XmlIncludedEvent, at: number): void {
    this.endText();
    this.write(NODE, at);
    this.batch.extra(event);
  }

  flush(): void {
    this.release();
  }

  cutOff(): void {
    this.endText();
  }

  finish(): void {
    if (this.document.refusedText) this.textState = NO_TEXT;
    this.endText();
  }

  /** The general path for a token of a run. Returns the next token. */
  private writeToken(token: number, whitespace: number): number {
    const { batch } = this;
    const { bytes, words } = this.heap;
    const word = words[token];
    const kind = kindOf(word);
    const start = words[token + layout.TOKEN_START];
    if (kind === layout.END) {
      this.write(END_EVENT | (idOfNode(openerOf(word)) << OPERATION_BITS), start);
      return token + layout.END_WORDS;
    }
    if (kind > layout.BLANK) {
      const id = idOfNode(nodeOf(word)) << OPERATION_BITS;
      const next = afterStartTag(token, word);
      this.write(START_EVENT | id, start);
      batch.spansAt(token + layout.TOKEN_VALUES, next);
      if (kind === layout.EMPTY) this.write(END_EVENT | id, start);
      return next;
    }
    const end = words[token + layout.TOKEN_END];
    // Whitespace and references both begin with a byte up to the ampersand.
    if (end - start <= this.longestFinishedText && (!whitespace || bytes[start] > AMPERSAND)) {
      this.write(TEXT_EVENT, placeOfText(words, token));
      batch.span(start, end, escapingOfText(word));
    } else if (kind !== layout.BLANK || !whitespace) {
      this.text(start, end, escapingOfText(word), false, placeOfText(words, token));
      this.endText();
    }
    return token + layout.TEXT_WORDS;
  }

  private writeTag(operation: number, tag: Tag, at: number): void {
    if (this.textState !== NO_TEXT) this.endText();
    if (this.defined[tag.id] !== tag) this.define(tag);
    this.write(operation | (tag.id << OPERATION_BITS), at);
  }

  private write(word: number, at: number): void {
    this.batch.word(word);
    if (this.positions) this.batch.place(at);
  }

  private define(tag: Tag): void {
    const definition: TagDefinition = [tag.name, ...tag.attributeNames];
    setDense(this.defined, tag.id, tag);
    this.batch.word(DEFINE | (tag.id << OPERATION_BITS));
    this.batch.extra(definition);
  }

  private endText(): void {
    const { heldStart: start, heldEnd: end, heldEscaping: escaping } = this;
    if (this.textState === HELD && end - start <= this.longestFinishedText) {
      if (!this.dropsBlank || this.heldIsPreserved || this.spans.skipSpace(start, end, escaping) < end) {
        this.write(TEXT_EVENT, this.heldAt);
        this.batch.span(start, end, escaping);
      }
    } else if (this.textState !== NO_TEXT) {
      this.release();
      this.batch.word(TEXT_END);
    }
    this.textState = NO_TEXT;
  }

  /** Sends the held piece, if there is one, as the first of several. */
  private release(): void {
    if (this.textState !== HELD) return;
    this.beginPieces(this.heldIsPreserved ? TEXT_PRESERVED : 0, this.heldAt);
    this.writePiece(this.heldStart, this.heldEnd, this.heldEscaping, this.heldAt);
  }

  private beginPieces(flags: number, at: number): void {
    this.write(TEXT_BEGIN | (flags << OPERATION_BITS), at);
    this.textState = IN_PIECES;
  }

  private writePiece(start: number, end: number, escaping: number, at: number): void {
    const placing = !this.placesPieces ? 0 : at === start ? PIECE_AS_WRITTEN : PIECE_IN_ONE_PLACE;
    for (let from = start, to = end; from < end; from = to) {
      if (placing === PIECE_AS_WRITTEN) to = this.spans.skipThroughChange(from, end, escaping);
      this.batch.word(TEXT_PIECE | (placing << OPERATION_BITS));
      if (placing) this.batch.place(at + from - start);
      this.batch.span(from, to, escaping);
    }
  }
}
