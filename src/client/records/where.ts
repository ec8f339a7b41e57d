/** The `where` option: its type, which follows from a shape, and how it is checked and put on a plan's fields. */
import type { CompiledField, Layout } from '../../common/paths/plan.ts';
import type { Filter, Operand, Operator, ValueCondition } from '../../common/values/conditions.ts';
import { MEETS, NOT_EXCLUDED, PASSES } from '../../common/wire/verdicts.ts';
import { arrayOf, type Check, fields, ofType } from '../options/check-options.ts';
import { tagOf } from '../platform/platform-types.ts';
import type { Infer, Site, Verdicts } from './shape.ts';

/** Conditions on the values that a shape gives, by its keys. All must hold. */
// biome-ignore lint/suspicious/noExplicitAny: conditions that were typed without a shape must fit every shape
export type Where<S> = 0 extends 1 & S ? any : ConditionsOn<Infer<S>>;

type ConditionsOn<T> = 0 extends 1 & T ? unknown : ConditionsOnValue<NonNullable<T>>;

type ConditionsOnValue<T> = [T] extends [readonly (infer Item)[]]
  ? ConditionsOn<Item>
  : [T] extends [string]
    ? string | null | (Comparisons<string> & TextConditions)
    : [T] extends [number | boolean | Date]
      ? T | null | Comparisons<T>
      : { readonly [Key in keyof T]?: ConditionsOn<T[Key]> | undefined };

type Comparisons<T> = {
  eq?: T | null | undefined;
  /** For a list, no item is equal. */
  ne?: T | null | undefined;
  in?: readonly (T | null)[] | undefined;
} & { [Operator in 'gt' | 'gte' | 'lt' | 'lte']?: T | undefined };

type TextConditions = {
  contains?: string | undefined;
  startsWith?: string | undefined;
  ignoreCase?: boolean | undefined;
};

type Conditions = Omit<Filter, 'whenAbsent'>;

/** Gives a filter to each field with a condition, and to those around it. Returns `null` if there is no condition. */
export function addFilters(layout: Layout, given: unknown, name: string, sites: Site[]): Verdicts | null {
  if (given === undefined) return null;
  if (layout.kind !== 'object')
    return (sites[layout.site].definition?.rules.filter ?? filterValue)(layout, given, name, sites);
  const found: (Verdicts | null)[] = [];
  const checks = layout.keys.map((key, index): [string, Check] => [
    key,
    (value: unknown, keyName: string): void =>
      void found.push(addFilters(layout.members[index], value, keyName, sites)),
  ]);
  fields(Object.fromEntries(checks), 'a key of the shape')(given, name);
  const passesNull = found.every((each) => each === null || each.ifNull === PASSES);
  return found.some(Boolean) ? { ifNull: passesNull ? PASSES : NOT_EXCLUDED, ifEmpty: NOT_EXCLUDED } : null;
}

/** The same for one of `field`'s kinds. */
export function filterField(layout: Layout, given: unknown, name: string, sites: Site[]): Verdicts | null {
  if (layout.kind === 'choice') {
    const [verdicts] = layout.members.map((member) => addFilters(member, given, name, sites));
    // An alternative that was not chosen has no say.
    for (const member of layout.members)
      if (member.kind === 'field' && member.field.filter) member.field.filter.whenAbsent = PASSES;
    return verdicts;
  }
  if (layout.kind !== 'field') {
    throw new TypeError(
      `${name} is the value of a field.map, whose function cannot run in the worker. Filter its item under another key.`,
    );
  }
  const { field } = layout;
  if (!field.item) return filterValue(layout, given, name, sites);
  return setFilter(
    field,
    { conditions: [], ignoreCase: false },
    addFilters(field.item.layout as Layout, given, name, sites),
  );
}

/** For a single value, or a list of texts. */
function filterValue(layout: Layout, given: unknown, name: string, sites: Site[]): Verdicts | null {
  const { field, site } = layout as Layout & { kind: 'field' };
  const conditions = toConditions(given, name, sites[site].definition?.checkOperand);
  return setFilter(field, conditions, verdictsOf(conditions));
}

function setFilter(field: CompiledField, conditions: Conditions, verdicts: Verdicts | null): Verdicts | null {
  if (verdicts) field.filter = { ...conditions, whenAbsent: field.isList ? verdicts.ifEmpty : verdicts.ifNull };
  return verdicts;
}

/** Only `eq`, `in` and `ne` can hold for `null`. */
function verdictsOf({ conditions }: Conditions): Verdicts | null {
  if (conditions.length === 0) return null;
  const holds = ({ operator, operands }: ValueCondition): boolean => operands.includes(null) !== (operator === 'ne');
  const excluding = conditions.filter(({ operator }) => operator === 'ne');
  const meets = conditions.every((each) => each.operator === 'ne' || holds(each));
  return {
    ifNull: (meets ? MEETS : 0) | (excluding.every(holds) ? NOT_EXCLUDED : 0),
    ifEmpty: excluding.length === conditions.length ? PASSES : NOT_EXCLUDED,
  };
}

/** Without `checkOperand`, the value is a text. */
function toConditions(given: unknown, name: string, checkOperand: Check | undefined): Conditions {
  const operand = checkOperand ?? ofType('string');
  const orNull: Check = (value: unknown, at: string): void => (value === null ? undefined : operand(value, at));
  const order = { gt: operand, gte: operand, lt: operand, lte: operand };
  const ofText = !checkOperand && { contains: operand, startsWith: operand, ignoreCase: ofType('boolean') };
  const isBare = tagOf(given) !== 'Object';
  if (isBare) orNull(given, name);
  else
    fields({ eq: orNull, ne: orNull, in: arrayOf(orNull), ...order, ...ofText }, 'a condition for this field')(
      given,
      name,
    );

  const { ignoreCase = false, ...written } = (isBare ? { eq: given } : given) as { ignoreCase?: boolean };
  const toOperand = (value: unknown): Operand =>
    tagOf(value) === 'Date'
      ? Number(value)
      : ignoreCase && typeof value === 'string'
        ? value.toLowerCase()
        : (value as Operand);
  const conditions = Object.entries(written).flatMap(([operator, value]): ValueCondition[] => {
    const operands = (operator === 'in' ? [...((value as unknown[] | undefined) ?? [])] : [value]).map(toOperand);
    return value === undefined ? [] : [{ operator: operator === 'eq' ? 'in' : (operator as Operator), operands }];
  });
  return { conditions, ignoreCase };
}
