/**
 * Spells out all that decides which rows there are, and what a checkpoint must keep for them. An index serves only the
 * same text, so the text is part of a stored format: it names each thing that it takes from a plan, and not a whole plan.
 */
import type { Settings } from '../../common/model/settings.ts';
import { type CompiledField, countsPositions, fieldOf, type Plan } from '../../common/paths/plan.ts';
import { targetAfter } from '../../common/paths/steps.ts';
import { crc32 } from '../input/archive/crc32.ts';
import type { External } from '../xml/entities/external-texts.ts';

/** `entry` is the file's name. */
export function describeQuery(plans: Plan[], settings: Settings, external: External, entry: string | null): string {
  /** Without `isWhole`, only the parts of it that have conditions. */
  function describeField(field: CompiledField, isWhole: boolean): unknown[] {
    const { kind, item } = field;
    return [
      kind === 'entry' && entry,
      kind,
      field.path,
      field.isList,
      field.isRequired,
      field.isLenient,
      // These two follow from the others.
      { ...field.options, spellings: 0, explanations: 0 },
      field.filter,
      item?.layout?.kind,
      describeItem(field, isWhole),
    ];
  }

  function describeItem({ item }: CompiledField, isWhole: boolean): unknown[] {
    return (item?.fields ?? []).filter(({ filter }) => isWhole || filter).map((each) => describeField(each, isWhole));
  }

  function describePlan(plan: Plan): unknown[] {
    const { record, context, steps, targets, search, reportsInvalid } = plan;
    const contextFields = [...(context?.outer ?? []), ...(context?.absolute ?? [])].map((start) =>
      describeField(fieldOf(targets[targetAfter(steps, start)]), true),
    );
    return [
      record.path,
      plan.innerMatches === 'records',
      search,
      plan.nulls,
      reportsInvalid,
      countsPositions(plan),
      // The order of a shape's keys makes no difference.
      [contextFields, describeItem(record, !!search || reportsInvalid)].map((fields) => fields.map(spell).sort()),
    ];
  }

  // An option that is off is left out, so that a later release can add one.
  const options = Object.entries({ ...settings, external }).filter(([, value]) => value);
  return spell([options, plans.map(describePlan)]);
}

/** Plain JSON would write an empty object for a `Map`, and `null` for either infinity. */
function spell(whole: unknown): string {
  return JSON.stringify(whole, (_, value) => {
    if (ArrayBuffer.isView(value)) return crc32(value as Uint8Array, 0);
    return value instanceof Map ? [...value] : typeof value === 'number' ? [`${value}`] : value;
  });
}
