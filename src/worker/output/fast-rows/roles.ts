/** Whose paths a state of a kind's automaton holds, when it is part of one of the kernel's states. */
import type { CompiledField, Predicate } from '../../../common/paths/plan.ts';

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
 *
 * A watch at level 0 is over the open element's children, and one at level 1 over all that lies below it.
 */
export type Role = CompiledField | Predicate | 'path' | 'inner' | 'context' | 'outside' | 'watch';
