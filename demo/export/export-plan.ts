/**
 * What an export reads: the table and the filter of the click, whatever a person goes on to choose while it waits, with
 * the columns that the whole file turns out to have.
 */
import type { OpenFile } from '../open/open-file.ts';
import type { Query } from '../records/query.ts';
import type { Table } from '../records/table.ts';
import { tableAt } from '../structure/table-places.ts';

/** `caveats` say which columns may be missing. */
export type ExportPlan = { query: Query; caveats: string[] };

/** Gives a function that reads signals, and gives `null` for as long as the columns may change. */
export function followTable(openFile: OpenFile, table: Table): () => ExportPlan | null {
  const filter = table.subject.choices.filter.value;
  const element = openFile.chosenPath.value;
  return () => {
    if (openFile.outlining.value || table.isChecking.value) return null;
    const [tables, node] = [openFile.suggestions.value, openFile.structure.value.byPath.get(element)];
    // A table's path may change as more is read.
    const found = tables.find(({ path }) => path === table.path) ?? (node && tableAt(node, tables));
    const suggestion = found ?? table.subject.suggestion.value;
    const query = table.queryOf(suggestion, filter);
    const caveats = [
      (openFile.wasCancelled || !found) &&
        'The columns come from a part of the file, so any that first appears later is missing.',
      suggestion.truncated && 'Some values may have no column: the structure is too varied to list.',
    ];
    return {
      query: found ? query : { ...query, isSurveyed: false },
      caveats: caveats.filter((each) => each !== false),
    };
  };
}
