/** Says how many rows there are, and all that the table may be missing. */
import type { JSX } from 'preact';
import { isConverted, type TableColumn } from '../columns/table-column.ts';
import { useTally } from '../columns/use-tally.ts';
import { countOf, formatCount, shorten } from '../common/format.ts';
import { describeOmissions } from '../faults/omissions.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { Pass } from '../reading/pass.ts';
import { describeLateValues } from './late-values.ts';
import type { Query } from './query.ts';
import type { Table } from './table.ts';

const LONGEST_PATH: number = 80;

export function TableSummary({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  const rows = table.rows.value;
  const query = table.query.value;
  const pass = rows.whole.value?.pass;
  const count = rows.count.value;
  const target = table.target.value?.row ?? 0;
  const growing = openFile.outlining.value;
  const late = table.columns.value.filter(({ hiddenAs, isHidden }) => hiddenAs === 'late' && isHidden).length;
  const hidden = table.columns.value.length - query.columns.length;
  // A suggested type fits every value. The others wait for the count, so that a large file is not read by all at once.
  const retyped = query.columns.filter((column) => column.isRetyped && isConverted(column) && rows.hasEnded.value);
  const remarks = [
    query.search !== '' && hidden > 0 && 'A hidden column is searched only if it has a filter.',
    target > count && rows.hasEnded.value && `There is no row ${formatCount(target)}.`,
    target > count && pass?.running && `Row ${formatCount(target)} is shown once the count gets there.`,
    table.subject.suggestion.value.truncated && 'Some values may have no column: the structure is too varied to list.',
    growing && 'More columns may turn up.',
    !growing && openFile.readOnlyPart && 'The columns come from the part that was read.',
    late > 0 && `The rows cannot carry ${countOf(late, 'parent value')} that the file has after them.`,
  ];
  return (
    <>
      {cautionsAbout(table).map((caution) => (
        <p key={caution} class="card-foot caution">
          {caution}
        </p>
      ))}
      {retyped.map((column) => (
        <MisfitCaution key={column.id} query={query} column={column} />
      ))}
      <p class="card-foot note">
        <strong class={rows.hasEnded.value ? 'row-count final' : 'row-count'}>
          {countOf(count, 'row')}
          {query.isFiltered && (count === 1 ? ' matches' : ' match')}
          {describeExtent(pass)}.
        </strong>{' '}
        {rows.isAwaited && (
          <strong class="awaiting">Reading the file up to these rows ({shareRead(rows.cursor.value?.pass)})… </strong>
        )}
        {remarks.filter(Boolean).join(' ')}
      </p>
    </>
  );
}

function MisfitCaution({ query, column }: { query: Query; column: TableColumn }): JSX.Element | null {
  const { misfits, pass } = useTally(query, column);
  const [caution] = misfits.describe([column]);
  return caution ? <p class="card-foot caution">{pass.running ? `At least ${caution}` : caution}</p> : null;
}

function describeExtent(pass: Pass | undefined): string {
  if (pass?.state.value === 'done') return '';
  if (pass?.state.value === 'failed') return ' before the fault';
  return pass?.state.value === 'cancelled' ? ' in the part that was read' : ` so far (${shareRead(pass)})`;
}

function shareRead(pass: Pass | undefined): string {
  const { bytesRead = 0, totalBytes = 1 } = pass?.meter.measurement.value ?? {};
  return `${Math.floor((100 * bytesRead) / Math.max(1, totalBytes))}% read`;
}

function cautionsAbout(table: Table): string[] {
  const pass = table.rows.value.whole.value?.pass;
  const unmatched = [...table.checks.value].filter(([, { matches }]) => matches.value === 'none');
  return [
    ...(pass ? [...describeOmissions(pass), ...describeLateValues(pass)] : []),
    ...unmatched.map(([path]) => `The path ${shorten(path, LONGEST_PATH)} matches nothing in any row.`),
  ];
}
