/** Answers the kernel's calls while it writes rows, so that it needs to know no test, and no rare form of a value. */

import type { Place } from '../../../common/model/events.ts';
import { Captures, Condition, type Doubt, type Group, Match } from '../../../common/paths/captures.ts';
import { holdsSearch, verdictOnCell } from '../../../common/paths/filter-row.ts';
import { type CompiledField, isCounted, isText } from '../../../common/paths/plan.ts';
import { PASSES } from '../../../common/wire/verdicts.ts';
import { FIRST_PLACE } from '../../memory/input-window.ts';
import { SPAN_END, SPAN_ESCAPING, UNRESTRICTED } from '../../memory/layout.ts';
import { LONG_VALUE_BYTES, ROW_HAS_DOUBTS, SLOT_BYTES, SLOT_TRIMS, UNDECIDED } from '../../memory/row-layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { Part } from '../tables/template.ts';
import type { Sink } from '../tables/write-row.ts';

export class RowHost {
  /** By its id, a doubt about a path in a test, until that test is asked for. The rest of the test may make it moot. */
  private readonly doubts: Map<number, Doubt> = new Map();
  private readonly finder: RecordFinder;
  private readonly context: OutputContext;
  private readonly sink: Sink;
  private place: Place = FIRST_PLACE;
  private placedOffset = -1;

  constructor(finder: RecordFinder, context: OutputContext, sink: Sink) {
    this.finder = finder;
    this.context = context;
    this.sink = sink;
  }

  /**
   * 1 if the values in a block pass a predicate's tests from `from` up to `to`, 0 if not, or `UNDECIDED`. Only a
   * candidate's tests read context, and the kernel takes such a candidate only as a child of the open element.
   */
  passesTest(group: Group, from: number, to: number, block: number): number {
    const { evaluator } = this.finder.walker;
    const captures = this.capturesAt(0, 0);
    const node = new Condition(null);
    let slot = block;
    for (const _ of group.predicate.scope.fields) {
      slot += SLOT_BYTES;
      captures.latest.push(this.matchAt(slot));
    }
    node.group = group;
    node.captures = captures;
    node.self = this.matchAt(slot + SLOT_BYTES);
    for (const { id, slot } of this.doubts.size > 0 ? group.predicate.scope.fields : []) {
      const doubt = this.doubts.get(id);
      if (doubt && this.doubts.delete(id)) captures.addDoubt(slot, doubt);
    }
    const passes = this.attempt(() => evaluator.passes(node, from, to, 0));
    const { field } = group.predicate;
    const doubt = evaluator.doubts.at(0);
    if (doubt && field.isInTest) this.doubts.set(field.id, { ...doubt, hasPassed: true });
    this.context.heap.words[ROW_HAS_DOUBTS >> 2] = this.doubts.size;
    // The general path meets the fault, the warning or the doubt again, after the rows before it, and knows its place.
    return passes === undefined || (doubt && !field.isInTest) ? UNDECIDED : Number(passes);
  }

  /** Puts a record's context, or the file's name, into a slot. 0 if the record is for the general path. */
  fillConstant(field: CompiledField, depth: number, slot: number): number {
    const { finder } = this;
    const { spans, heap, document } = this.context;
    let text = document.input.entry;
    if (field.kind !== 'entry') {
      const { evaluator } = finder.walker;
      const match = this.attempt(() => evaluator.first(field, this.capturesAt(field.slot + 1, depth)));
      if (match === undefined || match?.isOpen || evaluator.doubts.length > 0) return 0;
      if (match !== null && match.size >= LONG_VALUE_BYTES) return 0;
      text = match && (isCounted(field.kind) ? String(match.value) : finder.textOf(match));
    }
    if (text === null) heap.words.fill(0, slot >> 2, (slot + SLOT_BYTES) >> 2);
    else spans.setAt(slot >> 2, text);
    return Number(heap.words[(slot >> 2) + SPAN_ESCAPING] !== UNRESTRICTED);
  }

  /** Writes a slot's value at `out`, and returns the end, or 0 if it cannot. */
  writeValue(part: Part, slot: number, out: number): number {
    const match = this.matchAt(slot) as Match;
    if (isText(part.field.kind)) return this.sink.encode(match, part, out);
    const value = this.finder.convert(part.field, match);
    // The general path reports what is invalid, with its place.
    return typeof value === 'object' ? 0 : this.sink.encode(value, part, out);
  }

  /** The verdict of a field's conditions on a slot's value. Without a field, 1 if it holds what `search` looks for. */
  testValue(field: CompiledField | null, slot: number): number {
    const { finder } = this;
    const match = this.matchAt(slot) as Match;
    if (field === null) return Number(holdsSearch(match, finder.plan.search, finder));
    if (isText(field.kind)) return verdictOnCell(field, match, finder);
    const value = finder.convert(field, match);
    // What is invalid or `null` cannot be written here either, so its row goes to the general path unless another condition drops it.
    return typeof value === 'object' ? PASSES : verdictOnCell(field, value, finder);
  }

  /** How many children with the name of this node's tag the open element had before the call. */
  childrenNamed(node: number): number {
    const { counters, walker } = this.finder;
    return counters.positions?.[walker.depth]?.get((this.context.tags.scanned[node] as Tag).name) ?? 0;
  }

  /** The three parts of a place are asked for one after the other. */
  placeOf(at: number): Place {
    const { window } = this.context;
    if (window.offsetOf(at) !== this.placedOffset) this.place = window.placeOf(at);
    this.placedOffset = window.offsetOf(at);
    return this.place;
  }

  /** Those of a record this far below the open element's children. */
  private capturesAt(size: number, levels: number): Captures {
    const { nextOrder, depth, frame } = this.finder.walker;
    return new Captures(size, nextOrder, depth + 1 + levels, frame?.context ?? null, false);
  }

  /** Asks the evaluator as the next record would. `undefined` if there was anything to report. */
  private attempt<Answer>(ask: () => Answer): Answer | undefined {
    const { finder } = this;
    const { evaluator, nextOrder } = finder.walker;
    const { recordOrder } = evaluator;
    const trial = { isSpoilt: false };
    finder.trial = trial;
    evaluator.recordOrder = nextOrder;
    evaluator.beginEvaluation();
    const answer = ask();
    evaluator.recordOrder = recordOrder;
    finder.trial = null;
    return trial.isSpoilt ? undefined : answer;
  }

  private matchAt(slot: number): Match | null {
    const { words } = this.context.heap;
    const at = slot >> 2;
    if (words[at] === 0) return null;
    const match = new Match(this.finder.walker.nextOrder, null);
    match.start = words[at];
    match.end = words[at + SPAN_END];
    match.escaping = words[at + SPAN_ESCAPING];
    match.isUntrimmed = words[at + SLOT_TRIMS] !== 0;
    return match;
  }
}
