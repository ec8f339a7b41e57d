/** For an index, picks from one kind's query all that decides which rows there are, and what a checkpoint must keep for them. */
import type { Plan } from '../../common/paths/plan.ts';
import { spell } from '../options/to-seek.ts';
import type { RowOptions } from './compile-records.ts';
import { DEFINITION, type Field, type FieldDefinition, type Shape, type ShapeItem } from './field.ts';

/** The result goes into a stored format (`to-seek.ts`). The plan only tells which fields reach outside the record. */
export function describeKind(path: string, shape: Shape, options: RowOptions<Shape>, { context }: Plan): object {
  const { where, search, nested, nulls, onInvalid } = options;
  let position = false;

  /** Gives `false` if no part of it is context or has a condition, unless it `isWanted` whole. */
  function describe(item: ShapeItem, name: string, condition: unknown, isWanted: boolean): unknown {
    const isWhole = isWanted || !!context?.names.includes(name);
    const definition: FieldDefinition =
      typeof item === 'string' ? { kind: 'text', path: item } : (item as Field<unknown>)[DEFINITION];
    if (!definition) return describeShape(item as Shape, name, condition, isWhole);
    const { kind, path, given, choices = definition.item === undefined ? [] : [definition.item] } = definition;
    position ||= kind === 'position';
    const parts = choices.map((each) => describe(each, name, condition, isWhole));
    if (parts.length === 0)
      return (isWhole || condition !== undefined) && [kind, path, { options: given, where: condition }];
    // Context with an empty item must still be kept.
    if (!isWhole && !parts.some(Boolean)) return false;
    // A `field.map` has no say in what `skip` counts, except that it makes a `field.first` read all its items.
    const isMap = kind === 'map';
    return definition.choices ? ['first', isMap, parts] : isMap ? parts[0] : [kind, path, parts];
  }

  /** Keys and their order make no difference. */
  function describeShape(members: Shape, name: string, conditions: unknown, isWhole: boolean): unknown {
    const parts = Object.keys(members)
      .map((key) =>
        describe(members[key], name ? `${name}.${key}` : key, (conditions as Shape | undefined)?.[key], isWhole),
      )
      .filter(Boolean);
    // Left as texts, the parts would have their quotes escaped again at each level.
    return parts.length > 0 && JSON.parse(`[${parts.map(spell).sort()}]`);
  }

  const fields = describeShape(shape, '', where, !!(search || onInvalid));
  return { path, nested, search, nulls, onInvalid: !!onInvalid, position, fields };
}
