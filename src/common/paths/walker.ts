/**
 * Follows a plan's paths down through a document, and hands over each record that passes its tests.
 *
 * Each open element has the paths that are still active there. For `{ v: 'a[b > 1]/c' }`, the record has `a[…]/c`, and a
 * child `<a>` has `c` and the test's `b`. The path does not wait for its test: `<c>` is captured at once, under a
 * condition that `</a>` decides. An element with no active paths costs only the counting of depth.
 */

import { ActivePath, SiblingPaths } from './active-paths.ts';
import { Captures, Condition, type Doubt, either, type Group, MATCH_BYTES, Match, verdictOf } from './captures.ts';
import { Evaluator, type Watched } from './evaluator.ts';
import type { Host } from './host.ts';
import { createState, DEAD_END, ELEMENT, type Hit, type Move, OWN_TEXT, type State } from './match.ts';
import {
  type CompiledField,
  type ContextPlan,
  fieldEndingAt,
  fieldOf,
  type Plan,
  type Predicate,
  type Scope,
} from './plan.ts';

/** What giving one element to one more active path of later siblings weighs. */
const SIBLING_BYTES = 64;
/** What a node weighs each further time that one field matches it, as it does from each of several nested elements. */
const REPEATED_MATCH_BYTES = 64;
/** What an open active path and an open test weigh, with the matches that they bring. */
const ACTIVE_PATH_BYTES = 512;
const OPEN_TEST_BYTES = 2048;
/** Each of many nested records may have a path at one element. Beyond so many, following them counts as repeated work. */
const FREE_ACTIVE_PATHS = 32;

/** What is kept for an open element that has active paths or matches. Frames are reused. */
class Frame {
  order = 0;
  firstActivePath = 0;
  firstOpenTest = 0;
  siblings: SiblingPaths[] | null = null;
  /** The nearest captures of paths that go up. */
  context: Captures | null = null;
  /** The element's text, shared by the tests that read it. */
  self: Match | null = null;
  /** What each predicate's tests read of the element, shared by the active paths that reach the predicate. */
  tested: Map<Predicate, Captures> | null = null;
  rechecks: Watched[] | null = null;
}

/** An open element at a predicate, and the captures that its path belongs to. */
type OpenTest = { predicate: Predicate; condition: Condition | null; isTested: boolean; captures: Captures };

export class Walker {
  readonly evaluator: Evaluator;
  /** Open elements. */
  depth = 0;
  /** The innermost open candidate. */
  record: Match | null = null;
  recordDepth = 0;
  /** The candidates around it, outermost first, if inner matches are records. */
  readonly outerRecords: { record: Match; depth: number }[] = [];
  /** The active paths of all open elements, outermost first. The first `activePathCount` are in use. */
  readonly activePaths: ActivePath[] = [];
  activePathCount = 0;
  readonly openTests: OpenTest[] = [];
  /** Of the next element to begin. */
  nextOrder = 1;
  /** The matches of the record path inside the open record, if the plan counts them. */
  innerMatches = 0;
  /** Where the record path keeps its match. */
  readonly candidates: Captures = new Captures(1, 0, 0, null, false);
  private readonly plan: Plan;
  private readonly host: Host;
  private readonly onRecord: (record: Match, passes: boolean) => void;
  /** The document, then each open element down to the last that any path has reached. */
  private readonly frames: Frame[] = [new Frame()];
  private liveDepth = 0;
  /** Of the element at hand. Its attributes and its own text take the numbers after it. */
  private order = 0;
  /** By a field's id, the order of the last node that it matched. */
  private readonly lastMatched: number[];
  private readonly nowhere: State = createState([], false);
  private readonly entries: Map<Scope | Predicate | number[], State> = new Map();

