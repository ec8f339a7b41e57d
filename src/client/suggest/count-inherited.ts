/**
 * Counts the rows that have each ancestor's value, by reading them. A survey knows only how many ancestors have it, and
 * counting for every value and every path below it would make each survey several times as slow.
 */
import { isBlank } from '../../common/text/whitespace.ts';
import { field } from '../records/field.ts';
import type { Shape } from '../records/shape.ts';
import type { ReadKinds } from './read-kinds.ts';
import type { Column, Table } from './stored/table.ts';

/** It changes `filled` in place. */
export async function countInherited(tables: readonly Table[], read: ReadKinds): Promise<void> {
  const counted = tables
    .map((table) => ({ table, columns: table.columns.filter(isCounted) }))
    .filter(({ columns }) => columns.length > 0);
  if (counted.length === 0) return;
  const kinds = Object.fromEntries(
    counted.map(({ table, columns }, index) => [index, [table.path, shapeOf(columns), table.options] as const]),
  );
  const counts = counted.map(({ columns }) => columns.map(() => 0));
  for await (const items of read(kinds).batches()) {
    for (const { kind, record } of items) {
      for (const [index, value] of Object.values(record).entries()) {
        if (typeof value === 'string' ? !isBlank(value) : value) counts[Number(kind)][index]++;
      }
    }
  }
  for (const [table, { columns }] of counted.entries()) {
    for (const [index, column] of columns.entries()) column.filled = counts[table][index];
  }
}

/** A hidden value may be an attachment, which must not be repeated for every row. */
export function isCounted({ isInherited, isHidden }: Column): boolean {
  return isInherited && !isHidden;
}

function shapeOf(columns: readonly Column[]): Shape {
  const items = columns.map(({ type, path }) => (type === 'exists' || type === 'name' ? field.exists(path) : path));
  return Object.fromEntries(items.entries());
}
