/** Keeps what fields need of their matches: at once for an attribute, and at its end tag for an element. */
import type { Match } from '../../../common/paths/captures.ts';
import { ELEMENT, OWN_TEXT } from '../../../common/paths/match.ts';
import { type FieldKind, fieldsOf, type Plan } from '../../../common/paths/plan.ts';
import { TextBuilder } from '../../../common/text/text-builder.ts';
import { applyWhitespace } from '../../../common/text/whitespace.ts';
import { SPAN_END, SPAN_ESCAPING, SPAN_WORDS } from '../../memory/layout.ts';
import { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import { findAttribute } from './find-attribute.ts';
import { MarkupGatherer } from './markup-gatherer.ts';
import { TextGatherer } from './text-gatherer.ts';

/** The start tag at hand. */
export type StartTag = { tag: Tag; values: number; at: number; depth: number };

/** A match that waits for the end of the element at `depth`. Entries are reused. */
type Waiting = {
  match: Match;
  depth: number;
  kind: FieldKind | 'own';
  mark: number;
  isContext: boolean;
  ownText: TextBuilder | null;
};

export class ValueKeeper {
  /** `null` unless some field is a `field.xml`. */
  readonly markup: MarkupGatherer | null;
  /** The depth of the innermost element that a match waits for, or 0. */
  waitingDepth = 0;
  /** The bytes gathered since the outermost match began to wait. */
  gathered = 0;
  private readonly context: OutputContext;
  private readonly texts: TextGatherer;
  private readonly keepsSpace: boolean;
  private readonly onKept: (bytes: number, isContext: boolean) => void;
  private readonly waiting: Waiting[] = [];
  private waitingCount = 0;
  /** The matches that hold a span or an address: the open record's, and those that outlive it. */
  private readonly unflushed: Match[] = [];
  private unflushedCount = 0;
  private readonly unflushedContext: Match[] = [];
  /**
   * Where a record's text goes when the window moves, which is far cheaper than a string each. It is freed only whole,
   * so it is `null` where a record may be of any size, and so drop any number of matches.
   */
  private readonly store: Spans | null;
  private isStoreInUse = false;
  private hasAbandoned = false;

  constructor(plan: Plan, context: OutputContext, isBounded: boolean, onKept: ValueKeeper['onKept']) {
    const readsMarkup = fieldsOf(plan).some(({ kind }) => kind === 'xml');
    this.context = context;
    this.texts = new TextGatherer(context.spans);
    this.markup = readsMarkup ? new MarkupGatherer(context) : null;
    this.keepsSpace = context.settings.whitespace === 'keep';
    this.onKept = onKept;
    this.store = isBounded ? new Spans(context.heap) : null;
  }

  /** Whether every text inside the innermost element is wanted. */
  get isGathering(): boolean {
    return this.texts.openCount > 0 || (this.markup !== null && this.markup.openCount > 0);
  }

  /** The depth of the outermost element that a match waits for. Only a parse that has read it all gives up at the same place. */
  get wholeDepth(): number {
    return this.hasAbandoned ? 0 : this.waitingDepth > 0 ? this.waiting[0].depth : Infinity;
  }

  /** For the kinds that read text or markup. */
  keep(match: Match, kind: FieldKind, node: number, isContext: boolean, { tag, values, at, depth }: StartTag): void {
    const isAttribute = node !== ELEMENT && node !== OWN_TEXT;
    if (isContext || (kind !== 'text' && kind !== 'xml')) {
      match.where = at;
      if (isAttribute) match.attributeName = tag.attributeNames[node];
    }
    this.track(match, isContext);
    if (isAttribute) {
      const { words } = this.context.heap;
      const span = values + node * SPAN_WORDS;
      match.start = words[span];
      match.end = words[span + SPAN_END];
      match.escaping = words[span + SPAN_ESCAPING];
      this.finish(match, kind, isContext);
      return;
    }
    let mark = 0;
    if (node === OWN_TEXT) match.text = '';
    else mark = kind === 'xml' ? (this.markup as MarkupGatherer).open(tag, values) : this.texts.open();
    this.waiting[this.waitingCount] ??= { match, depth, kind, mark, isContext, ownText: null };
    const entry = this.waiting[this.waitingCount++];
    entry.match = match;
    entry.depth = this.waitingDepth = depth;
    entry.kind = node === OWN_TEXT ? 'own' : kind;
    entry.mark = mark;
    entry.ownText = node === OWN_TEXT ? new TextBuilder() : null;
    entry.isContext = isContext;
    match.isOpen = true;
  }

  /** Sees that the match's span and address are flushed in time. */
  track(match: Match, isContext: boolean): void {
    if (isContext) this.unflushedContext.push(match);
    else this.unflushed[this.unflushedCount++] = match;
  }

  /** A piece of text directly in the element at `depth`, while some match waits. */
  text(start: number, end: number, escaping: number, depth: number): void {
    const { texts, markup, waiting } = this;
    if (this.isGathering) this.gathered += end - start;
    if (markup?.openCount) markup.text(start, end, escaping);
    for (let index = this.waitingCount - 1; index >= 0 && waiting[index].depth === depth; index--) {
      const { ownText } = waiting[index];
      if (ownText === null) continue;
      ownText.add(this.context.spans.read(start, end, escaping));
      this.gathered += end - start;
    }
    if (texts.openCount === 0) return;
    if (this.keepsSpace || !this.context.state.preservesSpace) texts.add(start, end, escaping);
    else texts.addPreserved(start, end, escaping);
  }

  /** The element at `waitingDepth` has ended. */
  endElement(): void {
    const { waitingDepth } = this;
    do {
      const { match, kind, isContext } = this.closeInnermost();
      match.isOpen = false;
      this.finish(match, kind, isContext);
    } while (this.waitingDepth === waitingDepth);
  }

  /** Gives up on every match that waits. They stay open, so that reading one is an error. */
  abandon(): void {
    this.hasAbandoned = true;
    while (this.waitingCount > 0) {
      const { match } = this.closeInnermost();
      match.start = match.end = 0;
      match.text = null;
    }
  }

  /** The record's matches are needed no more. */
  endRecord(): void {
    this.unflushedCount = 0;
    this.isStoreInUse = false;
  }

  textOf(match: Match): string {
    const { spans, settings } = this.context;
    if (match.text === null) {
      const text = spans.read(match.start, match.end, match.escaping);
      match.text = match.isUntrimmed ? applyWhitespace(text, settings.whitespace) : text;
    }
    return match.text;
  }

  /** Gives a match that is only a string a span too, until the next `flush`. */
  restoreSpan(match: Match): void {
    const { spans, heap } = this.context;
    const span = spans.allocateValues(1);
    spans.setAt(span, match.text as string);
    [match.start, match.end, match.escaping] = heap.words.subarray(span, span + SPAN_WORDS);
    match.isUntrimmed = false;
    this.unflushedContext.push(match);
  }

  /** The address or the place to give in a message. */
  whereIs({ where, attributeName }: Match): Match['where'] {
    return attributeName && typeof where === 'number' ? findAttribute(this.context, where, attributeName) : where;
  }

  /** Turns the addresses of these matches into places. One may be among them twice. */
  place(matches: Match[]): void {
    const unplaced = [...new Set(matches.filter((match) => typeof match.where === 'number'))];
    for (const match of unplaced) match.where = this.whereIs(match);
    // Places are cheap only in rising order.
    for (const match of unplaced.sort((one, other) => (one.where as number) - (other.where as number))) {
      match.where = this.context.window.placeOf(match.where as number);
    }
  }

  flush(): void {
    const { store, context } = this;
    // The batch may hold spans of the store and of the gathered text, which are about to be reused.
    context.batch.flush();
    if (!this.isStoreInUse) store?.clear();
    const ofRecord = this.unflushed.splice(0).slice(0, this.unflushedCount);
    const ofContext = this.unflushedContext.splice(0);
    this.unflushedCount = 0;
    this.place([...ofRecord, ...ofContext]);
    for (const match of ofContext) this.detach(match, null);
    for (const match of ofRecord) this.detach(match, store);
    // Those that still wait have yet to get their spans.
    this.waiting.length = this.waitingCount;
    for (const { match, isContext } of this.waiting) this.track(match, isContext);
    this.texts.flush();
  }

  private detach(match: Match, store: Spans | null): void {
    if (match.start === 0) return;
    if (store === null) {
      this.textOf(match);
      match.start = match.end = 0;
      return;
    }
    const start = store.copy(match.start, match.end);
    match.end += start - match.start;
    match.start = start;
    this.isStoreInUse = true;
  }

  private closeInnermost(): Waiting {
    const { texts, waiting } = this;
    const { settings, state } = this.context;
    const entry = waiting[--this.waitingCount];
    const { match, kind, mark } = entry;
    this.waitingDepth = this.waitingCount > 0 ? waiting[this.waitingCount - 1].depth : 0;
    if (this.waitingCount === 0) this.gathered = 0;
    if (kind === 'xml') {
      match.text = (this.markup as MarkupGatherer).close(mark);
    } else if (kind === 'own') {
      const text = (entry.ownText as TextBuilder).take();
      match.text = state.preservesSpace ? text : applyWhitespace(text, settings.whitespace);
    } else {
      texts.close(mark);
      if (!this.keepsSpace) match.text = texts.readIfPreserved(mark, settings.whitespace);
      if (match.text !== null) return entry;
      match.start = texts.start;
      match.end = texts.end;
      match.escaping = texts.escaping;
      match.isUntrimmed = !this.keepsSpace;
    }
    return entry;
  }

  private finish(match: Match, kind: Waiting['kind'], isContext: boolean): void {
    // A test is about to read it.
    if (kind === 'string') this.detach(match, null);
    this.onKept(match.size, isContext);
  }
}
