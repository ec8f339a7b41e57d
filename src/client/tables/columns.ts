/** The columns of a CSV, as its rows show them. `{ id, price: { amount } }` has the columns `id` and `price.amount`. */
import { applyToJson, checkDepth, isNested } from './cells.ts';

export type CsvColumn = {
  /** `null` for the row itself. */
  name: string | null;
  /** By key, for a nested object. `null` for a single cell. */
  members: Map<string, CsvColumn> | null;
  /** Whether it, or one of its members, has had nothing but `null`, and so may still prove to be an object. */
  isOpen: boolean;
};

export function rootColumn(keys: readonly string[] | undefined): CsvColumn {
  return { name: null, members: keys ? membersFor(keys, null) : null, isOpen: true };
}

/** A column's first value that is not `null` settles it. One that cannot be written is refused later, in its turn. */
export function learnColumns(column: CsvColumn, value: unknown, depth: number = 0): void {
  if (value === null) return;
  if (!isNested(value)) {
    if (!column.members) column.isOpen = false;
    return;
  }
  column.members ??= membersFor(Object.keys(value), column.name);
  column.isOpen = false;
  for (const [key, member] of column.members) {
    if (!member.isOpen) continue;
    checkDepth(depth, member.name);
    learnColumns(member, applyToJson(memberOf(value, key)), depth + 1);
    column.isOpen ||= member.isOpen;
  }
}

export function namesOf({ name, members }: CsvColumn): string[] {
  return members ? [...members.values()].flatMap(namesOf) : [name as string];
}

/** A getter of the object's class counts, but not what every object inherits, such as `constructor` and `__proto__`. */
export function memberOf(object: object, key: string): unknown {
  return Object.hasOwn(object, key) || !(key in Object.prototype) ? (object as Record<string, unknown>)[key] : null;
}

function membersFor(keys: readonly string[], outer: string | null): Map<string, CsvColumn> {
  const columnFor = (key: string): CsvColumn => ({
    name: outer === null ? key : `${outer}.${key}`,
    members: null,
    isOpen: true,
  });
  return new Map(keys.map((key) => [key, columnFor(key)]));
}
