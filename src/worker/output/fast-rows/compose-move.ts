/**
 * Works out what one start tag does in a state of the kernel, which stands for several states of the automaton at once.
 * With `{ id: '@id', tags: field.many('t') }`, a record's tag opens a row and takes a value, and `<t>` adds an item and takes its text.
 */
import { createState, DEAD_END, ELEMENT, type Move, OWN_TEXT, type State } from '../../../common/paths/match.ts';
import { type CompiledField, fieldOf, type Plan, type Predicate } from '../../../common/paths/plan.ts';
import * as layout from '../../memory/row-layout.ts';
import { type MoveFacts, type Owner, type Refusal, whyNotMove, whyNotTarget } from './eligibility.ts';
import { slotOf } from './row-memory.ts';

export type OwnedState = { owner: Owner; state: State };

/** The element at hand, and the kernel's memory. */
export interface MoveSite {
  move(state: State): Move;
  /** Whether one of its nodes passes a predicate's tests from `from` up to `to`. */
  passes(predicate: Predicate, node: number, from: number, to: number): boolean;
  scopeOf(owner: CompiledField | Predicate): number;
  counterOf(field: CompiledField): number;
}

/** The actions and the states for the element's children, or why the kernel must stop. */
export function composeMove(
  plan: Plan,
  ownedStates: OwnedState[],
  site: MoveSite,
): { actions: number[]; next: OwnedState[] } | string {
  const actions: number[] = [];
  const taken = new Map<CompiledField, { move: Move; node: number }>();
  let next: OwnedState[] = [];
  let beginsRow = layout.NO_MORE;
  let isInnerMatch = false;
  let refusal: Refusal = null;
  const facts: MoveFacts = { movesContext: false, reachesTwice: false, nestsItem: false };

  function follow(owner: Owner, state: State): void {
    const move = site.move(state);
    const { next: below } = move;
    facts.movesContext ||= owner === 'context' && move !== DEAD_END;
    if (below && !next.some((owned) => owned.owner === owner && owned.state === below)) {
      next.push({ owner: owner === 'near' ? 'deep' : owner, state: below });
    }
    for (const { target, node } of move.hits) if (!facts.movesContext) reach(plan.targets[target], node, owner, move);
  }

  function reach(target: CompiledField | Predicate, node: number, owner: Owner, move: Move): void {
    refusal ??= whyNotTarget(plan, target, node, owner);
    if (refusal) return;
    const field = fieldOf(target);
    const isCandidate = typeof owner === 'string' && owner !== 'inner';
    if (target.kind === 'predicate') {
      // Only the tests that make a candidate are asked of an element inside a record.
      const [early, late] = [target.early, owner === 'inner' ? target.early : target.late];
      if (early > 0 && !site.passes(target, node, 0, early)) return;
      // Its paths are followed all the same, since `no-match` tells of them.
      if (isCandidate) beginsRow ||= layout.DROP_ROW;
      if (early < late && !site.passes(target, node, early, late)) return;
      if (target.next !== null) {
        follow(owner, createState([target.next], true));
        return;
      }
    }
    isInnerMatch ||= owner === 'inner';
    if (isCandidate) beginsRow = layout.BEGIN_ROW;
    if (typeof owner === 'string') return;
    const earlier = taken.get(field);
    facts.reachesTwice ||= earlier !== undefined && (earlier.move !== move || earlier.node >= node);
    taken.set(field, { move, node });
    fill(field, node, site.scopeOf(owner), move);
  }

  function fill(field: CompiledField, node: number, scope: number, move: Move): void {
    const slot = slotOf(field);
    // The blank block has it.
    if (field.kind === 'entry') return;
    if (!field.item && !field.isList && field.kind !== 'exists') {
      const counter = site.counterOf(field);
      actions.push(counter ? layout.TAKE_NUMBER : layout.TAKE_VALUE, scope, slot, counter || nodeOperand(node));
      return;
    }
    facts.nestsItem ||= [...ownedStates, ...next].some(({ owner }) => owner === field);
    actions.push(field.isList ? layout.ADD_ITEM : layout.TAKE_ITEM, scope, slot, site.scopeOf(field));
    if (!field.item) {
      if (field.isList) actions.push(layout.TAKE_VALUE, site.scopeOf(field), layout.SLOT_BYTES, nodeOperand(node));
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
  return refusal ?? whyNotMove(facts) ?? { actions, next };
}

export function nodeOperand(node: number): number {
  return node === OWN_TEXT ? layout.DIRECT_TEXT : node;
}