  constructor(plan: Plan, host: Host, onRecord: Walker['onRecord']) {
    this.plan = plan;
    this.host = host;
    this.onRecord = onRecord;
    this.lastMatched = plan.targets.map(() => 0);
    this.evaluator = new Evaluator(host, (watched) => {
      const { captures } = watched[1];
      const frame = this.frames[captures.depth];
      if (captures.depth > this.liveDepth || frame.order !== captures.order) return;
      frame.rechecks ??= [];
      frame.rechecks.push(watched);
    });
    this.addActivePath(createState(plan.starts, false), this.candidates, null);
    this.beginDocument(false);
  }

  /** The innermost element's frame, or `null` if no path has reached it. */
  get frame(): Readonly<Frame> | null {
    return this.depth === this.liveDepth ? this.frames[this.depth] : null;
  }

  /**
   * Ends one document's context and positions, and begins the next one's. No element may be open. In a sequence, the
   * roots that are records themselves are counted on, as siblings.
   */
  beginDocument(isInSequence: boolean): void {
    const { context } = this.plan;
    const [frame] = this.frames;
    const { groups } = this.activePaths[0];
    for (const predicate of groups?.keys() ?? [])
      if (predicate.next !== null || !isInSequence) groups?.delete(predicate);
    if (context === null) return;
    this.recheck(frame);
    this.activePathCount = 1;
    frame.siblings = null;
    frame.context = this.evaluator.root = new Captures(context.size, 0, 0, null, true);
    this.addActivePath(
      this.stateOf(context.absolute, [...context.absolute, ...context.outer], false),
      frame.context,
      null,
    );
  }

  /** Makes absolute paths start at the element that has just begun, as they do at the node given to `select`. */
  beginAbsolutePaths(): void {
    const { context } = this.plan;
    if (context === null) return;
    this.evaluator.root = this.frames[this.depth].context;
    this.enter([], context.absolute, this.evaluator.root as Captures, null);
  }

  /** Whether the host's element at hand, and all that it holds, can be left out. `isCounted` if its siblings need it for their positions. */
  ignores(isCounted: boolean): boolean {
    const { frame, host } = this;
    if (frame === null) return true;
    for (let index = frame.firstActivePath; index < this.activePathCount; index++) {
      const { captures, state } = this.activePaths[index];
      const isInner = captures === this.candidates && this.record !== null;
      if (isInner && this.plan.innerMatches === 'ignored') continue;
      if (isCounted && !isInner) return false;
      if (host.move(state) !== DEAD_END && !(isInner && host.isInert?.(state, false))) return false;
    }
    return (
      frame.siblings === null || (!isCounted && frame.siblings.every(({ state }) => host.move(state) === DEAD_END))
    );
  }

  /** Whether the host's element at hand reaches the last step of the record path, whatever its predicate will say. */
  wouldBegin(): boolean {
    const { frame, record, plan } = this;
    if (frame === null || record !== null) return false;
    const ends = ({ target }: Hit): boolean => fieldEndingAt(plan.targets[target]) !== null;
    for (let index = frame.firstActivePath; index < this.activePathCount; index++) {
      const { captures, state } = this.activePaths[index];
      if (captures === this.candidates && this.host.move(state).hits.some(ends)) return true;
    }
    return false;
  }

  /** The host's element at hand begins. */
  start(attributeCount: number): void {
    const { frame: parent, host, activePathCount } = this;
    this.depth++;
    if (parent === null) return;
    this.order = this.nextOrder;
    this.nextOrder += attributeCount + 2;
    const following = activePathCount - parent.firstActivePath;
    if (following > FREE_ACTIVE_PATHS && this.outerRecords.length > 0) host.countRepeats?.(following * MATCH_BYTES);
    const ignoresInner = this.record !== null && this.plan.innerMatches === 'ignored';
    for (let index = parent.firstActivePath; index < activePathCount; index++) {
      const activePath = this.activePaths[index];
      if (!(ignoresInner && activePath.captures === this.candidates))
        this.follow(host.move(activePath.state), activePath);
    }
    if (parent.siblings !== null) for (const siblings of parent.siblings) this.followSiblings(siblings);
    const context = this.plan.context === null ? null : this.frame?.context;
    if (context?.depth === this.depth) this.enterContext(context);
  }

