/**
 * Follows a shape's paths through each record. A run is one scope's paths on their way down: a state of the automaton,
 * and the first slot of that scope's values. Where no run goes on, an element costs only the counting of depth.
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { ELEMENT, type Hit } from '../../../common/paths/match.ts';
import type { Plan } from '../../../common/paths/plan.ts';
import type { CompiledPath } from '../../../common/paths/steps.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Where } from '../../xml/reporter.ts';
import type { OutputContext } from '../context.ts';
import { AncestorAttributes, type KeptAttribute } from './ancestor-attributes.ts';
import { Automaton, createState, DEAD_END, type Move, type State } from './automaton.ts';
import { FieldFiller } from './field-filler.ts';
import { RecordMatcher } from './record-matcher.ts';
import { replayRun, type SelectiveOutput } from './replay-run.ts';
import type { Span } from './write-converted.ts';

const ELEMENTS_PER_SIZE_CHECK = 16;

export class RecordOutput implements SelectiveOutput {
  private readonly plan: Plan;
  private readonly context: OutputContext;
  private readonly matcher: RecordMatcher;
  private readonly automaton: Automaton;
  private readonly filler: FieldFiller;
  /** `null` unless the shape has a `..`. */
  private readonly ancestors: AncestorAttributes | null;
  private readonly rootEntry: State;
  /** By field, where its item's paths begin. */
  private readonly itemEntries: State[];
  private readonly keepsSpace: boolean;
  /** `..` and `field.xml` need to see every element. */
  private readonly followsAll: boolean;
  private untilSizeCheck: number = ELEMENTS_PER_SIZE_CHECK;
  /** The runs of all open elements, outermost first. */
  private readonly runStates: State[] = [];
  private readonly runBases: number[] = [];
  private runCount = 0;
  /** By depth, an element's first run. */
  private readonly firstRuns: number[] = [0];
  /** The depth of the innermost element that has runs, or 0. */
  private liveDepth = 0;
  private readonly value: Span = { start: 0, end: 0, escaping: 0 };

  constructor(path: CompiledPath, plan: Plan, context: OutputContext) {
    const looksUp = plan.steps.some(({ kind }) => kind === 'ancestor');
    this.plan = plan;
    this.context = context;
    this.matcher = new RecordMatcher(path, context);
    this.automaton = new Automaton(plan.steps, context);
    this.filler = new FieldFiller(plan, this.matcher, context);
    this.ancestors = looksUp ? new AncestorAttributes(plan.steps, context) : null;
    this.rootEntry = createState(plan.root.starts, true);
    this.itemEntries = plan.fields.map(({ item }) => createState(item?.starts ?? [], true));
    this.keepsSpace = context.settings.whitespace === 'keep';
    this.followsAll = looksUp || this.filler.markup !== null;
  }

  get recordsBegun(): number {
    return this.matcher.recordsBegun;
  }

  beginsRecord(tag: Tag, values: number): number {
    return this.matcher.beginsRecord(tag, values);
  }

  namesRecord(tag: Tag): number {
    return this.matcher.namesRecord(tag);
  }

  start(tag: Tag, values: number, at: number): void {
    const { matcher, runCount } = this;
    if (this.followsAll) this.observeStart(tag, values, at);
    if (matcher.start(tag, values, at)) {
      this.filler.beginRecord(this.plan.root);
      this.enter(this.rootEntry, 0, tag, values, at);
    } else if (matcher.depth > 0) {
      // A record that never ends is still refused soon, and every record is measured exactly at its end.
      if (--this.untilSizeCheck === 0) this.checkSize(at);
      if (matcher.depth !== this.liveDepth + 1) return;
      for (let run = this.firstRuns[this.liveDepth]; run < runCount; run++) {
        const move = this.automaton.move(this.runStates[run], tag, values);
        if (move !== DEAD_END) this.follow(move, this.runBases[run], tag, values, at);
      }
    }
    if (this.runCount > runCount) this.firstRuns[++this.liveDepth] = runCount;
  }

  end(tag: Tag, at: number): void {
    const { matcher, filler } = this;
    const { depth } = matcher;
    if (this.followsAll) this.observeEnd(tag);
    if (depth > 0) {
      if (depth === this.liveDepth) this.runCount = this.firstRuns[this.liveDepth--];
      if (depth === filler.waitingDepth) {
        matcher.checkSize(at);
        filler.fillFromElement();
      }
    }
    if (matcher.end(at)) filler.endRecord();
  }

  text(start: number, end: number, escaping: number, _blank: boolean, at: number): void {
    if (this.filler.waitingDepth === 0) return;
    const { texts, markup } = this.filler;
    this.matcher.checkSize(at);
    if (markup?.openCount) markup.text(start, end, escaping);
    if (texts.openCount === 0) return;
    if (this.keepsSpace || !this.context.state.preservesSpace) texts.add(start, end, escaping);
    else texts.addPreserved(start, end, escaping);
  }

  run(from: number, to: number): void {
    replayRun(this, this.context, from, to);
  }

  ignores(tag: Tag, values: number): boolean {
    const { matcher } = this;
    if (matcher.depth === 0) return matcher.ignores(tag, values);
    if (this.filler.waitingDepth > 0) return false;
    if (matcher.depth !== this.liveDepth) return true;
    for (let run = this.firstRuns[this.liveDepth]; run < this.runCount; run++) {
      if (this.automaton.move(this.runStates[run], tag, values) !== DEAD_END) return false;
    }
    return true;
  }

  cdata(opens: boolean): void {
    if (this.filler.markup?.openCount) this.filler.markup.cdata(opens);
  }

  node(event: XmlIncludedEvent, at: number): void {
    if (!this.filler.markup?.openCount) return;
    this.matcher.checkSize(at);
    this.filler.markup.node(event);
  }

  settle(): void {
    this.ancestors?.settle();
    this.matcher.settle();
    this.filler.settle();
  }

  cutOff(): void {
    this.matcher.cutOff();
  }

  finish(failed: boolean): void {
    this.matcher.finish(failed);
  }

  private observeStart(tag: Tag, values: number, at: number): void {
    if (this.filler.markup?.openCount) this.matcher.checkSize(at);
    this.ancestors?.start(tag, values, at);
    this.filler.markup?.start(tag, values);
  }

  private observeEnd(tag: Tag): void {
    this.ancestors?.end();
    this.filler.markup?.end(tag);
  }

  private checkSize(at: number): void {
    this.untilSizeCheck = ELEMENTS_PER_SIZE_CHECK;
    this.matcher.checkSize(at);
  }

  /** Begins a scope's run at the element that has just started. */
  private enter(entry: State, base: number, tag: Tag, values: number, at: number): void {
    if (this.ancestors !== null) this.followUpwards(entry, base, 'element');
    this.follow(this.automaton.move(entry, tag, values), base, tag, values, at);
  }

  private follow({ hits, next }: Move, base: number, tag: Tag, values: number, at: number): void {
    if (next !== null) {
      this.runStates[this.runCount] = next;
      this.runBases[this.runCount++] = base;
    }
    for (let index = 0; index < hits.length; index++) this.takeHit(hits[index], base, tag, values, at);
  }

  private takeHit({ target, attribute }: Hit, base: number, tag: Tag, values: number, at: number): void {
    const { filler, value } = this;
    if (attribute !== ELEMENT) {
      const { words } = this.context.heap;
      const index = values + attribute * 3;
      value.start = words[index];
      value.end = words[index + 1];
      value.escaping = words[index + 2];
      this.takeAttribute(target, base, value, at, tag.attributeNames[attribute], 'attribute');
      return;
    }
    const field = this.plan.fields[target];
    const slot = base + field.slot;
    if (!filler.take(field, slot)) return;
    filler.wait(field, slot, tag, values, at);
    if (field.item === null) return;
    this.enter(this.itemEntries[target], filler.openScope(field.item, target, slot), tag, values, at);
  }

  private takeAttribute(
    target: number,
    base: number,
    value: Span,
    where: Where,
    name: string,
    node: KeptAttribute | 'attribute',
  ): void {
    const { filler } = this;
    const field = this.plan.fields[target];
    const slot = base + field.slot;
    if (!filler.take(field, slot)) return;
    if (field.item === null) {
      filler.fillFromAttribute(field, slot, value, where, name);
      return;
    }
    // An attribute has no children or attributes, so of its item's paths only `..` and `.` find anything.
    const itemBase = filler.openScope(field.item, target, slot);
    if (this.ancestors !== null) this.followUpwards(this.itemEntries[target], itemBase, node);
    let lastTarget = -1;
    for (const position of field.item.starts) {
      const step = this.plan.steps[position];
      if (step.kind !== 'self' || step.target === lastTarget) continue;
      lastTarget = step.target;
      this.takeAttribute(step.target, itemBase, value, where, name, node);
    }
    filler.closeScope(field.item);
  }

  private followUpwards({ positions }: State, base: number, from: KeptAttribute | 'element' | 'attribute'): void {
    this.ancestors?.find(positions, from, (target, kept) =>
      this.takeAttribute(target, base, kept, kept.where, kept.name, kept),
    );
  }
}
