/** The chosen element as a table, with its columns to choose, its filter, and the buttons that export it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ColumnPicker } from '../columns/column-picker.tsx';
import { Card } from '../common/card.tsx';
import { formatCount, shorten } from '../common/format.ts';
import { ExportButtons, ExportStatus } from '../export/export-controls.tsx';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { OpenFile } from '../open/open-file.ts';
import { RowGrid } from './row-grid.tsx';
import type { Table } from './table.ts';
import { TableSummary } from './table-summary.tsx';
import { TableTools } from './table-tools.tsx';

type Props = { openFile: OpenFile; table: Table };

const LONGEST_PATH: number = 200;

export function RecordsCard({ openFile, table }: Props): JSX.Element {
  const [picking, setPicking] = useState(false);
  const shown = table.query.value.columns;
  const { whole, cursor } = table.rows.value;
  const error = whole.value?.pass.error.value ?? cursor.value?.pass.error.value;
  const job = openFile.exportJob.value;
  // A fault in the document stops the outline too, and is shown once, above.
  const ownError = error && error.message !== openFile.error.value?.message ? error : null;
  // A better guess at the record must not take the table from under someone who is arranging it.
  const keepTable = (): void => openFile.keepTable();
  const togglePicker = (): void => {
    keepTable();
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
      {job && <ExportStatus job={job} table={table} />}
      {picking && <ColumnPicker key={table.path} table={table} />}
      <TableTools table={table} onUse={keepTable} />
      {ownError && <FaultNotice title="The rows could not all be read" error={ownError} />}
      {shown.length > 0 ? <RowGrid key={table} table={table} /> : <p class="empty">Choose at least one column.</p>}
      <TableSummary openFile={openFile} table={table} />
    </Card>
  );
}
