/**
 * The second of the two passes of `lookAhead`. It knows at a start tag that the element is never closed, and has the
 * parser end it as soon as a rule fits what comes next. So the output gets the calls of a well-formed document.
 *
 *     the input            <d><s><n/><s><n/></s></d>         the first pass has noted the first `s`
 *     the output's calls   <d><s><n/></s><s><n/></s></d>
 *
 * Only the whitespace at the end of such an element's text waits, until the next call shows whose it is.
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { SECTION, SPAN_END, SPAN_ESCAPING } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Output, Repairer } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { LineBreaks } from './line-breaks.ts';
import { type Notes, TagKeys } from './notes.ts';
import { OpenElement } from './open-element.ts';
import {
  AS_EMPTY,
  AS_TEXT,
  BEFORE_TEXT,
  isVoid,
  type Repair,
  readWords,
  WITH_PARENT,
  warnOfUnclosed,
} from './rules.ts';

/** Of unclosed elements inside each other, this many are asked about a tag, which keeps the work linear. */
const MAX_ASKED = 64;
/** More whitespace than this is not kept waiting. */
const MAX_WAITING_BYTES = 65_536;

export class SecondPass implements Output, Repairer {
  readonly repairer: Repairer = this;
  private readonly context: OutputContext;
  private readonly notes: Notes;
  private readonly output: Output;
  private readonly keys: TagKeys;
  private readonly breaks: LineBreaks;
  /** The innermost. */
  private current: OpenElement | null = null;
  /** The offsets of the whitespace that waits. The window keeps its bytes. */
  private spaceFrom = 0;
  private spaceTo = 0;
  /** How many of the next `end` calls are made up, and what their warnings say. */
  private unclosed = 0;
  private repair: Repair = WITH_PARENT;

  constructor(context: OutputContext, notes: Notes, output: Output) {
    this.context = context;
    this.notes = notes;
    this.output = output;
    this.keys = new TagKeys(context.window);
    this.breaks = new LineBreaks(context);
  }

  get contextBytes(): number | undefined {
    return this.output.contextBytes;
  }

  beforeStart(tag: Tag, at: number, end: number): boolean {
    const { context } = this;
    const { heap, spans, window } = context;
    const key = this.keys.next(at);
    while (!this.joinsRun(tag, at)) this.endElements(this.countEnded(tag, at), tag, at);
    this.passSpace();
    this.breaks.forget();
    const element = new OpenElement(this.notes, context, this.current, tag, end ? key : null, at);
    const mayBeWords = element.isSure && this.current?.hasText;
    const words = mayBeWords && readWords(tag, element.model, spans, at, Math.min(end, window.end));
    if (words) {
      const span = spans.allocateValues(1);
      spans.setAt(span, words);
      warnOfUnclosed(context.reporter, tag, at, AS_TEXT);
      this.output.text(heap.words[span], heap.words[span + SPAN_END], heap.words[span + SPAN_ESCAPING], false, at);
    } else {
      this.current = element;
    }
    return !words;
  }

  joinsRun(tag: Tag, at: number): boolean {
    if (!this.current?.mayBeUnclosed) return true;
    if (this.countEnded(tag, at) > 0) return false;
    this.current.noteChild(at);
    return true;
  }

  expectUnclosed(count: number, repair: Repair = WITH_PARENT): boolean {
    this.unclosed = count;
    this.repair = repair;
    return true;
  }

  start(tag: Tag, values: number, at: number): void {
    const { output } = this;
    const element = this.current as OpenElement;
    const begun = output.recordsBegun;
    output.start(tag, values, at);
    if (begun !== undefined) element.isInRecord = element.outer?.isInRecord || output.recordsBegun !== begun;
    if (element.isSure && isVoid(tag, element.model)) this.endElements(1, AS_EMPTY, at);
  }

  end(tag: Tag, at: number): void {
    const { current, repair } = this;
    const { reporter, openElements, window } = this.context;
    if (this.unclosed > 0) {
      this.unclosed--;
      warnOfUnclosed(reporter, tag, reporter.isMuted('mismatched-tag') ? null : openElements.openingPlace(), repair);
      if (this.isWaiting && repair !== BEFORE_TEXT) this.passSpace(this.breaks.findCut(at, !!current?.isLaidOut));
    } else {
      this.passSpace();
    }
    this.output.end(tag, this.isWaiting ? this.spaceFrom - window.offsetOf(0) : at);
    this.current = current?.outer ?? null;
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    const { heap, spans, window } = this.context;
    const isBlank = blank || spans.skipSpace(start, end, escaping) === end;
    while (!isBlank && this.current?.endsBeforeText()) this.endElements(1, BEFORE_TEXT, at);
    const { current } = this;
    let space = end;
    if (current) {
      current.hasText ||= !isBlank;
      current.isLaidOut ??= isSpace(heap.bytes[at]);
      // A text whose span is not at its place came from an entity.
      if (current.mayBeUnclosed && start === at) while (space > start && isSpace(heap.bytes[space - 1])) space--;
    }
    const offset = window.offsetOf(space);
    if (space > start || offset !== this.spaceTo || offset - this.spaceFrom > MAX_WAITING_BYTES) {
      this.passSpace();
      this.spaceFrom = offset;
    }
    this.spaceTo = window.offsetOf(end);
    if (space > start) this.output.text(start, space, escaping, blank, at);
  }

  run(from: number, to: number): void {
    this.passSpace();
    this.output.run(from, to);
  }

  cdata(opens: boolean, at: number): void {
    this.passSpace();
    this.output.cdata(opens, at);
  }

  node(event: Exclude<XmlIncludedEvent, { type: 'cdata' }>, at: number): void {
    this.passSpace();
    this.output.node(event, at);
  }

  flush(): void {
    this.context.window.keptFrom = this.isWaiting ? this.spaceFrom : Infinity;
    this.output.flush();
  }

  cutOff(at: number): void {
    this.passSpace();
    this.output.cutOff(at);
  }

  finish(failed: boolean): void {
    if (!failed) this.passSpace();
    this.output.finish(failed);
  }

  private get isWaiting(): boolean {
    return this.spaceFrom < this.spaceTo;
  }

  /** How many of the open elements end before this tag. An outer one is asked only if the inner ones may give way. */
  private countEnded(tag: Tag, at: number): number {
    const next = this.notes.models.of(tag);
    let count = 0;
    for (let element = this.current, asked = 1; element?.mayBeUnclosed && asked <= MAX_ASKED; asked++) {
      if (element.endsBefore(next, at)) count = asked;
      else if (!element.isSure || element.model.children.has(next)) break;
      element = element.outer;
    }
    return count;
  }

  private endElements(count: number, repair: Repair, at: number): void {
    this.expectUnclosed(count, repair);
    while (this.unclosed > 0) this.context.openElements.endEarly(at);
  }

  /** Passes on the whitespace that waits, up to this address. Between roots it is no content. */
  private passSpace(cut: number = Infinity): void {
    const { window, settings } = this.context;
    const start = this.spaceFrom - window.offsetOf(0);
    const end = Math.min(cut, this.spaceTo - window.offsetOf(0));
    if (end <= start) return;
    this.spaceFrom += end - start;
    if (this.current || settings.structure === 'slice') this.output.text(start, end, SECTION, true, start);
  }
}
