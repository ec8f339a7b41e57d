/**
 * Follows a plan's paths down through a document, and hands over each record that passes its tests.
 *
 * A trail is the partial matches that one scope's paths have at an open element. An element with no trails costs only
 * the counting of depth. At a gate, a path goes on at once under a condition, which is decided as early as it can be.
 */
import { Condition, type Doubt, either, Findings, type Group, Match, verdictOf } from './findings.ts';
import type { Host } from './host.ts';
import { Judge } from './judge.ts';
import { createState, DEAD_END, ELEMENT, type Hit, type Move, OWN_TEXT, type State } from './match.ts';
import { type ContextPlan, type Field, fieldEndingAt, fieldOf, type Gate, type Plan, type Scope } from './plan.ts';
import { SiblingTrails, Trail } from './trails.ts';

/** What giving one element to one more trail of later siblings weighs. */
const SIBLING_BYTES = 64;
/** What a node weighs each further time that one field matches it, as it does from each of several nested elements. */
const REPEATED_MATCH_BYTES = 64;
/** What an open trail and an open test weigh, with the matches that they bring. */
const TRAIL_BYTES = 512;
const ARRIVAL_BYTES = 2048;

/** What is kept for an open element that has trails or matches. Levels are reused. */
class Level {
  order = 0;
  firstTrail = 0;
  firstArrival = 0;
  siblings: SiblingTrails[] | null = null;
  /** The nearest findings of paths that go up. */
  context: Findings | null = null;
  /** The element's text, shared by the tests that read it. */
  self: Match | null = null;
  /** What each gate's tests read of the element, shared by the trails that reach the gate. */
  tested: Map<Gate, Findings> | null = null;
  rechecks: (() => void)[] | null = null;
}

/** An open element at a gate, and the findings that its path belongs to. */
type Arrival = { gate: Gate; condition: Condition | null; isTested: boolean; findings: Findings };

export class Walker {
  readonly judge: Judge;
  /** Open elements. */
  depth = 0;
  /** The open candidate. */
  record: Match | null = null;
  recordDepth = 0;
  /** The trails of all open elements, outermost first. The first `trailCount` are in use. */
  readonly trails: Trail[] = [];
  trailCount = 0;
  readonly arrivals: Arrival[] = [];
  /** Of the next element to begin. */
  nextOrder = 1;
  /** Rises whenever context may have changed. */
  contextHits = 0;
  /** The matches of the record path inside the open record, if the plan counts them. */
  innerMatches = 0;
  /** Where the record path keeps its match. */
  readonly candidates: Findings = new Findings(1, 0, 0, null, false);
  private readonly plan: Plan;
  private readonly host: Host;
  private readonly onRecord: (record: Match, passes: boolean) => void;
  /** The document, then each open element down to the last that any path has reached. */
  private readonly levels: Level[] = [new Level()];
  private liveDepth = 0;
  /** Of the element at hand. Its attributes and its own text take the numbers after it. */
  private order = 0;
  /** By a field's id, the order of the last node that it matched. */
  private readonly lastMatched: number[];
  private readonly entries: Map<Scope | Gate | number[], State> = new Map();

  constructor(plan: Plan, host: Host, onRecord: Walker['onRecord']) {
    this.plan = plan;
    this.host = host;
    this.onRecord = onRecord;
    this.lastMatched = plan.targets.map(() => 0);
    this.judge = new Judge(host, (findings, recheck) => {
      const level = this.levels[findings.depth];
      if (findings.depth > this.liveDepth || level.order !== findings.order) return;
      level.rechecks ??= [];
      level.rechecks.push(recheck);
    });
    this.addTrail(createState(plan.starts, false), this.candidates, null);
    this.beginDocument(false);
  }

  /** The innermost element's level, or `null` if no path has reached it. */
  get level(): Readonly<Level> | null {
    return this.depth === this.liveDepth ? this.levels[this.depth] : null;
  }

  /** The order of the element around the open record. */
  get parentOrder(): number {
    return this.levels[this.recordDepth - 1].order;
  }

