/** What the conditions of the `where` option mean for one value. The kernel has a shortcut for the usual cases. */
import { applyWhitespace } from '../text/whitespace.ts';
import { MEETS, NOT_EXCLUDED, PASSES } from '../wire/verdicts.ts';

/** A date is its milliseconds. With `ignoreCase`, a text is in lower case. */
export type Operand = string | number | boolean | null;

export type Operator = 'in' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte' | 'contains' | 'startsWith';

/** Only `in` has another number of operands than one. `eq` has become an `in`. */
export type ValueCondition = { operator: Operator; operands: Operand[] };

export type Filter = {
  /** Empty for a field whose conditions are on its item. */
  conditions: ValueCondition[];
  ignoreCase: boolean;
  /** The verdict if the field has no match. */
  whenAbsent: number;
};

const sets: WeakMap<Operand[], Set<Operand>> = /* @__PURE__ */ new WeakMap();

/** `value` is the field's: for text, as the row has it. */
export function verdictOn(value: Operand, { conditions, ignoreCase }: Filter, isDay: boolean): number {
  const trimmed = typeof value === 'string' ? applyWhitespace(value, 'trim') : value;
  const compared = ignoreCase && typeof trimmed === 'string' ? trimmed.toLowerCase() : trimmed;
  let verdict = PASSES;
  for (const condition of conditions) {
    if (!holds(condition, compared, isDay)) verdict &= condition.operator === 'ne' ? MEETS : NOT_EXCLUDED;
  }
  return verdict;
}

function holds({ operator, operands }: ValueCondition, value: Operand, isDay: boolean): boolean {
  if (operator === 'in' || operator === 'ne') {
    if (!sets.has(operands)) sets.set(operands, new Set(operands));
    const isListed =
      isDay && value !== null
        ? operands.some((day) => day !== null && order(value, day, true) === 0)
        : (sets.get(operands) as Set<Operand>).has(value);
    return isListed === (operator === 'in');
  }
  const [operand] = operands;
  if (value === null) return false;
  if (operator === 'contains') return (value as string).includes(operand as string);
  if (operator === 'startsWith') return (value as string).startsWith(operand as string);
  const sign = order(value, operand, isDay);
  return operator === 'gt' ? sign > 0 : operator === 'gte' ? sign >= 0 : operator === 'lt' ? sign < 0 : sign <= 0;
}

/** `NaN` if a number is. Days are compared as far as both go, so `2024-03-09` is level with `2024-03`. */
function order(value: Operand, operand: Operand, isDay: boolean): number {
  if (typeof value !== 'string') return value === operand ? 0 : Number(value) - Number(operand);
  const other = operand as string;
  const length = Math.min(value.length, other.length);
  let at = 0;
  while (at < length && value[at] === other[at]) at++;
  // JavaScript's `<` goes by UTF-16 units, which puts an emoji before U+FFFD.
  if (at < length) return (value.codePointAt(at) as number) - (other.codePointAt(at) as number);
  return isDay ? 0 : value.length - other.length;
}
