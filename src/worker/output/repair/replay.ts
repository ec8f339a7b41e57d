/** Makes the logged calls on the real output, with each unclosed element repaired, and stands in for the parser's state. */
import { shorten } from '../../../common/model/errors.ts';
import type { Namespaces } from '../../../common/model/events.ts';
import { extendScope } from '../../../common/model/namespaces.ts';
import { SPAN_END, SPAN_ESCAPING, SPAN_WORDS } from '../../memory/layout.ts';
import { type Inherited, inherit, NOTHING_INHERITED } from '../../xml/elements/inherited.ts';
import { bindingsOf, repeatedScope } from '../../xml/elements/namespace-rules.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { type Output, type ParserState, type Repair, WITH_PARENT } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { BLANK_CALL, type CallLog, EXPANDED, HELD_END, OTHER_CALL, START_CALL, UNCLOSED } from './call-log.ts';
import { ContentModels } from './content-models.ts';
import { createLikelyEnds, type LikelyEnds, type Parent } from './likely-end.ts';
import { AS_EMPTY, AS_TEXT, BEFORE_TEXT, warnOfUnclosed } from './rules.ts';

type OpenElement = Parent & {
  outer?: OpenElement;
  tag?: Tag;
  inherited: Inherited;
  /** The offset from which whitespace is no longer its own. */
  cut: number;
  isUnclosed?: boolean;
  isRecord?: boolean;
  /** The value of `passedOver` after its start. */
  passedOver?: number;
};

export class Replay implements ParserState {
  expandedBytes = 0;
  /** The next entry to replay. */
  position = 0;
  /** Elements so far that have a record's name. */
  named = 0;
  readonly output: Output;
  readonly models: ContentModels;
  readonly likelyEnds: LikelyEnds;
  private readonly context: OutputContext;
  private readonly log: CallLog;
  private current: OpenElement = { inherited: NOTHING_INHERITED, end: Infinity, cut: Infinity };

  constructor(context: OutputContext, log: CallLog, createOutput: (context: OutputContext) => Output) {
    this.context = context;
    this.log = log;
    this.models = new ContentModels((tag) => this.output.namesRecord?.(tag) ?? 0);
    this.likelyEnds = createLikelyEnds(log, this.models, context);
    this.output = createOutput({ ...context, state: this });
  }

  get preservesSpace(): boolean {
    return this.current.inherited.preservesSpace;
  }

  get namespaces(): Namespaces {
    return this.current.inherited.namespaces;
  }

  /** Elements that have a record's name and began no record, as the inner one of `<e><e/></e>`. */
  private get passedOver(): number {
    return this.named - (this.output.recordsBegun ?? 0);
  }

  /** Replays the entry at `position`. */
  step(): void {
    const { log } = this;
    const index = this.position++;
    const kind = log.kind(index);
    const at = log.address(index);
    while (this.current.end <= index) this.end(at);
    if (kind <= BLANK_CALL) {
      const span = this.context.spans.allocateValues(1);
      log.restoreSpan(index, span);
      this.text(span, kind === BLANK_CALL, at);
    } else if (kind >= START_CALL) {
      this.start(index, kind, at);
    } else if (kind === OTHER_CALL) {
      log.value<(at: number) => void>(index)(at);
    } else if (kind === EXPANDED) {
      this.expandedBytes = log.value(index);
    }
  }

  /** For an element that was not held. */
  endUnheld(tag: Tag, at: number, isUnclosed: boolean): void {
    this.current.isUnclosed ||= isUnclosed;
    // A slice may close elements that it never opened.
    if (this.current.outer) this.end(at);
    else this.output.end(tag, at);
  }

  /** The input ended, so an open record is left out, with any that it seemed to hold. */
  cutOff(at: number): void {
    for (let element: OpenElement | undefined = this.current; element; element = element.outer)
      element.isUnclosed = element.isRecord;
    this.output.cutOff(at);
  }

  private start(index: number, kind: number, at: number): void {
    const { log, output, current: outer } = this;
    const { spans, settings, window, reporter } = this.context;
    const tag = log.value<Tag>(index);
    const count = tag.attributeNames.length;
    const first = this.position + count;
    if (outer.end === Infinity) this.likelyEnds.forget();
    const end = kind === UNCLOSED ? this.likelyEnds.decide(index, outer) : log.end(index);
    const values = spans.allocateValues(count || 1);
    this.position = first;
    const isUnclosed = kind !== START_CALL;
    if (typeof end === 'string') {
      warnOfUnclosed(reporter, tag, at, AS_TEXT);
      spans.setAt(values, end);
      this.text(values, false, at);
      return;
    }
    if (isUnclosed) warnOfUnclosed(reporter, tag, at, end === first ? AS_EMPTY : this.describe(end));
    for (let each = 0; each < count; each++) log.restoreSpan(index + 1 + each, values + each * SPAN_WORDS);
    let { namespaces } = outer.inherited;
    if (settings.namespaces && tag.declarations.length) {
      namespaces =
        repeatedScope(tag.rules, values, namespaces, spans) ?? extendScope(namespaces, bindingsOf(tag, values, spans));
    }
    const inherited = inherit(outer.inherited, namespaces, tag, values, spans);
    const model = this.models.of(tag);
    const cut = isUnclosed ? Math.min(outer.cut, window.offsetOf(this.likelyEnds.findCut(first, end))) : Infinity;
    const element: OpenElement = { outer, tag, model, inherited, end, cut, isUnclosed };
    const begun = output.recordsBegun;
    this.current = element;
    if (model.kinds) this.named++;
    output.start(tag, values, at);
    element.isRecord = output.recordsBegun !== begun;
    element.passedOver = this.passedOver;
  }

  private end(at: number): void {
    const { current: element } = this;
    const outer = element.outer as OpenElement;
    const tag = element.tag as Tag;
    const hidden = element.isUnclosed && outer.end === Infinity ? this.passedOver - (element.passedOver as number) : 0;
    // A path that ends in `*` fits every name, which says nothing of what is a record.
    if (hidden > 0 && !this.output.namesRecord?.(this.context.tags.get('', []))) {
      const problem = `<${shorten(tag.name)}> was never closed, and may hide records`;
      const outcome = `Use lookAhead: true to end it where it most likely ended. Elements of their name that were left out: ${hidden}.`;
      this.context.reporter.warn('mismatched-tag', problem, at, outcome);
      this.named -= hidden;
    }
    this.output.end(tag, at);
    this.current = outer;
  }

  /** Ends the repaired elements whose cut falls in this text. */
  private text(span: number, blank: boolean, address: number): void {
    const { heap, window } = this.context;
    const end = heap.words[span + SPAN_END];
    const escaping = heap.words[span + SPAN_ESCAPING];
    let start = heap.words[span];
    for (let at = address; ; this.end(at)) {
      const { current } = this;
      const cut = current.cut - window.offsetOf(0);
      if (cut <= at) continue;
      const isCut = start === at && cut < end;
      const isBlank = blank || at !== address;
      if (!isBlank && current.end < Infinity) current.hasText = true;
      this.output.text(start, isCut ? cut : end, escaping, isBlank, at);
      if (!isCut) return;
      start = at = cut;
    }
  }

  /** For an element that is ended before this entry. */
  private describe(end: number): Repair {
    const kind = this.log.kind(end);
    if (kind < START_CALL) return kind === HELD_END ? WITH_PARENT : BEFORE_TEXT;
    return this.log.value<Tag>(end);
  }
}
