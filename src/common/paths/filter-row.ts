/** Holds a row to the `where` and `search` options. `read-row.ts` says how its cells are laid out. */
import { type Filter, type Operand, verdictOn } from '../values/conditions.ts';
import { MEETS, NOT_EXCLUDED, PASSES } from '../wire/verdicts.ts';
import { type Cell, LONG_TEXT, Match } from './captures.ts';
import type { Host } from './host.ts';
import type { CompiledField, Scope } from './plan.ts';

const verdicts: WeakMap<Match, number> = /* @__PURE__ */ new WeakMap();
const searchResults: WeakMap<Match, boolean> = /* @__PURE__ */ new WeakMap();

function once<T>(known: WeakMap<Match, T>, cell: Cell, answer: () => T): T {
  if (!(cell instanceof Match && cell.size > LONG_TEXT)) return answer();
  if (!known.has(cell)) known.set(cell, answer());
  return known.get(cell) as T;
}

export function holdsSearch(match: Match, search: string, host: Host): boolean {
  return once(searchResults, match, () => host.textOf(match).toLowerCase().includes(search));
}

/** The conditions on the cells that are `undecided` count as met. */
export function passesFilters(top: Scope, cells: Cell[], undecided: Set<number> | null, host: Host): boolean {
  let next = 0;

  function ofScope({ fields, layout }: Scope): number {
    let verdict = PASSES;
    for (const field of fields) verdict &= ofField(field);
    // An object is never equal to an operand, so `ne` on one of its keys excludes only this item of a list.
    return layout?.kind === 'object' && verdict !== PASSES ? NOT_EXCLUDED : verdict;
  }

  function ofField(field: CompiledField): number {
    const { item, isList, filter } = field;
    const isUndecided = undecided?.has(next);
    if (!item && !isList) return ofValue(field);
    const count = cells[next++] as number;
    let some = 0;
    let every = PASSES;
    for (let index = 0; index < count; index++) {
      const verdict = item ? ofScope(item) : ofValue(field);
      some |= verdict;
      every &= verdict;
    }
    if (filter === null || isUndecided) return PASSES;
    return count === 0 ? filter.whenAbsent : (some & MEETS) | (every & NOT_EXCLUDED);
  }

  function ofValue(field: CompiledField): number {
    const cell = cells[next++];
    return field.filter === null || undecided?.has(next - 1) ? PASSES : verdictOnCell(field, cell, host);
  }

  return ofScope(top) === PASSES;
}

/** For a field that has a filter. */
export function verdictOnCell({ filter, kind }: CompiledField, cell: Cell, host: Host): number {
  const value = typeof cell === 'bigint' ? Number(cell) : typeof cell === 'object' && cell ? host.textOf(cell) : cell;
  return once(verdicts, cell, () => verdictOn(value as Operand, filter as Filter, kind === 'day'));
}
