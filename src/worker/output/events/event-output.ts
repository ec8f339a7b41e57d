/** Writes events into batches, as `src/common/wire/event-words.ts` lays them out. */

import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import {
  DEFINE,
  END,
  NODE,
  OPERATION_BITS,
  PIECE_AS_WRITTEN,
  PIECE_IN_ONE_PLACE,
  START,
  type TagDefinition,
  TEXT,
  TEXT_BEGIN,
  TEXT_END,
  TEXT_IS_CDATA,
  TEXT_PIECE,
  TEXT_PRESERVED,
} from '../../../common/wire/event-words.ts';
import { AMPERSAND } from '../../memory/ascii.ts';
import type { Heap } from '../../memory/heap.ts';
import * as layout from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { afterStartTag, escapingOfText, nodeOf, openerOf } from '../../scan/tokens.ts';
import { idOfNode, type Tag } from '../../xml/elements/tags.ts';
import type { Output, ParserState } from '../../xml/output.ts';
import type { BatchWriter } from '../batch-writer.ts';
import type { OutputContext } from '../context.ts';

// How far the current run of text has come.
const NO_TEXT = 0;
/** Its one piece so far is held back. Most runs have no second, and then cross as one finished string. */
const HELD = 1;
/** It is crossing in pieces, for the client to join. */
const IN_PIECES = 2;

export class EventOutput implements Output {
  private readonly batch: BatchWriter;
  private readonly heap: Heap;
  private readonly spans: Spans;
  private readonly state: ParserState;
  private readonly positions: boolean;
  private readonly placesPieces: boolean;
  private readonly trimsStart: boolean;
  private readonly dropsBlank: boolean;
  /** A text of more bytes than this needs the client to trim or split it. */
  private readonly longestFinishedText: number;
  /** By id, the tags that the client knows. */
  private readonly defined: (Tag | undefined)[] = [];
  private textState: number = NO_TEXT;
  private heldStart = 0;
  private heldEnd = 0;
  private heldEscaping = 0;
  private heldAt = 0;
  private heldIsPreserved = false;

  constructor({ batch, heap, spans, state, settings }: OutputContext) {
    const { whitespace } = settings;
    this.batch = batch;
    this.heap = heap;
    this.spans = spans;
    this.state = state;
    this.positions = settings.positions;
    this.placesPieces = settings.positions && settings.splitText !== Infinity;
    this.dropsBlank = whitespace === 'drop-blank';
    this.trimsStart = whitespace !== 'keep' && !this.dropsBlank;
    const longest =
      settings.splitText === Infinity ? 2 ** 30 - 1 : Math.min(settings.splitText, settings.limits.tokenBytes);
    this.longestFinishedText = whitespace === 'trim' || whitespace === 'collapse' ? 0 : longest;
  }

  start(tag: Tag, values: number, at: number): void {
    this.writeTag(START, tag, at);
    this.batch.spansAt(values, values + tag.attributeNames.length * 3);
  }

  end(tag: Tag, at: number): void {
    this.writeTag(END, tag, at);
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

  /** Every tag in a run has been through `start` before, so the client knows it. */
  run(from: number, to: number): void {
    this.endText();
    const { batch, heap, positions, longestFinishedText } = this;
    const keepsSpace = this.state.preservesSpace || !(this.trimsStart || this.dropsBlank);
    for (let token = from; token < to; ) {
      const { bytes, words } = heap;
      const word = words[token];
      const kind = word & layout.KIND_MASK;
      const at = words[token + 1];
      if (kind === layout.END) {
        batch.word(END | (idOfNode(openerOf(word)) << OPERATION_BITS));
        token += 2;
      } else if (kind > layout.BLANK) {
        const id = idOfNode(nodeOf(word)) << OPERATION_BITS;
        const next = afterStartTag(token, word);
        batch.word(START | id);
        if (next > token + 3) batch.spansAt(token + 3, next);
        if (kind === layout.EMPTY) {
          batch.word(END | id);
          if (positions) batch.place(at);
        }
        token = next;
      } else {
        const end = words[token + 2];
        token += 3;
        if (kind === layout.BLANK && !keepsSpace) continue;
        if (end - at > longestFinishedText || (bytes[at] <= AMPERSAND && !keepsSpace)) {
          this.text(at, end, escapingOfText(word), false, at);
          this.endText();
          continue;
        }
        batch.word(TEXT);
        batch.span(at, end, escapingOfText(word));
      }
      if (positions) batch.place(at);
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

  settle(): void {
    this.release();
  }

  cutOff(): void {
    this.endText();
  }

  finish(): void {
    if (this.state.refusedText) this.textState = NO_TEXT;
    this.endText();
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
    // A gap would turn the array into a dictionary.
    while (this.defined.length < tag.id) this.defined.push(undefined);
    this.defined[tag.id] = tag;
    this.batch.word(DEFINE | (tag.id << OPERATION_BITS));
    this.batch.extra(definition);
  }

  private endText(): void {
    const { heldStart: start, heldEnd: end, heldEscaping: escaping } = this;
    if (this.textState === HELD && end - start <= this.longestFinishedText) {
      if (!this.dropsBlank || this.heldIsPreserved || this.spans.skipSpace(start, end, escaping) < end) {
        this.write(TEXT, this.heldAt);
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