  /**
   * Ends one document's context and positions, and begins the next one's. No element may be open. In a sequence, the
   * roots that are records themselves are counted on, as siblings.
   */
  beginDocument(isInSequence: boolean): void {
    const { context } = this.plan;
    const [level] = this.levels;
    const { groups } = this.trails[0];
    for (const gate of groups?.keys() ?? []) if (gate.next !== null || !isInSequence) groups?.delete(gate);
    if (context === null) return;
    this.recheck(level);
    this.trailCount = 1;
    level.siblings = null;
    level.context = this.judge.root = new Findings(context.size, 0, 0, null, true);
    this.addTrail(this.stateOf(context.absolute, [...context.absolute, ...context.outer], false), level.context, null);
  }

  /** Makes absolute paths start at the element that has just begun, as they do at the node given to `select`. */
  beginAbsolutePaths(): void {
    const { context } = this.plan;
    if (context === null) return;
    this.judge.root = this.levels[this.depth].context;
    this.enter([], context.absolute, this.judge.root as Findings, null);
  }

  /** Whether the host's element at hand, and all that it holds, can be left out. `isCounted` if its siblings need it for their positions. */
  ignores(isCounted: boolean): boolean {
    const { level, host } = this;
    if (level === null) return true;
    for (let index = level.firstTrail; index < this.trailCount; index++) {
      const { findings, state } = this.trails[index];
      const isInner = findings === this.candidates && this.record !== null;
      if (isInner && this.plan.innerMatches === 'ignored') continue;
      if (isCounted && !isInner) return false;
      if (host.move(state) !== DEAD_END && !(isInner && host.isInert?.(state))) return false;
    }
    return (
      level.siblings === null || (!isCounted && level.siblings.every(({ state }) => host.move(state) === DEAD_END))
    );
  }

  /** Whether the host's element at hand reaches the last step of the record path, whatever its gate will say. */
  wouldBegin(): boolean {
    const { level, record, plan } = this;
    if (level === null || record !== null) return false;
    const ends = ({ target }: Hit): boolean => fieldEndingAt(plan.targets[target]) !== null;
    for (let index = level.firstTrail; index < this.trailCount; index++) {
      const { findings, state } = this.trails[index];
      if (findings === this.candidates && this.host.move(state).hits.some(ends)) return true;
    }
    return false;
  }

  /** The host's element at hand begins. */
  start(attributeCount: number): void {
    const { level: parent, host, trailCount } = this;
    this.depth++;
    if (parent === null) return;
    this.order = this.nextOrder;
    this.nextOrder += attributeCount + 2;
    const ignoresInner = this.record !== null && this.plan.innerMatches === 'ignored';
    for (let index = parent.firstTrail; index < trailCount; index++) {
      const trail = this.trails[index];
      if (!(ignoresInner && trail.findings === this.candidates)) this.follow(host.move(trail.state), trail);
    }
    if (parent.siblings !== null) for (const siblings of parent.siblings) this.followSiblings(siblings);
    const context = this.plan.context === null ? null : this.level?.context;
    if (context?.depth === this.depth) this.enterContext(context);
  }

  /** The innermost element ends. The host has finished the matches that waited for it. */
  end(): void {
    if (this.depth > this.liveDepth) {
      this.depth--;
      return;
    }
    const level = this.levels[this.depth];
    if (this.plan.context !== null) this.closeGroups(level);
    this.trailCount = level.firstTrail;
    if (this.arrivals.length > level.firstArrival) this.decide(level, false);
    if (this.depth === this.recordDepth) this.endRecord();
    // After the record, whose context is how things stood before it.
    if (this.arrivals.length > level.firstArrival) this.decide(level, true);
    if (level.rechecks !== null) this.recheck(level);
    this.liveDepth = --this.depth;
  }

  /** At the end of the input, whatever is still open. */
  recheckAll(): void {
    this.judge.recordOrder = 0;
    for (const level of this.levels) this.recheck(level);
  }

  /** The findings of every open ancestor's paths that go up. */
  contexts(): Set<Findings | null> {
    return new Set(this.levels.slice(0, this.liveDepth + 1).map(({ context }) => context));
  }

