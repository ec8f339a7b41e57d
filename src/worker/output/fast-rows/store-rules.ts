/** Puts a plan's `where`, `search`, `nulls` and `field.first` into the kernel's memory. */
import { type CompiledField, isChoice, type Plan, readsText, type Scope } from '../../../common/paths/plan.ts';
import { isSearched } from '../../../common/paths/read-row.ts';
import { type Filter, type Operator, verdictOn } from '../../../common/values/conditions.ts';
import { PASSES } from '../../../common/wire/verdicts.ts';
import * as layout from '../../memory/row-layout.ts';
import { EQUAL, GREATER, LESS } from '../../memory/row-layout.ts';
import { hasLoneSurrogate } from './eligibility.ts';
import type { RowHost } from './row-host.ts';
import { type RowMemory, slotOf } from './row-memory.ts';
import { bareItemOf, kindOfPart } from './store-template.ts';

const FLAGS: Record<Operator, number> = {
  in: EQUAL,
  ne: LESS | GREATER | layout.EXCLUDES,
  gt: GREATER,
  gte: GREATER | EQUAL,
  lt: LESS,
  lte: LESS | EQUAL,
  contains: layout.CONTAINS,
  startsWith: EQUAL | layout.AS_PREFIX,
};
/** By the layout of a field's item, or by the kind of a field that has none. */
const ITEM_FLAGS: Record<string, number> = {
  object: layout.IS_WHOLE | layout.HOLDS_OBJECT,
  choice: layout.IS_CHOICE,
  exists: layout.IS_WHOLE | layout.IS_EXISTS,
};
/** The host looks a value up in a set, which is quicker than trying more than this many in turn. */
const MOST_OPERANDS = 32;

/** A value's flags, its comparisons, and its callback. */
type Details = [flags: number, comparisons: number, callback: number];

/** Returns the words from `KIND_CHOICES` up to `KIND_NULLS`. */
export function storeRules(plan: Plan, memory: RowMemory, host: RowHost): number[] {
  const { search, nulls } = plan;
  const { fields } = plan.record.item as Scope;

  /** The rules for the fields that are wanted, or hold one that is. 0 if there are none. */
  function store(
    fields: CompiledField[],
    isWanted: (field: CompiledField, isInChoice: boolean) => boolean,
    detailsOf: (field: CompiledField) => Details,
    isInChoice = false,
    isAlternative = false,
  ): number {
    const isNeeded = (field: CompiledField): boolean =>
      isWanted(field, isInChoice) || (field.item?.fields.some(isNeeded) ?? false);
    const rules = fields.filter(isNeeded).flatMap((field) => {
      const { item, isList, kind, filter, isRequired } = field;
      const ifExists = (exists: boolean): number =>
        filter && kind === 'exists' ? verdictOn(exists, filter, false) : PASSES;
      // A missing value counts unless another condition drops its row. Writing the row is what finds it.
      const ifAbsent = !filter || kind === 'exists' || (isRequired && !isList) ? ifExists(false) : filter.whenAbsent;
      const shared = (isAlternative ? layout.IS_ALTERNATIVE : 0) | (isInChoice && isRequired ? layout.IS_REQUIRED : 0);
      if (!item && !isList && kind !== 'exists') {
        const [flags, comparisons, callback] = detailsOf(field);
        return [kindOfPart(field), slotOf(field), shared | flags, ifAbsent, 0, comparisons, callback, 0];
      }
      const members = item?.fields ?? (isList ? [bareItemOf(field)] : []);
      const inner = store(members, isWanted, detailsOf, isInChoice || isChoice(field), isChoice(field));
      const flags = ITEM_FLAGS[item?.layout?.kind ?? kind] | (isList ? layout.IS_WHOLE : 0);
      return [layout.ITEMS_PART, slotOf(field), shared | flags, ifAbsent, ifExists(true), inner, 0, 0];
    });
    return rules.length && memory.words(...rules, 0);
  }

  const searchFlags = layout.IGNORES_CASE | (hasWideCase(search) ? layout.FOLDS_WIDE : 0);
  const ask = (field: CompiledField | null): number => memory.callback((slot) => host.testValue(field, slot));
  const isNullable = ({ kind }: CompiledField): boolean => nulls.length > 0 && readsText(kind);
  return [
    store(
      fields,
      (field, isInChoice) => isInChoice || isChoice(field) || isNullable(field),
      (field) => [isNullable(field) ? layout.NULLABLE : 0, 0, 0],
    ),
    store(
      fields,
      ({ filter }) => filter !== null,
      (field) => [...compileFilter(field, memory), ask(field)],
    ),
    // A search in no field finds nothing.
    search.length && (store(fields, isSearched, () => [searchFlags, 0, ask(null)]) || memory.words(0)),
    memory.comparisons([[layout.CONTAINS, search]]),
    memory.comparisons(nulls.map((text) => [EQUAL, text])),
  ];
}

/** The flags and the comparisons, which are 0 if they are the host's to make. They are for a value that is not `null`. */
function compileFilter({ kind, filter }: CompiledField, memory: RowMemory): [flags: number, comparisons: number] {
  const { conditions, ignoreCase } = filter as Filter;
  const all = conditions.flatMap(({ operands }) => operands);
  if (all.length > MOST_OPERANDS || all.some((each) => hasLoneSurrogate(String(each)))) return [0, 0];
  const comparisons = conditions.flatMap(({ operator, operands }): [number, string | number][] => {
    const values = operands.flatMap((each) => (each === null ? [] : typeof each === 'string' ? each : Number(each)));
    if (values.length === 0) return operator === 'ne' ? [] : [[layout.NEVER, '']];
    const flags = FLAGS[operator] | (kind === 'day' ? layout.AS_DAYS : 0);
    return values.map((value, index) => [flags | (index < values.length - 1 ? layout.OR_NEXT : 0), value]);
  });
  const isWide = hasWideCase(all.join()) || conditions.some(({ operator }) => /^[gl]t/.test(operator));
  return [ignoreCase ? layout.IGNORES_CASE | (isWide ? layout.FOLDS_WIDE : 0) : 0, memory.comparisons(comparisons)];
}

/** Whether it has a letter beyond ASCII that another letter could become in lower case. */
function hasWideCase(text: string): boolean {
  return /(?![\0-\x7f])\p{Cased}/u.test(text);
}
