/** Says how many rows there are, and all that the table may be missing. */
import type { JSX } from 'preact';
import { countOf, formatCount, shorten } from '../common/format.ts';
import { describeOmissions } from '../faults/omissions.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { Pass } from '../reading/pass.ts';
import { describeLateValues } from './late-values.ts';
import type { Table } from './table.ts';

const LONGEST_PATH: number = 80;

export function TableSummary({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  const rows = table.rows.value;
  const pass = rows.whole.value?.pass;
  const count = rows.count.value;
  const target = table.target.value?.row ?? 0;
  const growing = openFile.outlining.value;
  const late = table.columns.value.filter(({ hiddenAs, isHidden }) => hiddenAs === 'late' && isHidden).length;
  const remarks = [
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
      <p class="card-foot note">
        <strong class={rows.hasEnded.value ? 'row-count final' : 'row-count'}>
          {countOf(count, 'row')}
          {rows.reader.query.isFiltered && (count === 1 ? ' matches' : ' match')}
          {describeExtent(pass)}.
        </strong>{' '}
        {rows.isAwaited && (
          <strong class="awaiting">Reading the file up to these rows ({shareRead(rows.cursor.value?.pass)})… </strong>
        )}
        {remarks.filter(Boolean).join(' ')}{' '}
        {pass?.state.value === 'cancelled' && (
          <button type="button" class="chip" onClick={(event: Event) => countAll(table, event)}>
            Count all rows
          </button>
        )}
      </p>
    </>
  );
}

/** The button goes away, so the focus moves to the rows. */
function countAll(table: Table, { currentTarget }: Event): void {
  (currentTarget as Element).closest('.records')?.querySelector<HTMLElement>('[role=grid]')?.focus();
  table.rows.value.countAll();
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
  const counting = table.misfits.value;
  void counting?.pass.meter.measurement.value;
  const isPartial = counting?.pass.running || counting?.pass.state.value === 'cancelled';
  return [
    ...(pass ? [...describeOmissions(pass), ...describeLateValues(pass)] : []),
    ...unmatched.map(([path]) => `The path ${shorten(path, LONGEST_PATH)} matches nothing in any row.`),
    ...(counting?.misfits.describe(table.shown.value) ?? []).map((each) => (isPartial ? `At least ${each}` : each)),
  ];
}