  /** A record has just begun. One look through it is far cheaper than following the record path to each of its elements. */
  stopSearchIfInert(): void {
    for (let index = this.frames[this.depth].firstActivePath; index < this.activePathCount; index++) {
      const activePath = this.activePaths[index];
      const isSearching = activePath.captures === this.candidates && this.plan.innerMatches !== 'ignored';
      if (isSearching && this.host.isInert?.(activePath.state, true)) activePath.state = this.nowhere;
    }
  }

  /** The innermost element ends. The host has finished the matches that waited for it. */
  end(): void {
    if (this.depth > this.liveDepth) {
      this.depth--;
      return;
    }
    const frame = this.frames[this.depth];
    if (this.plan.context !== null) this.closeGroups(frame);
    this.activePathCount = frame.firstActivePath;
    if (this.openTests.length > frame.firstOpenTest) this.decide(frame, false);
    if (this.depth === this.recordDepth) this.endRecord();
    // After the record, whose context is how things stood before it.
    if (this.openTests.length > frame.firstOpenTest) this.decide(frame, true);
    if (frame.rechecks !== null) this.recheck(frame);
    this.liveDepth = --this.depth;
  }

  /** At the end of the input, whatever is still open. */
  recheckAll(): void {
    this.evaluator.recordOrder = 0;
    for (const frame of this.frames) this.recheck(frame);
  }

  /** What records have read of the open elements. */
  get watched(): Watched[] {
    return this.frames.flatMap(({ rechecks }) => rechecks ?? []);
  }

  /** The captures of every open ancestor's paths that go up. */
  contexts(): Set<Captures | null> {
    return new Set(this.frames.slice(0, this.liveDepth + 1).map(({ context }) => context));
  }

  /** Whether these are the record path's captures, and the element at hand lies inside a record. */
  private isInner(captures: Captures): boolean {
    return captures === this.candidates && this.record !== null && this.depth > this.recordDepth;
  }

  private isOnlyCounted(captures: Captures): boolean {
    return this.isInner(captures) && this.plan.innerMatches === 'counted';
  }

  /** Without this, context such as `/r/g/h[last()]` would keep an undecided match for every `g`. */
  private closeGroups({ firstActivePath, siblings }: Frame): void {
    const close = ({ groups }: ActivePath): void => {
      for (const group of groups?.values() ?? []) if (group.predicate.isInContext) this.evaluator.closeGroup(group);
    };
    for (let index = firstActivePath; index < this.activePathCount; index++) close(this.activePaths[index]);
    if (siblings !== null) for (const { activePaths } of siblings) activePaths.forEach(close);
  }

  private follow(move: Move, activePath: ActivePath): void {
    if (move === DEAD_END || (activePath.condition !== null && verdictOf(activePath.condition) === false)) return;
    if (this.liveDepth < this.depth) this.openFrame();
    const { captures, condition } = activePath;
    const { hits, next } = move;
    if (next !== null) this.addActivePath(next, captures, condition);
    for (let index = 0; index < hits.length; index++) this.hit(hits[index].target, hits[index].node, activePath);
    if (move.padded.length > 0 && !this.isOnlyCounted(captures))
      for (const hit of move.padded) this.doubtPadding(hit, activePath);
  }

  private doubtPadding({ target, node }: Hit, { captures, condition }: ActivePath): void {
    const field = fieldOf(this.plan.targets[target]);
    const order = this.order + 1 + node;
    if (captures !== this.candidates && captures.isFull(field, order, condition)) return;
    const match = this.selfOf(node, order, captures);
    const doubt: Doubt = { count: 1, match, reason: 'whitespace', field, hasPassed: false, condition, earlier: null };
    this.passOnDoubts([doubt], field, captures, condition, false);
  }