  /** Whether these are the record path's findings, and the element at hand lies inside a record. */
  private isInner(findings: Findings): boolean {
    return findings === this.candidates && this.record !== null && this.depth > this.recordDepth;
  }

  /** Without this, context such as `/r/g/h[last()]` would keep an undecided match for every `g`. */
  private closeGroups({ firstTrail, siblings }: Level): void {
    const close = ({ groups }: Trail): void => {
      for (const group of groups?.values() ?? []) if (group.gate.isInContext) this.judge.closeGroup(group);
    };
    for (let index = firstTrail; index < this.trailCount; index++) close(this.trails[index]);
    if (siblings !== null) for (const { trails } of siblings) trails.forEach(close);
  }

  private follow(move: Move, trail: Trail): void {
    if (move === DEAD_END || (trail.condition !== null && verdictOf(trail.condition) === false)) return;
    if (this.liveDepth < this.depth) this.openLevel();
    const { findings, condition } = trail;
    const { hits, next } = move;
    if (next !== null) this.addTrail(next, findings, condition);
    for (let index = 0; index < hits.length; index++) this.hit(hits[index].target, hits[index].node, trail);
    if (move.padded.length > 0 && !this.isInner(findings)) for (const hit of move.padded) this.doubtPadding(hit, trail);
  }

  private doubtPadding({ target, node }: Hit, { findings, condition }: Trail): void {
    const field = fieldOf(this.plan.targets[target]);
    const order = this.order + 1 + node;
    if (findings.isFull(field, order, condition)) return;
    const match = this.selfOf(node, order, findings);
    if (findings.isContext) this.contextHits++;
    const doubt: Doubt = { count: 1, match, reason: 'whitespace', field, hasPassed: false, condition, earlier: null };
    this.passOnDoubts([doubt], field, findings, condition, false);
  }

  /** Hands the doubts about a step's tests to whoever will read its path. */
  private passOnDoubts(
    doubts: Doubt[],
    { slot }: Field,
    findings: Findings,
    condition: Condition | null,
    hasPassed: boolean,
  ): void {
    if (findings !== this.candidates)
      for (const doubt of doubts) findings.addDoubt(slot, { ...doubt, hasPassed, condition });
    else if (!this.isInner(findings)) this.host.countDoubts?.(doubts);
  }

  private followSiblings(siblings: SiblingTrails): void {
    const move = this.host.move(siblings.state);
    if (move === DEAD_END) return;
    siblings.prune(this.order);
    if (siblings.trails.length > 1) this.host.countRepeats?.((siblings.trails.length - 1) * SIBLING_BYTES);
    for (const trail of siblings.trails) this.follow(move, trail);
  }

  private openLevel(): void {
    const { depth } = this;
    const { context } = this.plan;
    if (depth === this.levels.length) this.levels.push(new Level());
    const level = this.levels[depth];
    level.order = this.order;
    level.firstTrail = this.trailCount;
    level.firstArrival = this.arrivals.length;
    level.siblings = level.self = level.tested = null;
    level.context = this.levels[depth - 1].context;
    if (context !== null && (this.record === null || context.inner.length > 0)) {
      level.context = new Findings(context.size, this.order, depth, level.context, true);
    }
    this.liveDepth = depth;
  }

  private enterContext(findings: Findings): void {
    const { inner, outer, isInnerShared } = this.plan.context as ContextPlan;
    findings.isContext = this.record === null || isInnerShared;
    const starts = this.record === null ? outer : inner;
    this.enter(starts, starts, findings, null);
  }

  private addTrail(state: State, findings: Findings, condition: Condition | null): void {
    const { trails } = this;
    // Nested elements at a gate before a `//` would otherwise multiply their trails.
    for (let index = this.trailCount - 1; findings.hasForked && index >= this.levels[this.depth].firstTrail; index--) {
      const trail = trails[index];
      if (trail.findings !== findings || trail.state !== state) continue;
      trail.condition = either(condition, trail.condition);
      return;
    }
    if (this.trailCount === trails.length) {
      if (this.depth > 0) this.checkOpenMatches();
      trails.push(new Trail(state, findings, condition));
    } else {
      trails[this.trailCount].reuse(state, findings, condition);
    }
    this.trailCount++;
  }

