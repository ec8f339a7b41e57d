/** Answers the kernel's calls while it writes rows, so that it needs to know no test, and no rare form of a value. */
import { Condition, Findings, Group, Match } from '../../../common/paths/findings.ts';
import type { Gate } from '../../../common/paths/plan.ts';
import type { Heap } from '../../memory/heap.ts';
import { SPAN_END, SPAN_ESCAPING } from '../../memory/layout.ts';
import { SLOT_BYTES, SLOT_TRIMS, UNDECIDED } from '../../memory/row-layout.ts';
import type { KernelHost } from '../../scan/scanner.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { Part } from '../tables/template.ts';
import type { Sink } from '../tables/write-row.ts';

/** A gate's tests from `from` up to `to`. */
type Trial = { group: Group; from: number; to: number };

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
    return this.trials.push({ group: new Group(gate), from, to }) - 1;
  }

  /** Only a candidate's tests read context, and the kernel takes such a candidate only as a child of the open element. */
  passesTest(test: number, block: number): number {
    const { group, from, to } = this.trials[test];
    const { judge, nextOrder, depth, level } = this.finder.walker;
    const findings = new Findings(0, nextOrder, depth + 1, level?.context ?? null, false);
    const node = new Condition(null);
    let slot = block;
    for (const _ of group.gate.scope.fields) {
      slot += SLOT_BYTES;
      findings.latest.push(this.matchAt(slot));
    }
    node.group = group;
    node.findings = findings;
    node.self = this.matchAt(slot + SLOT_BYTES);
    judge.recordOrder = nextOrder;
    judge.beginReading();
    this.finder.isAskedByKernel = true;
    try {
      return Number(judge.passes(node, from, to, 0));
    } catch {
      // The general path meets the fault or the warning again, after the rows before it.
      return UNDECIDED;
    } finally {
      judge.recordOrder = 0;
      this.finder.isAskedByKernel = false;
    }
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
    const match = new Match(this.finder.walker.nextOrder, null);
    match.start = words[at];
    match.end = words[at + SPAN_END];
    match.escaping = words[at + SPAN_ESCAPING];
    match.isUntrimmed = words[at + SLOT_TRIMS] !== 0;
    return match;
  }
}
