/** What one of the kernel's states stands for: several states of the kinds' automata at once, each with whose paths it holds. */
import type { State } from '../../../common/paths/match.ts';
import type { CompiledField, Predicate } from '../../../common/paths/plan.ts';
import type { KindTable } from './kind-table.ts';

/**
 * A field stands for the paths of its item, and a predicate for those of its tests.
 *
 * | Role        | Has the paths of                                                               |
 * |-------------|--------------------------------------------------------------------------------|
 * | `'path'`    | The record path                                                                |
 * | `'inner'`   | The same inside a record, where its matches are only counted                   |
 * | `'context'` | What records below an element may read of it, by going up                      |
 * | `'outside'` | Anything that the general path began, and whose matches only that can keep     |
 * | `'watch'`   | None. The general path must see each tag once, to explain a missing match.     |
 */
export type Role = CompiledField | Predicate | 'path' | 'inner' | 'context' | 'outside' | 'watch';

/**
 * One object for each kind, role and level. Where a record, an item or an ancestor lies in another of its role, each has a
 * level of its own, and so its own scope in the kernel's memory.
 */
export type Owner = { table: KindTable; role: Role; level: number; scope: number };

export type OwnedState = {
  owner: Owner;
  /** `null` if no path is left. An owner is listed for as long as its block is open, so that no other takes its level. */
  state: State | null;
  /** By target and test, how many earlier siblings have reached a test of a position. */
  counts?: Record<string, number>;
  /** It began at an earlier sibling, and not at the parent. */
  isFromSibling?: boolean;
};
