/** Reads one column of a query's rows into a `Tally`, for as long as a component shows it. */
import { useEffect, useMemo } from 'preact/hooks';
import { Pass } from '../reading/pass.ts';
import { Misfits } from '../records/misfits.ts';
import { type Query, readingOf, rowsKeyOf } from '../records/query.ts';
import { RowReader } from '../records/row-reader.ts';
import { isConverted, type TableColumn } from './table-column.ts';
import { Tally } from './tally.ts';

/** The tally takes the values that do not fit the column's type for empty. */
export type Tallying = { tally: Tally; misfits: Misfits; pass: Pass };

/** The component is drawn again as the pass goes on. The pass ends early once `isEnough` says so. */
export function useTally(query: Query, column: TableColumn, isEnough?: (tally: Tally) => boolean): Tallying {
  const key = JSON.stringify([query.input.options, rowsKeyOf(query), readingOf(column)]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: These stand for all that the result depends on.
  const tallying = useMemo(() => start(query, column, isEnough), [query.input.files, key]);
  useEffect(() => (): void => tallying.pass.cancel(), [tallying]);
  void tallying.pass.meter.measurement.value;
  return tallying;
}

function start(query: Query, column: TableColumn, isEnough?: (tally: Tally) => boolean): Tallying {
  const tally = new Tally();
  const misfits = new Misfits({ ...query, columns: [{ ...column, name: 'value' }] });
  const options = isConverted(column) ? { onInvalid: misfits.onInvalid } : {};
  const pass = new Pass(query.input, async (reader) => {
    for await (const rows of new RowReader(query).values(reader, column, options).batches()) {
      for (const { value } of rows) tally.add(value);
      if (isEnough?.(tally)) return;
    }
  });
  return { tally, misfits, pass };
}