  /** In `<a><a><a>…`, a path such as `.//a[.//a]` is at every level once for each level above it. */
  private checkOpenMatches(): void {
    this.host.checkOpenMatches?.(this.trailCount * TRAIL_BYTES + this.arrivals.length * ARRIVAL_BYTES);
  }

  private hit(target: number, node: number, trail: Trail): void {
    const reached = this.plan.targets[target];
    const { findings, condition } = trail;
    if (findings.isContext) this.contextHits++;
    const order = node === OWN_TEXT ? this.nextOrder - 1 : this.order + 1 + node;
    if (reached.kind !== 'gate') this.match(reached, node, order, findings, condition);
    else if (!findings.isFull(reached.field, order, condition) || findings === this.candidates)
      this.arrive(reached, node, order, trail);
  }

  private match(field: Field, node: number, order: number, findings: Findings, condition: Condition | null): void {
    const isRepeated = this.lastMatched[field.id] === order;
    if (this.isInner(findings)) {
      if (!isRepeated) this.innerMatches++;
      this.lastMatched[field.id] = order;
      return;
    }
    const match = findings.isFull(field, order, condition) ? null : findings.add(field, order, condition);
    if (match === null) return;
    if (isRepeated && field.isList) this.host.countRepeats?.(REPEATED_MATCH_BYTES);
    this.lastMatched[field.id] = order;
    if (findings === this.candidates) {
      this.record = match;
      this.recordDepth = this.depth;
      this.judge.recordOrder = order;
    }
    this.host.keep(match, field.kind, node, findings);
    if (field.item !== null) match.item = this.openScope(field.item, node, order, findings.isContext);
  }

  private openScope(scope: Scope, node: number, order: number, isContext: boolean): Findings {
    const { depth } = this;
    const { context } = this.levels[depth];
    const findings = new Findings(scope.fields.length, order, node === ELEMENT ? depth : depth + 1, context, isContext);
    if (node === ELEMENT) {
      this.enter(scope, scope.starts, findings, null);
      return findings;
    }
    // From an attribute or a text, only `.` finds anything.
    for (const position of scope.starts) {
      const step = this.plan.steps[position];
      if (step.kind === 'self') this.hit(step.target, node, new Trail(createState([], true), findings, null));
    }
    return findings;
  }

  /** Begins paths at the element at hand. `key` stands for `starts`. */
  private enter(key: Scope | Gate | number[], starts: number[], findings: Findings, condition: Condition | null): void {
    if (starts.length === 0) return;
    const state = this.stateOf(key, starts, true);
    this.follow(this.host.move(state), new Trail(state, findings, condition));
  }

  private stateOf(key: Scope | Gate | number[], starts: number[], isEntry: boolean): State {
    let state = this.entries.get(key);
    if (state === undefined) {
      state = createState(starts, isEntry);
      this.entries.set(key, state);
    }
    return state;
  }

  private arrive(gate: Gate, node: number, order: number, trail: Trail): void {
    const { findings } = trail;
    const { tests, early, next } = gate;
    let { condition } = trail;
    if (tests.length > 0) {
      const { trailCount, judge } = this;
      const tested = new Condition(condition);
      const group = trail.groupAt(gate);
      tested.group = group;
      tested.findings = this.findingsFor(gate, node, order, findings.isContext);
      if (gate.readsSelf) tested.self = this.selfOf(node, order, findings);
      judge.beginReading();
      const passes = judge.passes(tested, 0, early, 1);
      if (judge.doubts.length > 0) this.passOnDoubts(judge.doubts, gate.field, findings, condition, passes);
      // An inner match is only counted, so its other tests are not needed.
      const isCounted = next === null && this.isInner(findings);
      if (!passes || isCounted) {
        if (this.trailCount > trailCount) this.levels[this.depth].tested = null;
        this.trailCount = trailCount;
        if (passes) this.match(gate.field, node, order, findings, condition);
        return;
      }
      if (early < tests.length) condition = group.open = tested;
    }
    const isTested = early < tests.length;
    // An attribute has no siblings.
    if (gate.isBeforeSiblings && node !== ELEMENT) return;
    if (isTested || gate.isBeforeSiblings) {
      this.arrivals.push({ gate, condition, isTested, findings });
      this.checkOpenMatches();
    }
    if (next === null) this.match(gate.field, node, order, findings, condition);
    else if (!gate.isBeforeSiblings) {
      findings.hasForked = true;
      this.enter(gate, [next], findings, condition);
    }
  }

