/** For an index, picks from one kind's query all that decides which rows there are, and what a checkpoint must keep for them. */
import type { Plan } from '../../common/paths/plan.ts';
import { spell } from '../options/to-seek.ts';
import type { RowOptions } from './compile-records.ts';
import { definitionOf, type FieldDefinition, type Shape, type ShapeItem } from './shape.ts';

/** The result goes into a stored format (`to-seek.ts`). The plan only tells which fields reach outside the record. */
export function describeKind(path: string, shape: Shape, options: RowOptions<Shape>, { context }: Plan): object {
  const { where, search, nested, nulls, onInvalid } = options;
  let position = false;

  /** Gives `false` if no part of it is context or has a condition, unless it `isWanted` whole. */
  function describe(item: ShapeItem, name: string, condition: unknown, isWanted: boolean): unknown {
    const isWhole = isWanted || !!context?.names.includes(name);
    if (typeof item === 'string') return describeValue({ kind: 'text', path: item }, isWhole, condition);
    const definition = definitionOf(item);
    if (!definition) return describeShape(item as Shape, name, condition, isWhole);
    position ||= definition.kind === 'position';
    return definition.rules.describe(
      definition,
      (each) => describe(each, name, condition, isWhole),
      isWhole,
      condition,
    );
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

/** The part for one of `field`'s kinds. */
export function describeField(
  definition: FieldDefinition,
  describeItem: (item: ShapeItem) => unknown,
  isWhole: boolean,
  condition: unknown,
): unknown {
  const { kind, path, item, choices = item === undefined ? [] : [item] } = definition;
  const parts = choices.map(describeItem);
  if (parts.length === 0) return describeValue(definition, isWhole, condition);
  // Context with an empty item must still be kept.
  if (!isWhole && !parts.some(Boolean)) return false;
  // A `field.map` has no say in what `skip` counts, except that it makes a `field.first` read all its items.
  const isMap = kind === 'map';
  return definition.choices ? ['first', isMap, parts] : isMap ? parts[0] : [kind, path, parts];
}

function describeValue(
  { kind, path, given }: Omit<FieldDefinition, 'rules'>,
  isWhole: boolean,
  where: unknown,
): unknown {
  return (isWhole || where !== undefined) && [kind, path, { options: given, where }];
}
