/** The partial matches that wait at an open element for its children, and those that wait for an element's later siblings. */
import { type Captures, type Condition, Group, verdictOf } from './captures.ts';
import type { State } from './match.ts';
import type { CompiledField, Predicate } from './plan.ts';

/** One scope's paths on their way down. Active paths are reused. */
export class ActivePath {
  state: State;
  captures: Captures;
  condition: Condition | null;
  /** Positions are counted for each active path, since an active path is given exactly the elements that its step chooses from. */
  groups: Map<Predicate, Group> | null = null;

  constructor(state: State, captures: Captures, condition: Condition | null) {
    this.state = state;
    this.captures = captures;
    this.condition = condition;
  }

  reuse(state: State, captures: Captures, condition: Condition | null): void {
    this.state = state;
    this.captures = captures;
    this.condition = condition;
    this.groups = null;
  }

  groupAt(predicate: Predicate): Group {
    this.groups ??= new Map();
    let group = this.groups.get(predicate);
    if (group === undefined) {
      group = new Group(predicate);
      this.groups.set(predicate, group);
    }
    return group;
  }
}

/** The active paths at one `following-sibling` step under one parent. They share a state, so a name is tried once for all. */
export class SiblingPaths {
  readonly state: State;
  activePaths: ActivePath[] = [];
  private readonly field: CompiledField;
  /** The step's own predicate, if it has one. */
  private readonly predicate: Predicate | null;

  constructor(state: State, field: CompiledField, predicate: Predicate | null) {
    this.state = state;
    this.field = field;
    this.predicate = predicate;
  }

  /** Leaves out an active path that could find only what the one before it will. */
  add(activePath: ActivePath): void {
    const { predicate } = this;
    const before = this.activePaths.at(-1);
    const isCovered =
      before?.captures === activePath.captures &&
      before.condition === null &&
      (predicate === null ||
        predicate.horizons.every((horizon, test) => {
          const [one, other] = [before, activePath].map((each) =>
            Math.min(each.groupAt(predicate).counts[test], horizon),
          );
          return horizon < Infinity && one === other;
        }));
    if (!isCovered) this.activePaths.push(activePath);
  }

  /** Drops the active paths that can find nothing new from this place in the document on. */
  prune(order: number): void {
    const { predicate, activePaths } = this;
    this.activePaths = [];
    for (const activePath of activePaths) {
      const isPast = predicate?.bounds.some((bound, test) => activePath.groupAt(predicate).counts[test] >= bound);
      if (
        !isPast &&
        verdictOf(activePath.condition) !== false &&
        !activePath.captures.isFull(this.field, order, activePath.condition)
      )
        this.add(activePath);
    }
  }
}