  /** If each trail opened its own, each further level of `.//a[.//a[.//b]]` would multiply the trails by the depth. */
  private findingsFor(gate: Gate, node: number, order: number, isContext: boolean): Findings {
    const level = this.levels[this.depth];
    const isShared = node === ELEMENT && gate.scope.starts.length > 0;
    const known = isShared ? level.tested?.get(gate) : undefined;
    if (known?.isContext === isContext) return known;
    const findings = this.openScope(gate.scope, node, order, isContext);
    if (isShared) level.tested = (level.tested ?? new Map()).set(gate, findings);
    return findings;
  }

  private selfOf(node: number, order: number, findings: Findings): Match {
    const level = this.levels[this.depth];
    if (node === ELEMENT && level.self !== null) return level.self;
    const self = new Match(order, null);
    this.host.keep(self, 'string', node, findings);
    if (node === ELEMENT) level.self = self;
    return self;
  }

  /** Gives the element that is ending the tests that needed its content, in the order that it arrived at them. */
  private decide(level: Level, isContext: boolean): void {
    const { arrivals } = this;
    for (let index = level.firstArrival; index < arrivals.length; index++) {
      const { gate, condition, isTested, findings } = arrivals[index];
      if (findings.isContext !== isContext) continue;
      if (isTested) this.test(gate, condition as Condition, findings);
      if (gate.isBeforeSiblings && verdictOf(condition) !== false) this.awaitSiblings(gate, findings, condition);
    }
    if (isContext) arrivals.length = level.firstArrival;
  }

  private test(gate: Gate, tested: Condition, findings: Findings): void {
    const group = tested.group as Group;
    group.open = null;
    this.judge.beginReading();
    const passes = this.judge.passes(tested, gate.early, gate.late, 1);
    if (this.judge.doubts.length > 0) this.passOnDoubts(this.judge.doubts, gate.field, findings, tested.within, passes);
    if (!passes || gate.late === gate.tests.length) {
      tested.passes = passes;
      tested.findings = tested.self = null;
      return;
    }
    if (gate.keepsLast) for (const earlier of group.waiting.splice(0)) earlier.passes = false;
    group.waiting.push(tested);
  }

  private awaitSiblings(gate: Gate, findings: Findings, condition: Condition | null): void {
    const parent = this.levels[this.depth - 1];
    const state = this.stateOf(gate, [gate.next as number], false);
    parent.siblings ??= [];
    let siblings = parent.siblings.find((each) => each.state === state);
    if (siblings === undefined) {
      const after = this.plan.steps[(gate.next as number) + 1];
      const target = after.kind === 'self' ? this.plan.targets[after.target] : null;
      siblings = new SiblingTrails(state, gate.field, target?.kind === 'gate' ? target : null);
      parent.siblings.push(siblings);
    }
    findings.hasForked = true;
    siblings.add(new Trail(state, findings, verdictOf(condition) ? null : condition));
  }

  private endRecord(): void {
    const record = this.record as Match;
    this.judge.beginReading();
    this.onRecord(record, this.judge.holds(record.condition));
    this.record = this.candidates.latest[0] = null;
    this.recordDepth = this.judge.recordOrder = this.innerMatches = 0;
  }

  private recheck(level: Level): void {
    for (const recheck of level.rechecks ?? []) recheck();
    level.rechecks = null;
  }
}