  /** Hands the doubts about a step's tests to whoever will read its path. */
  private passOnDoubts(
    doubts: Doubt[],
    { slot }: CompiledField,
    captures: Captures,
    condition: Condition | null,
    hasPassed: boolean,
  ): void {
    if (captures !== this.candidates)
      for (const doubt of doubts) captures.addDoubt(slot, { ...doubt, hasPassed, condition });
    else if (!this.isOnlyCounted(captures)) this.host.countDoubts?.(doubts);
  }

  private followSiblings(siblings: SiblingPaths): void {
    const move = this.host.move(siblings.state);
    if (move === DEAD_END) return;
    siblings.prune(this.order);
    if (siblings.activePaths.length > 1) this.host.countRepeats?.((siblings.activePaths.length - 1) * SIBLING_BYTES);
    for (const activePath of siblings.activePaths) this.follow(move, activePath);
  }

  private openFrame(): void {
    const { depth } = this;
    const { context } = this.plan;
    if (depth === this.frames.length) this.frames.push(new Frame());
    const frame = this.frames[depth];
    frame.order = this.order;
    frame.firstActivePath = this.activePathCount;
    frame.firstOpenTest = this.openTests.length;
    frame.siblings = frame.self = frame.tested = null;
    frame.context = this.frames[depth - 1].context;
    if (context !== null && (this.record === null || context.inner.length > 0)) {
      frame.context = new Captures(context.size, this.order, depth, frame.context, true);
    }
    this.liveDepth = depth;
  }

  private enterContext(captures: Captures): void {
    const { inner, outer, isInnerShared } = this.plan.context as ContextPlan;
    captures.isContext = this.record === null || isInnerShared;
    const starts = this.record === null ? outer : inner;
    this.enter(starts, starts, captures, null);
  }

  private addActivePath(state: State, captures: Captures, condition: Condition | null): void {
    const { activePaths } = this;
    // Nested elements at a predicate before a `//` would otherwise multiply their active paths.
    for (
      let index = this.activePathCount - 1;
      captures.hasForked && index >= this.frames[this.depth].firstActivePath;
      index--
    ) {
      const activePath = activePaths[index];
      if (activePath.captures !== captures || activePath.state !== state) continue;
      activePath.condition = either(condition, activePath.condition);
      return;
    }
    if (this.activePathCount === activePaths.length) {
      if (this.depth > 0) this.checkOpenMatches();
      activePaths.push(new ActivePath(state, captures, condition));
    } else {
      activePaths[this.activePathCount].reuse(state, captures, condition);
    }
    this.activePathCount++;
  }

  /** In `<a><a><a>…`, a path such as `.//a[.//a]` is at every level once for each level above it. */
  private checkOpenMatches(): void {
    this.host.checkOpenMatches?.(this.activePathCount * ACTIVE_PATH_BYTES + this.openTests.length * OPEN_TEST_BYTES);
  }

  private hit(target: number, node: number, activePath: ActivePath): void {
    const reached = this.plan.targets[target];
    const { captures, condition } = activePath;
    const order = node === OWN_TEXT ? this.nextOrder - 1 : this.order + 1 + node;
    if (reached.kind !== 'predicate') this.match(reached, node, order, captures, condition);
    // An element that comes too late to be the first match may still change `last()` for an earlier one.
    else if (
      !captures.isFull(reached.field, order, condition) ||
      captures === this.candidates ||
      activePath.groups?.get(reached)?.waiting.length
    )
      this.beginTests(reached, node, order, activePath);
  }

  private match(
    field: CompiledField,
    node: number,
    order: number,
    captures: Captures,
    condition: Condition | null,
  ): void {
    const isRepeated = this.lastMatched[field.id] === order;
    if (this.isOnlyCounted(captures)) {
      if (!isRepeated) this.innerMatches++;
      this.lastMatched[field.id] = order;
      return;
    }
    if (this.isInner(captures)) {
      this.outerRecords.push({ record: this.record as Match, depth: this.recordDepth });
      captures.latest[0] = null;
    }
    const match = captures.isFull(field, order, condition) ? null : captures.add(field, order, condition);
    if (match === null) return;
    if (isRepeated && field.isList) this.host.countRepeats?.(REPEATED_MATCH_BYTES);
    this.lastMatched[field.id] = order;
    if (captures === this.candidates) {
      this.record = match;
      this.recordDepth = this.depth;
      this.evaluator.recordOrder = order;
    }
    this.host.keep(match, field.kind, node, captures);
    if (field.item !== null) match.item = this.openScope(field.item, node, order, captures);
  }

