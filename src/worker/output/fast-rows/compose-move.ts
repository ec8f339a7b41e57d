/**
 * Works out what one start tag does in a state of the kernel.
 *
 * With `{ id: '@id', tags: field.many('t') }`, a record's tag opens a block and takes a value, and `<t>` adds an item and
 * takes its text. With `t[2]` or `t/following-sibling::u`, `<t>` also leaves another state for its later siblings.
 */
import { compare } from '../../../common/paths/compare.ts';
import { ELEMENT, type Move, OWN_TEXT, type State } from '../../../common/paths/match.ts';
import {
  type Comparison,
  type CompiledField,
  FROM_ROOT,
  fieldOf,
  type Predicate,
  type Scope,
} from '../../../common/paths/plan.ts';
import * as layout from '../../memory/row-layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { type MoveFacts, refusesContext, refusesMove, refusesTarget } from './eligibility.ts';
import type { KindTable, OwnedState, Owner } from './kind-table.ts';
import type { Role } from './roles.ts';
import { type RowMemory, slotOf } from './row-memory.ts';

/** The element at hand. Each question about it becomes a decision on the way to the move. */
export interface MoveSite {
  tag: Tag;
  /** `limits.expansion`. */
  expansion: number;
  move(table: KindTable, state: State): Move;
  /** Whether one of its nodes passes a predicate's tests from `from` up to `to`. */
  passes(table: KindTable, predicate: Predicate, node: number, from: number, to: number): boolean;
}

/** `below` is for the element's children, and `after` for its later siblings. */
export type ComposedMove = { actions: number[]; endings: number[]; below: OwnedState[]; after: OwnedState[] };

