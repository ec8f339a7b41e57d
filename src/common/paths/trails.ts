/** The partial matches that wait at an open element for its children, and those that wait for an element's later siblings. */
import { type Condition, type Findings, Group, verdictOf } from './findings.ts';
import type { State } from './match.ts';
import type { Field, Gate } from './plan.ts';

/** One scope's paths on their way down. Trails are reused. */
export class Trail {
  state: State;
  findings: Findings;
  condition: Condition | null;
  /** Positions are counted for each trail, since a trail is given exactly the elements that its step chooses from. */
  groups: Map<Gate, Group> | null = null;

  constructor(state: State, findings: Findings, condition: Condition | null) {
    this.state = state;
    this.findings = findings;
    this.condition = condition;
  }

  reuse(state: State, findings: Findings, condition: Condition | null): void {
    this.state = state;
    this.findings = findings;
    this.condition = condition;
    this.groups = null;
  }

  groupAt(gate: Gate): Group {
    this.groups ??= new Map();
    let group = this.groups.get(gate);
    if (group === undefined) {
      group = new Group(gate);
      this.groups.set(gate, group);
    }
    return group;
  }
}

/** The trails at one `following-sibling` step under one parent. They share a state, so a name is tried once for all. */
export class SiblingTrails {
  readonly state: State;
  trails: Trail[] = [];
  private readonly field: Field;
  /** The step's own gate, if it has one. */
  private readonly gate: Gate | null;

  constructor(state: State, field: Field, gate: Gate | null) {
    this.state = state;
    this.field = field;
    this.gate = gate;
  }

  /** Leaves out a trail that could find only what the one before it will. */
  add(trail: Trail): void {
    const { gate } = this;
    const before = this.trails.at(-1);
    const isCovered =
      before?.findings === trail.findings &&
      before.condition === null &&
      (gate === null ||
        gate.horizons.every((horizon, test) => {
          const [one, other] = [before, trail].map((each) => Math.min(each.groupAt(gate).counts[test], horizon));
          return horizon < Infinity && one === other;
        }));
    if (!isCovered) this.trails.push(trail);
  }

  /** Drops the trails that can find nothing new from this place in the document on. */
  prune(order: number): void {
    const { gate, trails } = this;
    this.trails = [];
    for (const trail of trails) {
      const isPast = gate?.bounds.some((bound, test) => trail.groupAt(gate).counts[test] >= bound);
      if (!isPast && verdictOf(trail.condition) !== false && !trail.findings.isFull(this.field, order, trail.condition))
        this.add(trail);
    }
  }
}
