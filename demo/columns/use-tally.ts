/** Reads one column of a query's rows into a `Tally`, for as long as a component shows it. */
import { useEffect, useMemo } from 'preact/hooks';
import { Pass } from '../reading/pass.ts';
import { type Query, readingOf, recordsOf, rowsKeyOf } from '../records/query.ts';
import type { Cell } from './cell.ts';
import { asText, isConverted, type TableColumn } from './table-column.ts';
import { Tally } from './tally.ts';

/** `misfits` counts the values that do not fit the column's type, which the tally takes for empty. */
export type Tallying = { tally: Tally; misfits: number; pass: Pass };

/** The component is drawn again as the pass goes on. The pass ends early once `isEnough` says so. */
export function useTally(query: Query, column: TableColumn, isEnough?: (tally: Tally) => boolean): Tallying {
  const key = JSON.stringify([rowsKeyOf(query), readingOf(column)]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: The key stands for all that the result depends on.
  const tallying = useMemo(() => start(query, column, isEnough), [key]);
  useEffect(() => (): void => tallying.pass.cancel(), [tallying]);
  void tallying.pass.meter.measurement.value;
  return tallying;
}

function start(query: Query, column: TableColumn, isEnough?: (tally: Tally) => boolean): Tallying {
  // Only a search looks at the other columns.
  const others = query.search === '' ? [] : query.columns.map((each, n) => ({ ...asText(each), name: `other${n}` }));
  const own: TableColumn = { ...column, name: 'value', isRetyped: false };
  const mayMisfit = isConverted(column) && (column.isRetyped || !query.isSurveyed);
  // A test's own field reports the values of rows that it drops too, so it must not be the one whose misfits count.
  const tests = query.tests.map((test) => ({ ...test, isApart: mayMisfit }));
  const onInvalid = ({ key }: { key: string }): void => {
    if (key === own.name) tallying.misfits++;
  };
  const pass = new Pass(query.input, async (reader) => {
    const narrowed = { ...query, columns: [own, ...others], tests, isSurveyed: true };
    for await (const rows of recordsOf(reader, narrowed, mayMisfit ? { onInvalid } : {}).batches()) {
      for (const { value } of rows) tallying.tally.add(value as Cell);
      if (isEnough?.(tallying.tally)) return;
    }
  });
  const tallying = { tally: new Tally(), misfits: 0, pass };
  return tallying;
}
