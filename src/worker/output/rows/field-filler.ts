/**
 * Gives fields their values once their paths have matched: at once for an attribute, and at its end tag for an element.
 * It mirrors the client's stack of values, which `src/common/paths/plan.ts` describes.
 */
import {
  CLOSE,
  OPEN,
  OPERATION_BITS,
  type Plan,
  type PlannedField,
  RECORD,
  REPEATED,
  type Scope,
  STRING,
  TEXT,
} from '../../../common/paths/plan.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Where } from '../../xml/reporter.ts';
import type { BatchWriter } from '../batch-writer.ts';
import type { OutputContext } from '../context.ts';
import { MarkupGatherer } from './markup-gatherer.ts';
import type { RecordMatcher } from './record-matcher.ts';
import { TextGatherer } from './text-gatherer.ts';
import { type Span, writeConverted } from './write-converted.ts';

/** A field that is waiting for the end of the element at `depth`. */
type Waiting = { depth: number; field: PlannedField; slot: number; mark: number; where: Where };

/** What a match of `one` or `many` weighs: as much as the shortest element. */
const SCOPE_BYTES = 4;
const LEAST_BUDGET: number = 2 ** 20;

export class FieldFiller {
  readonly texts: TextGatherer;
  /** `null` unless the shape has a `field.xml`. */
  readonly markup: MarkupGatherer | null;
  /** The depth of the innermost element that a field waits for, or 0. */
  waitingDepth = 0;
  private readonly context: OutputContext;
  private readonly batch: BatchWriter;
  private readonly matcher: RecordMatcher;
  private readonly textOperation: number;
  private readonly waiting: Waiting[] = [];
  /** For each entry of the stack, whether its field has had its first match. */
  private readonly taken: boolean[] = [];
  private top = 0;
  /** Nested matches repeat their content, so values can far outgrow their record. Each field may reach the limit once. */
  private readonly budget: number;
  private spent = 0;

  constructor({ fields }: Plan, matcher: RecordMatcher, context: OutputContext) {
    const { limits, whitespace } = context.settings;
    this.context = context;
    this.batch = context.batch;
    this.matcher = matcher;
    this.texts = new TextGatherer(context.heap);
    this.markup = fields.some(({ kind }) => kind === 'xml') ? new MarkupGatherer(context.spans, context.state) : null;
    this.textOperation = whitespace === 'keep' ? STRING : TEXT;
    this.budget = Math.max(limits.tokenBytes, LEAST_BUDGET) * fields.length;
  }

  beginRecord(root: Scope): void {
    this.top = 0;
    this.spent = 0;
    this.reserve(root);
  }

  endRecord(): void {
    this.batch.word(RECORD);
  }

  /** Whether the field wants this match. */
  take(field: PlannedField, slot: number): boolean {
    if (this.taken[slot]) return false;
    this.taken[slot] = field.kind !== 'many';
    return true;
  }

  /** Begins an item of `one` or `many`, and returns its first slot. */
  openScope(scope: Scope, fieldIndex: number, slot: number): number {
    this.spend(SCOPE_BYTES);
    this.batch.word(OPEN | (slot << OPERATION_BITS));
    this.batch.word(fieldIndex);
    return this.reserve(scope);
  }

  closeScope(scope: Scope): void {
    this.top -= scope.size;
    this.batch.word(CLOSE);
  }

  /** `where` is the attribute's tag, or its own place. */
  fillFromAttribute(field: PlannedField, slot: number, value: Span, where: Where, name: string): void {
    if (field.kind !== 'text') {
      writeConverted(this.context, field, slot, value, where, name);
    } else if (value.long) {
      this.batch.word(REPEATED | (slot << OPERATION_BITS));
      this.batch.extra(value.long.text);
    } else {
      this.writeSpan(STRING, slot, value);
    }
  }

  /** Makes the field wait for the end of the element that has just started. */
  wait(field: PlannedField, slot: number, tag: Tag, values: number, at: number): void {
    const { depth } = this.matcher;
    let mark = 0;
    if (field.kind === 'xml') mark = (this.markup as MarkupGatherer).open(tag, values);
    else if (field.item === null) mark = this.texts.open();
    this.waiting.push({ depth, field, slot, mark, where: at });
    this.waitingDepth = depth;
  }

  /** The element at `waitingDepth` has ended. */
  fillFromElement(): void {
    const { waiting, waitingDepth } = this;
    do {
      this.fill(waiting.pop() as Waiting);
      this.waitingDepth = waiting.length > 0 ? waiting[waiting.length - 1].depth : 0;
    } while (this.waitingDepth === waitingDepth);
  }

  settle(): void {
    for (const each of this.waiting) {
      const canFail = each.field.kind === 'number' || each.field.kind === 'boolean';
      if (canFail && typeof each.where === 'number') each.where = this.context.window.placeOf(each.where);
    }
    // The batch may hold spans of the gathered text, which is about to move.
    this.batch.settle();
    this.texts.settle();
  }

  private fill({ field, slot, mark, where }: Waiting): void {
    const { texts } = this;
    if (field.item !== null) {
      this.closeScope(field.item);
    } else if (field.kind === 'xml') {
      this.writeString(slot, (this.markup as MarkupGatherer).close(mark));
    } else if (field.kind === 'text') {
      texts.close(mark);
      const preserved = texts.readIfPreserved(mark, this.context.settings.whitespace);
      if (preserved === null) this.writeSpan(this.textOperation, slot, texts);
      else this.writeString(slot, preserved);
    } else {
      texts.close(mark);
      this.spend(texts.end - texts.start);
      writeConverted(this.context, field, slot, texts, where, '');
    }
  }

  private writeSpan(operation: number, slot: number, { start, end, escaping }: Span): void {
    this.spend(end - start);
    this.batch.word(operation | (slot << OPERATION_BITS));
    this.batch.span(start, end, escaping);
  }

  private writeString(slot: number, value: string): void {
    this.spend(value.length);
    this.batch.word(STRING | (slot << OPERATION_BITS));
    this.batch.string(value);
  }

  private reserve({ size }: Scope): number {
    const base = this.top;
    this.top += size;
    for (let slot = base; slot < this.top; slot++) this.taken[slot] = false;
    return base;
  }

  private spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.budget) this.matcher.refuse();
  }
}
