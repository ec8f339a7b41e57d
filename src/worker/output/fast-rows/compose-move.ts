/**
 * Works out what one start tag does to all of a kernel state's active paths together. The answers are the automaton's. Where one
 * needs a position, a later sibling or a value that the kernel cannot take, the element is left to the general path.
 */
import { createState, DEAD_END, ELEMENT, type Move, OWN_TEXT, type State } from '../../../common/paths/match.ts';
import { type CompiledField, fieldOf, type Predicate } from '../../../common/paths/plan.ts';
import * as layout from '../../memory/row-layout.ts';
import type { RecordFinder } from '../rows/record-finder.ts';

/**
 * Whose paths a state of the automaton holds: those of a field's item, of a predicate's tests, or of context. The record path's
 * are `'near'` among the siblings that the kernel was called for, `'deep'` below them, and `'inner'` inside a record.
 */
export type Owner = CompiledField | Predicate | 'context' | 'near' | 'deep' | 'inner';
export type OwnedState = { owner: Owner; state: State };

/** The element at hand, and the kernel's memory. */
export interface MoveSite {
  move(state: State): Move;
  /** Whether one of its nodes passes a predicate's tests from `from` up to `to`. */
  passes(predicate: Predicate, node: number, from: number, to: number): boolean;
  scopeOf(owner: CompiledField | Predicate): number;
}

const KERNEL_KINDS: RegExp = /^(text|number|boolean|date|day|exists|string|node)$/;

/** The actions, and the active paths for the element's children. `null` if the kernel must stop. */
export function composeMove(
  { plan, counts }: RecordFinder,
  ownedStates: OwnedState[],
  site: MoveSite,
): { actions: number[]; next: OwnedState[] } | null {
  const actions: number[] = [];
  const taken = new Map<CompiledField, { move: Move; node: number }>();
  let next: OwnedState[] = [];
  let beginsRow = layout.NO_MORE;
  let isInnerMatch = false;
  let mustStop = false;

  function follow(owner: Owner, state: State): void {
    const move = site.move(state);
    const { next: below } = move;
    mustStop ||= owner === 'context' && move !== DEAD_END;
    if (below && !next.some((owned) => owned.owner === owner && owned.state === below)) {
      next.push({ owner: owner === 'near' ? 'deep' : owner, state: below });
    }
    for (const { target, node } of move.hits) if (!mustStop) reach(plan.targets[target], node, owner, move);
  }

  function reach(target: CompiledField | Predicate, node: number, owner: Owner, move: Move): void {
    if (owner === 'inner') {
      reachInner(target);
      return;
    }
    const field = fieldOf(target);
    const isCandidate = typeof owner === 'string';
    mustStop ||= node === OWN_TEXT || !KERNEL_KINDS.test(field.kind) || field.ancestors.length > 0;
    mustStop ||= owner === 'deep' && plan.context !== null;
    if (target.kind === 'predicate') {
      // A predicate above the record sees only what comes before it, and the kernel counts no positions.
      mustStop ||= !isSimple(target, node, isCandidate) || (isCandidate && (target.next !== null || counts !== null));
      const { early, late } = target;
      if (mustStop || (early > 0 && !site.passes(target, node, 0, early))) return;
      // Its paths are followed all the same, since `no-match` tells of them.
      if (isCandidate) beginsRow ||= layout.DROP_ROW;
      if (early < late && !site.passes(target, node, early, late)) return;
      if (target.next !== null) {
        follow(owner, createState([target.next], true));
        return;
      }
    }
    if (isCandidate) {
      beginsRow = layout.BEGIN_ROW;
      return;
    }
    // Past a predicate, a path can reach a node twice, or out of order.
    const earlier = taken.get(field);
    mustStop ||= earlier !== undefined && (earlier.move !== move || earlier.node >= node);
    taken.set(field, { move, node });
    fill(field, node, site.scopeOf(owner), move);
  }

  /** Only the tests that make a candidate are asked of an element inside a record. */
  function reachInner(target: CompiledField | Predicate): void {
    if (target.kind === 'predicate') {
      mustStop ||= !isSimple(target, ELEMENT, true);
      if (mustStop || (target.early > 0 && !site.passes(target, ELEMENT, 0, target.early))) return;
    }
    if (target.kind === 'predicate' && target.next !== null) follow('inner', createState([target.next], true));
    else isInnerMatch = true;
  }

  function fill(field: CompiledField, node: number, scope: number, move: Move): void {
    const slot = (1 + field.slot) * layout.SLOT_BYTES;
    if (!field.item && !field.isList && field.kind !== 'exists') {
      actions.push(layout.TAKE_VALUE, scope, slot, node);
      return;
    }
    // The kernel has one open item for each field.
    mustStop ||= [...ownedStates, ...next].some(({ owner }) => owner === field);
    actions.push(field.isList ? layout.ADD_ITEM : layout.TAKE_ITEM, scope, slot, site.scopeOf(field));
    if (!field.item) {
      if (field.isList) actions.push(layout.TAKE_VALUE, site.scopeOf(field), layout.SLOT_BYTES, node);
    } else if (node === ELEMENT) {
      follow(field, createState(field.item.starts, true));
    } else {
      const steps = field.item.starts.map((position) => plan.steps[position]);
      const targets = new Set(steps.flatMap((step) => (step.kind === 'self' ? step.target : [])));
      for (const target of targets) reach(plan.targets[target], node, field, move);
    }
  }

  for (const { owner, state } of ownedStates) follow(owner, state);
  if (beginsRow) {
    const onward = plan.innerMatches === 'ignored' ? [] : next.filter(({ owner }) => owner === 'deep');
    next = onward.map(({ state }) => ({ owner: 'inner', state }));
    fill(plan.record, ELEMENT, site.scopeOf(plan.record), DEAD_END);
    actions[0] = beginsRow;
  }
  if (isInnerMatch) actions.push(layout.COUNT_INNER, 0, 0, 0);
  // Whatever is no record has to be counted for the positions of context.
  mustStop ||=
    counts !== null && !beginsRow && ownedStates.some(({ owner }) => typeof owner === 'string' && owner !== 'inner');
  return mustStop ? null : { actions, next };
}

/** Whether a predicate's tests need at most one match of each path, and only in the node or, for a candidate, in its context. */
function isSimple(
  { tests, late, horizons, scope, next, isBeforeSiblings }: Predicate,
  node: number,
  isCandidate: boolean,
): boolean {
  if (late < tests.length || isBeforeSiblings || horizons.some((horizon) => horizon > 0)) return false;
  if (node !== ELEMENT) return next === null && scope.fields.length === 0;
  return scope.fields.every(({ isList, ancestors }) => !isList && (isCandidate || ancestors.length === 0));
}