  private openScope(scope: Scope, node: number, order: number, parent: Captures): Captures {
    const { depth } = this;
    const { isContext } = parent;
    const { context } = this.frames[depth];
    const captures = new Captures(scope.fields.length, order, node === ELEMENT ? depth : depth + 1, context, isContext);
    captures.recordOrder = parent === this.candidates ? order : parent.recordOrder;
    if (node === ELEMENT) {
      this.enter(scope, scope.starts, captures, null);
      return captures;
    }
    // From an attribute or a text, only `.` finds anything.
    for (const position of scope.starts) {
      const step = this.plan.steps[position];
      if (step.kind === 'self') this.hit(step.target, node, new ActivePath(createState([], true), captures, null));
    }
    return captures;
  }

  /** Begins paths at the element at hand. `key` stands for `starts`. */
  private enter(
    key: Scope | Predicate | number[],
    starts: number[],
    captures: Captures,
    condition: Condition | null,
  ): void {
    if (starts.length === 0) return;
    const state = this.stateOf(key, starts, true);
    this.follow(this.host.move(state), new ActivePath(state, captures, condition));
  }

  /** The one state for `key`, which stands for `starts`. */
  stateOf(key: Scope | Predicate | number[], starts: number[], isEntry: boolean): State {
    let state = this.entries.get(key);
    if (state === undefined) {
      state = createState(starts, isEntry);
      this.entries.set(key, state);
    }
    return state;
  }

  private beginTests(predicate: Predicate, node: number, order: number, activePath: ActivePath): void {
    const { captures } = activePath;
    const { tests, early, next } = predicate;
    let { condition } = activePath;
    if (captures.isContext) this.host.noteChange?.(captures.depth);
    if (tests.length > 0) {
      const { activePathCount, evaluator } = this;
      const tested = new Condition(condition);
      const group = activePath.groupAt(predicate);
      // Past its horizon, a count of siblings can change no outcome.
      if (predicate.horizons.some((horizon, test) => group.counts[test] < horizon))
        this.host.noteChange?.(this.depth - 1);
      tested.group = group;
      tested.captures = this.capturesFor(predicate, node, order, captures);
      if (predicate.readsSelf) tested.self = this.selfOf(node, order, captures);
      evaluator.beginEvaluation();
      const passes = evaluator.passes(tested, 0, early, 1);
      if (evaluator.doubts.length > 0)
        this.passOnDoubts(evaluator.doubts, predicate.field, captures, condition, passes);
      // An inner match is only counted, so its other tests are not needed.
      const isCounted = next === null && this.isOnlyCounted(captures);
      if (!passes || isCounted) {
        if (this.activePathCount > activePathCount) this.frames[this.depth].tested = null;
        this.activePathCount = activePathCount;
        if (passes) this.match(predicate.field, node, order, captures, condition);
        return;
      }
      if (early < tests.length) condition = group.open = tested;
    }
    const isTested = early < tests.length;
    // An attribute has no siblings.
    if (predicate.isBeforeSiblings && node !== ELEMENT) return;
    if (isTested || predicate.isBeforeSiblings) {
      this.openTests.push({ predicate, condition, isTested, captures });
      this.checkOpenMatches();
    }
    if (next === null) this.match(predicate.field, node, order, captures, condition);
    else if (!predicate.isBeforeSiblings) {
      captures.hasForked = true;
      this.enter(predicate, [next], captures, condition);
    }
  }

