/** Answers the kernel's calls while it writes rows, so that it needs to know no test, and no rare form of a value. */
import { Captures, Condition, type Doubt, Group, Match } from '../../../common/paths/captures.ts';
import { holdsSearch, verdictOnCell } from '../../../common/paths/filter-row.ts';
import { type CompiledField, isText, type Predicate } from '../../../common/paths/plan.ts';
import { PASSES } from '../../../common/values/conditions.ts';
import { SPAN_END, SPAN_ESCAPING } from '../../memory/layout.ts';
import { SLOT_BYTES, SLOT_TRIMS, UNDECIDED } from '../../memory/row-layout.ts';
import type { KernelHost } from '../../scan/scanner.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { Part } from '../tables/template.ts';
import type { Sink } from '../tables/write-row.ts';

/** A predicate's tests from `from` up to `to`. */
type Trial = { group: Group; from: number; to: number };

export class RowHost implements KernelHost {
  /** By the number that the kernel's template gives. */
  readonly parts: Part[] = [];
  private readonly trials: Trial[] = [];
  private readonly rules: (CompiledField | null)[] = [];
  /** By its id, a doubt about a path in a test, until that test is asked for. The rest of the test may make it moot. */
  private readonly doubts: Map<number, Doubt> = new Map();
  private readonly finder: RecordFinder;
  private readonly context: OutputContext;
  private readonly sink: Sink;

  constructor(finder: RecordFinder, context: OutputContext, sink: Sink) {
    this.finder = finder;
    this.context = context;
    this.sink = sink;
  }

  /** Returns the number by which the kernel asks for these tests. */
  addTest(predicate: Predicate, from: number, to: number): number {
    return this.trials.push({ group: new Group(predicate), from, to }) - 1;
  }

  /** The same for a field's conditions, or with `null` for the search. */
  addRule(field: CompiledField | null): number {
    return this.rules.push(field) - 1;
  }

  /** Only a candidate's tests read context, and the kernel takes such a candidate only as a child of the open element. */
  passesTest(test: number, block: number): number {
    const { group, from, to } = this.trials[test];
    const { evaluator, nextOrder, depth, frame } = this.finder.walker;
    const captures = new Captures(0, nextOrder, depth + 1, frame?.context ?? null, false);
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
    const trial = { isSpoilt: false };
    this.finder.trial = trial;
    evaluator.recordOrder = nextOrder;
    evaluator.beginEvaluation();
    const passes = evaluator.passes(node, from, to, 0);
    evaluator.recordOrder = 0;
    this.finder.trial = null;
    const { field } = group.predicate;
    const doubt = evaluator.doubts.at(0);
    if (doubt && field.isInTest) this.doubts.set(field.id, { ...doubt, hasPassed: true });
    // The general path meets the fault, the warning or the doubt again, after the rows before it, and knows its place.
    return trial.isSpoilt || (doubt && !field.isInTest) ? UNDECIDED : Number(passes);
  }

  writeValue(index: number, slot: number, out: number): number {
    const part = this.parts[index];
    const match = this.matchAt(slot) as Match;
    if (isText(part.field.kind)) return this.sink.encode(match, part, out);
    const value = this.finder.convert(part.field, match);
    // The general path reports what is invalid, with its place.
    return typeof value === 'object' ? 0 : this.sink.encode(value, part, out);
  }

  testValue(rule: number, slot: number): number {
    const { finder } = this;
    const field = this.rules[rule];
    const match = this.matchAt(slot) as Match;
    if (field === null) return Number(holdsSearch(match, finder.plan.search, finder));
    if (isText(field.kind)) return verdictOnCell(field, match, finder);
    const value = finder.convert(field, match);
    // What is invalid or `null` cannot be written here either, so its row goes to the general path unless another condition drops it.
    return typeof value === 'object' ? PASSES : verdictOnCell(field, value, finder);
  }

  childrenNamed(node: number): number {
    const { counters, walker } = this.finder;
    return counters.positions?.[walker.depth]?.get((this.context.tags.scanned[node] as Tag).name) ?? 0;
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
