/** Refuses the shapes that the worker cannot write as a table. Only a `field` can make one. */
import { columnsOf, type Layout } from '../../common/paths/plan.ts';

/** `csv` is the layout of a CSV's row, or `null` for JSON Lines. */
export function checkTable(hasMap: boolean, csv: Layout | null): void {
  if (hasMap) {
    throw new TypeError('A table is written in the worker, where the function of a field.map cannot run. Use toCsv().');
  }
  if (csv) checkColumns(csv);
}

function checkColumns(layout: Layout): void {
  // A list is one cell, whatever its items are.
  if (layout.kind === 'field' && layout.field.item && !layout.field.isList)
    checkColumns(layout.field.item.layout as Layout);
  if (!('members' in layout)) return;
  layout.members.forEach(checkColumns);
  if (layout.kind === 'choice' && new Set(layout.members.map((each) => JSON.stringify(columnsOf(each)))).size > 1) {
    throw new TypeError('In a CSV, the items of a field.first must all have the same columns. Use jsonLines().');
  }
}