  /** If each active path opened its own, each further level of `.//a[.//a[.//b]]` would multiply the active paths by the depth. */
  private capturesFor(predicate: Predicate, node: number, order: number, parent: Captures): Captures {
    const frame = this.frames[this.depth];
    const isShared = node === ELEMENT && predicate.scope.starts.length > 0;
    const known = isShared ? frame.tested?.get(predicate) : undefined;
    // Each of several nested records has its own view of context.
    const recordOrder = parent === this.candidates ? order : parent.recordOrder;
    if (known?.isContext === parent.isContext && known.recordOrder === recordOrder) return known;
    const captures = this.openScope(predicate.scope, node, order, parent);
    if (isShared) frame.tested = (frame.tested ?? new Map()).set(predicate, captures);
    return captures;
  }

  private selfOf(node: number, order: number, captures: Captures): Match {
    const frame = this.frames[this.depth];
    if (node === ELEMENT && frame.self !== null) return frame.self;
    const self = new Match(order, null);
    this.host.keep(self, 'string', node, captures);
    if (node === ELEMENT) frame.self = self;
    return self;
  }

  /** Gives the element that is ending the tests that needed its content, in the order that it reached them. */
  private decide(frame: Frame, isContext: boolean): void {
    const { openTests } = this;
    for (let index = frame.firstOpenTest; index < openTests.length; index++) {
      const { predicate, condition, isTested, captures } = openTests[index];
      if (captures.isContext !== isContext) continue;
      if (isTested) this.test(predicate, condition as Condition, captures);
      if (predicate.isBeforeSiblings && verdictOf(condition) !== false)
        this.awaitSiblings(predicate, captures, condition);
    }
    if (isContext) openTests.length = frame.firstOpenTest;
  }

  private test(predicate: Predicate, tested: Condition, captures: Captures): void {
    const group = tested.group as Group;
    group.open = null;
    const { recordOrder } = this.evaluator;
    this.evaluator.recordOrder = (tested.captures as Captures).recordOrder || recordOrder;
    this.evaluator.beginEvaluation();
    const passes = this.evaluator.passes(tested, predicate.early, predicate.late, 1);
    this.evaluator.recordOrder = recordOrder;
    if (this.evaluator.doubts.length > 0)
      this.passOnDoubts(this.evaluator.doubts, predicate.field, captures, tested.within, passes);
    if (!passes || predicate.late === predicate.tests.length) {
      tested.passes = passes;
      tested.captures = tested.self = null;
      return;
    }
    if (predicate.keepsLast) for (const earlier of group.waiting.splice(0)) earlier.passes = false;
    group.waiting.push(tested);
  }

  private awaitSiblings(predicate: Predicate, captures: Captures, condition: Condition | null): void {
    const parent = this.frames[this.depth - 1];
    const state = this.stateOf(predicate, [predicate.next as number], false);
    parent.siblings ??= [];
    let siblings = parent.siblings.find((each) => each.state === state);
    if (siblings === undefined) {
      const after = this.plan.steps[(predicate.next as number) + 1];
      const target = after.kind === 'self' ? this.plan.targets[after.target] : null;
      siblings = new SiblingPaths(state, predicate.field, target?.kind === 'predicate' ? target : null);
      parent.siblings.push(siblings);
    }
    captures.hasForked = true;
    siblings.add(new ActivePath(state, captures, verdictOf(condition) ? null : condition));
  }

  private endRecord(): void {
    const record = this.record as Match;
    this.evaluator.beginEvaluation();
    this.onRecord(record, this.evaluator.holds(record.condition));
    const outer = this.outerRecords.pop();
    this.candidates.latest[0] = null;
    this.record = outer?.record ?? null;
    this.recordDepth = outer?.depth ?? 0;
    this.evaluator.recordOrder = outer?.record.order ?? 0;
    this.innerMatches = 0;
  }

  private recheck(frame: Frame): void {
    for (const watched of frame.rechecks ?? []) this.evaluator.recheck(watched);
    frame.rechecks = null;
  }
}
