/** Answers the kernel's calls while it writes rows, so that it needs to know no test, and no rare form of a value. */
import { Condition, Findings, Group, Match } from '../../../common/paths/findings.ts';
import type { Gate } from '../../../common/paths/plan.ts';
import type { Heap } from '../../memory/heap.ts';
import { SPAN_END, SPAN_ESCAPING } from '../../memory/layout.ts';
import { SLOT_BYTES, SLOT_TRIMS } from '../../memory/row-layout.ts';
import type { KernelHost } from '../../scan/scanner.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { Part } from '../tables/template.ts';
import type { Sink } from '../tables/write-row.ts';

/** A gate's tests from `from` up to `to`, and the one node that stands for each that is given them. */
type Trial = { node: Condition; from: number; to: number };

export class RowHost implements KernelHost {
  /** By the number that the kernel's template gives. */
  readonly parts: Part[] = [];
  private readonly trials: Trial[] = [];
  private readonly finder: RecordFinder;
  private readonly heap: Heap;
  private readonly sink: Sink;

  constructor(finder: RecordFinder, heap: Heap, sink: Sink) {
    this.finder = finder;
    this.heap = heap;
    this.sink = sink;
  }

  /** Returns the number by which the kernel asks for these tests. */
  addTest(gate: Gate, from: number, to: number): number {
    const node = new Condition(null);
    node.group = new Group(gate);
    node.findings = new Findings(gate.scope.fields.length, 0, 0, null, false);
    return this.trials.push({ node, from, to }) - 1;
  }

  passesTest(test: number, block: number): number {
    const { node, from, to } = this.trials[test];
    const { latest } = node.findings as Findings;
    for (let slot = 0; slot < latest.length; slot++) latest[slot] = this.matchAt(block + (1 + slot) * SLOT_BYTES);
    node.self = this.matchAt(block + (1 + latest.length) * SLOT_BYTES);
    return Number(this.finder.walker.judge.passes(node, from, to, 0));
  }

  writeValue(index: number, slot: number, out: number): number {
    const part = this.parts[index];
    const match = this.matchAt(slot) as Match;
    const { kind } = part.field;
    if (kind === 'text' || kind === 'name') return this.sink.encode(match, part, out);
    const value = this.finder.convert(part.field, match);
    // The general path reports what is invalid, with its place.
    return typeof value === 'object' ? 0 : this.sink.encode(value, part, out);
  }

  private matchAt(slot: number): Match | null {
    const { words } = this.heap;
    const at = slot >> 2;
    if (words[at] === 0) return null;
    const match = new Match(0, null);
    match.start = words[at];
    match.end = words[at + SPAN_END];
    match.escaping = words[at + SPAN_ESCAPING];
    match.isUntrimmed = words[at + SLOT_TRIMS] !== 0;
    return match;
  }
}
