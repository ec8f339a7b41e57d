/** The chosen element as a table, with its columns to choose and the buttons that export it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../common/card.tsx';
import { countOf, formatBytes, formatCount, shorten } from '../common/format.ts';
import { ExportButtons, ExportStatus } from '../export/export-controls.tsx';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { OpenFile } from '../open/open-file.ts';
import { ColumnPicker } from './column-picker.tsx';
import { RowGrid } from './row-grid.tsx';
import type { Table } from './table.ts';

type Props = { openFile: OpenFile; table: Table };

const LONGEST_PATH: number = 200;

export function RecordsCard({ openFile, table }: Props): JSX.Element {
  const [picking, setPicking] = useState(false);
  const shown = table.shown.value;
  const preview = table.preview.value;
  const error = preview.pass.error.value;
  const job = openFile.exportJob.value;
  // A fault in the document stops the outline too, and is shown once, above.
  const ownError = error && error.message !== openFile.pass.error.value?.message ? error : null;
  const togglePicker = (): void => {
    // A better guess at the record must not take the table from under someone who is arranging it.
    openFile.pick(table.path);
    setPicking(!picking);
  };
  const beside = (
    <>
      <code class="path">{shorten(table.path, LONGEST_PATH)}</code>
      <span class="actions">
        <button type="button" aria-expanded={picking} onClick={togglePicker}>
          Columns
          <span class="note">
            {formatCount(shown.length)} of {formatCount(table.columns.value.length)}
          </span>
        </button>
        <ExportButtons openFile={openFile} table={table} />
      </span>
    </>
  );
  return (
    <Card title="Records" class="records" beside={beside}>
      {job && <ExportStatus job={job} />}
      {picking && <ColumnPicker key={table.path} table={table} />}
      {ownError && <FaultNotice title="The preview stopped early" error={ownError} />}
      {shown.length > 0 ? (
        <RowGrid key={table} columns={shown} rows={preview.rows.value} />
      ) : (
        <p class="empty">Choose at least one column.</p>
      )}
      <PreviewSummary openFile={openFile} table={table} />
    </Card>
  );
}

function PreviewSummary({ openFile, table }: Props): JSX.Element {
  const { rows, pass } = table.preview.value;
  const held = rows.value.length;
  const total = table.subject.record.value.count;
  const complete = table.subject.complete.value;
  const truncated = openFile.structure.value.truncated;
  const stillReading = openFile.pass.running;
  return (
    <p class="card-foot note">
      <strong>The preview holds {complete && held === total ? allOf(held) : firstOf(held, total, complete)}.</strong>{' '}
      {pass.running && `It is being read (${formatBytes(pass.meter.measurement.value.bytesRead)} so far). `}
      {held < total && 'An export has every row. '}
      {truncated && 'Some values may have no column: the structure is too varied to list in full. '}
      {!complete && (stillReading ? 'More columns may turn up.' : 'The columns come from the part that was read.')}
    </p>
  );
}

function allOf(held: number): string {
  return held === 1 ? 'the only row' : `all ${countOf(held, 'row')}`;
}

function firstOf(held: number, total: number, complete: boolean): string {
  const rows = held === 0 ? 'no rows' : `the first ${countOf(held, 'row')}`;
  return total > held ? `${rows} of ${formatCount(total)}${complete ? '' : ' so far'}` : rows;
}
