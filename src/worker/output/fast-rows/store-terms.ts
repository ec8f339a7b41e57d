/** Puts a predicate's tests into the kernel's memory, if they compare only single texts with constants. */
import { isIsoDate } from '../../../common/paths/doubts.ts';
import type { Predicate, Test } from '../../../common/paths/plan.ts';
import * as layout from '../../memory/row-layout.ts';
import { hasLoneSurrogate } from './eligibility.ts';
import { type RowMemory, slotOf } from './row-memory.ts';

const FLAGS: Record<string, number | undefined> = {
  '=': layout.EQUAL,
  '!=': layout.LESS | layout.GREATER,
  '<': layout.LESS,
  '<=': layout.LESS | layout.EQUAL,
  '>': layout.GREATER,
  '>=': layout.GREATER | layout.EQUAL,
  contains: layout.CONTAINS,
  'starts-with': layout.EQUAL | layout.AS_PREFIX,
};
const JOINS: Record<string, number | undefined> = { and: layout.ALL_TERM, or: layout.ANY_TERM, not: layout.NOT_TERM };

/** For the tests from `from` up to `to`. 0 if they are the host's to evaluate. */
export function storeTerms({ tests, scope }: Predicate, from: number, to: number, memory: RowMemory): number {
  function store(list: Test[]): number {
    const terms = list.map(termOf);
    return terms.includes(null) ? 0 : memory.words(...(terms as number[][]).flat(), 0);
  }

  function termOf(test: Test): number[] | null {
    if (typeof test !== 'object') return null;
    if ('field' in test) return test.operator === 'exists' ? [layout.EXISTS_TERM, slotOf(test.field), 0, 0] : null;
    const { operator, operands } = test;
    const [join, flags] = [JOINS[operator], FLAGS[operator]];
    if (join !== undefined) {
      const terms = store(operands);
      return terms ? [join, 0, terms, 0] : null;
    }
    const [text, constant] = operands;
    if (flags === undefined || typeof text !== 'object' || typeof constant === 'object') return null;
    // The text of `.` has the slot after those of the paths.
    const slot = text.operator === '.' ? scope.fields.length : text.operator === 'first' ? text.field.slot : -1;
    const isOrder = /[<>]/.test(operator);
    const isNumber = typeof constant === 'number';
    const isUsual = isNumber
      ? /[=<>]/.test(operator) && !Number.isNaN(constant)
      : !hasLoneSurrogate(constant) && (!isOrder || isIsoDate(constant));
    if (slot < 0 || !isUsual) return null;
    const kind = isNumber ? layout.NUMBER_TERM : isOrder ? layout.DATE_TERM : layout.TEXT_TERM;
    return [kind, slotOf({ slot }), memory.comparisons([[flags, constant]]), 0];
  }

  return scope.fields.some(({ ancestors }) => ancestors.length > 0) ? 0 : store(tests.slice(from, to));
}