/** The move, or `null` if the kernel must stop. */
export function composeMove(ownedStates: OwnedState[], site: MoveSite, memory: RowMemory): ComposedMove | null {
  const ownActions: number[] = [];
  const parentActions: number[] = [];
  const endings: number[] = [];
  const below: OwnedState[] = [];
  const after: OwnedState[] = [];
  const open = new Set(ownedStates.map(({ owner }) => owner));
  /** By scope and slot. */
  const taken = new Map<string, { move: Move; node: number }>();
  const repeats = new Map<number, number>();
  const facts: MoveFacts = { reachesTwice: false, isPadded: false, level: 0, repeats };
  let actions = ownActions;
  let isRefused = false;
  /** For each kind whose record path is followed: what that makes of the element, and its states below. */
  const paths = new Map<KindTable, { ending: number; states: State[] }>();
  const holdingInner = new Set<KindTable>();

  /** Returns what is left of it for later siblings. */
  function follow(owned: OwnedState): OwnedState[] {
    const { owner, state, isFromSibling, testedNode } = owned;
    const { table, role } = owner;
    if (role === 'watch' && owner.level > 0) below.push(owned);
    if (testedNode !== undefined) {
      const { scope, readsSelf } = role as Predicate;
      actions.push(layout.OPEN_BLOCK, 0, 0, owner.scope);
      if (readsSelf)
        actions.push(layout.TAKE_VALUE, owner.scope, slotOf({ slot: scope.fields.length }), nodeOperand(testedNode));
    }
    if (state === null) return [owned];
    if (role === 'path' && !paths.has(table)) paths.set(table, { ending: 0, states: [] });
    const move = site.move(table, state);
    facts.isPadded ||= move.padded.length > 0;
    const counts = { ...owned.counts };
    let isSpent = false;
    for (const { target, node } of move.hits) isSpent = reach(target, node, owner, move, counts) || isSpent;
    if (move.next && role === 'path') paths.get(table)?.states.push(move.next);
    else if (move.next) below.push({ owner, state: move.next });
    return isSpent && isFromSibling ? [] : [{ ...owned, counts }];
  }

  /** Returns whether no later sibling can be a match that counts. */
  function reach(index: number, node: number, owner: Owner, move: Move, counts: Record<string, number>): boolean {
    const { table, role } = owner;
    const target = table.plan.targets[index];
    isRefused ||= refusesTarget(target, node, role, firstFreeLevel(table, 'context'));
    if (isRefused) return false;
    const field = fieldOf(target);
    const path = role === 'path' && paths.get(table);
    let isLast = false;
    if (target.kind === 'predicate') {
      const { early, late, horizons, tests, bounds, next } = target;
      const passes = (from: number, to: number): boolean => {
        if (from === to) return true;
        let end = from + 1;
        if (horizons[from] === 0) {
          while (end < to && horizons[end] === 0) end++;
          return site.passes(table, target, node, from, end) && passes(end, to);
        }
        const position = (counts[`${index} ${from}`] ?? 0) + 1;
        const { operator, operands } = tests[from] as { operator: Comparison; operands: number[] };
        counts[`${index} ${from}`] = Math.min(position, horizons[from]);
        isLast ||= position >= bounds[from];
        return compare(operator, position, operands[1], false) && passes(end, to);
      };
      if (!passes(0, early)) return isLast;
      // Its paths are followed even if it fails the other tests, since `no-match` tells of them.
      if (path) path.ending ||= layout.DROP_ROW;
      // Only the tests that make a candidate are asked of an element inside a record.
      if (role !== 'inner' && !passes(early, late)) return isLast;
      if (next !== null) {
        const state = table.finder.walker.stateOf(target, [next], !target.isBeforeSiblings);
        if (target.isBeforeSiblings) after.push({ owner, state, isFromSibling: true });
        else follow({ owner, state });
        return isLast;
      }
    }
    if (path) path.ending = layout.KEEP_ROW;
    else if (role === 'inner') holdingInner.add(table);
    else fill(field, node, owner, move);
    return isLast || !field.isList;
  }

  function endRecordPath(table: KindTable, ending: number, states: State[]): void {
    const { context, innerMatches } = table.plan;
    const isInner = ending !== 0 && innerMatches !== 'records';
    const owner = table.ownerOf(isInner ? 'inner' : 'path', 0);
    if (!isInner || innerMatches === 'counted') for (const state of states) below.push({ owner, state });
    if (ending) beginRow(table, ending);
    if (states.length === 0 || isInner || !context) return;
    // A record may lie below, so the paths that go up begin here, as they do in the general path.
    actions = parentActions;
    const starts = innerMatches === 'records' ? context.inner : context.outer;
    const ancestor = openBlock(layout.OPEN_BLOCK, table, 'context', 0, 0);
    follow({ owner: ancestor, state: table.finder.walker.stateOf(starts, starts, true) });
    actions = ownActions;
  }

  function beginRow(table: KindTable, operation: number): void {
    const { record } = table.plan;
    const item = record.item as Scope;
    const depth = firstFreeLevel(table, 'context');
    const row = openBlock(layout.OPEN_BLOCK, table, record, 0, 0);
    const constants: number[] = [];
    for (const field of item.fields) {
      const { ancestors } = field;
      if (ancestors.some(({ levels, axis }) => levels !== FROM_ROOT && (axis ? levels < depth : levels <= depth))) {
        isRefused ||= refusesContext(field);
        const { scope } = table.ownerOf('context', depth - ancestors[0].levels);
        actions.push(layout.TAKE_CONTEXT, row.scope, slotOf(field), memory.words(scope, slotOf(ancestors[0])));
      } else if (ancestors.length > 0) {
        constants.push(layout.TAKE_CONSTANT, row.scope, slotOf(field), table.constantOf(field, depth));
      }
    }
    endings.push(operation, row.scope, table.address, memory.words(...constants, 0));
    follow({ owner: row, state: table.finder.walker.stateOf(item, item.starts, true) });
  }

  function fill(field: CompiledField, node: number, owner: Owner, move: Move): void {
    const { table, role, scope } = owner;
    const { item, isList, kind } = field;
    const slot = slotOf(field);
    const earlier = taken.get(`${scope} ${slot}`);
    facts.reachesTwice ||= earlier !== undefined && (earlier.move !== move || earlier.node >= node);
    taken.set(`${scope} ${slot}`, { move, node });
    if (owner.level > 0 && role !== 'context' && !item) repeats.set(node, (repeats.get(node) ?? 0) + 1);
    const text = role === 'context' && node === ELEMENT ? layout.LEAF_TEXT : nodeOperand(node);
    if (!item && !isList && kind !== 'exists') {
      const [operation, operand] = table.sourceOf(field, site.tag.attributeNames[node] ?? site.tag.name) ?? [
        layout.TAKE_VALUE,
        text,
      ];
      actions.push(operation, scope, slot, operand);
      return;
    }
    const inner = openBlock(isList ? layout.ADD_ITEM : layout.TAKE_ITEM, table, field, scope, slot);
    if (!item) {
      if (isList) actions.push(layout.TAKE_VALUE, inner.scope, layout.SLOT_BYTES, text);
      open.delete(inner);
    } else if (node === ELEMENT) {
      follow({ owner: inner, state: table.finder.walker.stateOf(item, item.starts, true) });
    } else {
      const steps = item.starts.map((position) => table.plan.steps[position]);
      const targets = new Set(steps.flatMap((step) => (step.kind === 'self' ? step.target : [])));
      for (const target of targets) reach(target, node, inner, move, {});
      open.delete(inner);
    }
  }

  function openBlock(operation: number, table: KindTable, role: Role, scope: number, slot: number): Owner {
    const owner = table.ownerOf(role, firstFreeLevel(table, role));
    facts.level = Math.max(facts.level, owner.level);
    open.add(owner);
    actions.push(operation, scope, slot, owner.scope);
    return owner;
  }

  function firstFreeLevel(table: KindTable, role: Role): number {
    let level = 0;
    while (open.has(table.ownerOf(role, level))) level++;
    return level;
  }

  // Rows begin first, since their context is what came before them.
  const kept = ownedStates.flatMap((owned) => (owned.owner.role === 'path' ? follow(owned) : []));
  for (const [table, { ending, states }] of paths) endRecordPath(table, ending, states);
  const countEffects = (): number => actions.length + below.length + after.length;
  const ofRows = countEffects();
  kept.push(...ownedStates.flatMap((owned) => (owned.owner.role === 'path' ? [] : follow(owned))));
  for (const table of holdingInner)
    actions.push(layout.COUNT_INNER, table.ownerOf(table.plan.record, 0).scope, layout.BLOCK_INNER_MATCHES, 0);
  const [table, other] = paths.keys();
  // Nothing but one kind's row wants this element.
  const isLone = !other && countEffects() === ofRows;
  if (isLone && endings[0] === layout.KEEP_ROW && table.mayPassOver) endings[0] = layout.KEEP_LONE_ROW;
  // Open blocks are listed all the way down, so that nothing inside them takes their level.
  if (below.length > 0) for (const owner of open) if (owner.scope) below.push({ owner, state: null });
  if (parentActions.length > 0) actions.push(layout.IF_PARENT, 0, 0, 0, ...parentActions);
  return isRefused || refusesMove(facts, site.expansion)
    ? null
    : { actions, endings, below, after: [...kept, ...after] };
}

function nodeOperand(node: number): number {
  return node === OWN_TEXT ? layout.DIRECT_TEXT : node;
}
