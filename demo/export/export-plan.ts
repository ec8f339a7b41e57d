/**
 * What an export reads: the table and the filter of the click, whatever a person goes on to choose while it waits, with
 * the columns that the whole file turns out to have.
 */
import { signal, untracked } from '@preact/signals';
import type { Table as Suggestion } from 'xmlfold/full';
import type { Filter } from '../filter/filter.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { Query } from '../records/query.ts';
import { Table } from '../records/table.ts';
import { TableChoices } from '../records/table-choices.ts';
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
    const query = untracked(() => queryOf(table, suggestion, filter));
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

function queryOf({ query, subject }: Table, suggestion: Suggestion, filter: Filter): Query {
  const isSameTable = query.value.path === suggestion.path && query.value.nested === suggestion.options.nested;
  if (isSameTable && subject.choices.filter.value === filter) return query.value;
  const { columns, trims } = subject.choices;
  const choices = Object.assign(new TableChoices(), { columns, trims, filter: signal(filter) });
  const asClicked = new Table({ ...subject, suggestion: signal(suggestion), choices });
  asClicked.close();
  return asClicked.query.value;
}
