/** One row with its values in full, its XML, and where that is in the file. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Cell, cellText } from '../columns/cell.ts';
import type { TableColumn } from '../columns/table-column.ts';
import { Dialog } from '../common/dialog.tsx';
import { formatCount, shorten } from '../common/format.ts';
import { Highlighted } from '../common/highlighted.tsx';
import { Scroller } from '../common/scroller.tsx';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { LONGEST_VALUE } from './row-cache.ts';
import { cellKeyOf, type GridRow, type RowReader } from './row-reader.ts';
import { RowSource } from './row-source.ts';

/** `number` counts from 0. */
type Props = { reader: RowReader; number: number; row: GridRow; columns: readonly TableColumn[]; onClose: () => void };

export function RowDialog({ reader, number, row, columns, onClose }: Props): JSX.Element {
  const [source] = useState(() => new RowSource(reader, number, row));
  useEffect(() => (): void => source.pass.cancel(), [source]);
  const { place, entry } = row;
  const line = place ? `Line ${formatCount(place.line)}, column ${formatCount(place.column)}` : '';
  return (
    <Dialog
      title={`Row ${formatCount(number + 1)}`}
      class="row-dialog"
      note={entry ? `${line} of ${entry}` : line}
      onClose={onClose}
    >
      <div class="row-panes">
        <Scroller label="The row's values">
          <dl>
            {columns.map((column) => (
              <Value key={column.id} column={column} cell={row[cellKeyOf(column)]} />
            ))}
          </dl>
        </Scroller>
        <Scroller label="The row's XML" class="row-xml">
          <Markup source={source} />
        </Scroller>
      </div>
    </Dialog>
  );
}

function Value({ column, cell }: { column: TableColumn; cell: Cell | undefined }): JSX.Element {
  const text = cell === undefined ? '…' : cellText(cell);
  return (
    <div>
      <dt>{column.name}</dt>
      <dd>
        {shorten(text, LONGEST_VALUE)}
        {text.length > LONGEST_VALUE && <p class="note">This is its start. A CSV export has all of it.</p>}
      </dd>
    </div>
  );
}

function Markup({ source: { markup, pass } }: { source: RowSource }): JSX.Element {
  if (!markup.value) {
    return pass.running ? (
      <>
        <p class="note">Reading the file up to this row…</p>
        <ProgressBar label="Finding the row" pass={pass} />
      </>
    ) : (
      <p>{pass.error.value?.message}</p>
    );
  }
  const { xml, isCut, isVerbatim } = markup.value;
  // The start tag has lost its indent, so it is shown as far in as the end tag.
  const indent = /\n([ \t]+)<\/[^<]*$/.exec(xml)?.[1].replaceAll('\t', '  ').length ?? 0;
  return (
    <>
      <pre style={{ textIndent: `${indent}ch` }}>
        <Highlighted language="xml" code={xml} />
      </pre>
      {isCut && <p class="note">This is only the start of the row.</p>}
      {!isVerbatim && <p class="note">This is the row as it was read. The file may quote and escape it otherwise.</p>}
    </>
  );
}
