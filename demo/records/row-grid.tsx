/** The preview as a table. Only the rows and columns in sight are drawn. */
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { formatCount, shorten } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { useVirtual } from '../common/use-virtual.ts';
import { type Cell, type Column, cellText, fieldCodeOf, pathOf, type Row } from './column.ts';
import { columnWidth } from './column-width.ts';
import { RowDialog } from './row-dialog.tsx';

type Props = { columns: readonly Column[]; rows: readonly Row[] };

/** In pixels. */
const ROW_HEIGHT: number = 30;
const NUMBER_WIDTH: number = 64;

const LONGEST_TEXT: number = 160;
const ROWS_MEASURED: number = 60;

export function RowGrid({ columns, rows }: Props): JSX.Element {
  const scroller = useRef<HTMLElement>(null);
  const [opened, setOpened] = useState<number | null>(null);
  const keys = useMemo(() => columns.map(fieldCodeOf), [columns]);
  const widths = useMemo(
    () => columns.map(({ name }, index) => widthOf(name, keys[index], rows)),
    [columns, keys, rows],
  );
  const down = useVirtual(scroller, { count: rows.length, sizes: ROW_HEIGHT });
  const across = useVirtual(scroller, { count: columns.length, sizes: widths, horizontal: true });
  const width = widths.reduce((sum, each) => sum + each, NUMBER_WIDTH);
  const layout = { width: `${width}px`, marginBlock: `${down.before}px ${down.after}px` };

  return (
    <Scroller ref={scroller} label="Preview of the rows" class="row-grid">
      <table style={{ ...layout, '--row-height': `${ROW_HEIGHT}px` }} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            <th scope="col" class="row-number" style={{ width: `${NUMBER_WIDTH}px` }}>
              <span class="unseen">Row</span>
            </th>
            <Gap width={across.before} />
            {across.items.map(({ index, size }) => (
              <th key={keys[index]} scope="col" style={{ width: `${size}px` }} title={pathOf(columns[index])}>
                {shorten(columns[index].name, LONGEST_TEXT)}
              </th>
            ))}
            <Gap width={across.after} last />
          </tr>
        </thead>
        <tbody>
          {down.items.map(({ index: row }) => (
            <tr key={row} aria-rowindex={row + 2}>
              <th scope="row" class="row-number">
                <button type="button" title="Show this row in full" onClick={() => setOpened(row)}>
                  {formatCount(row + 1)}
                </button>
              </th>
              <Gap width={across.before} />
              {across.items.map(({ index }) => (
                <td key={keys[index]} class={columns[index].type}>
                  {startOf(rows[row][keys[index]])}
                </td>
              ))}
              <Gap width={across.after} last />
            </tr>
          ))}
        </tbody>
      </table>
      {opened !== null && opened < rows.length && (
        <RowDialog number={opened + 1} row={rows[opened]} columns={columns} onClose={() => setOpened(null)} />
      )}
    </Scroller>
  );
}

/** Stands in for the columns that are out of sight. The last gap also takes up whatever width is left over. */
function Gap({ width, last = false }: { width: number; last?: boolean }): JSX.Element | null {
  return width > 0 || last ? <td class="gap" aria-hidden="true" style={last ? {} : { width: `${width}px` }} /> : null;
}

/** `undefined` is a cell of a column that has just been added, and not yet read. */
function startOf(cell: Cell | undefined): string {
  if (cell === undefined) return '…';
  return shorten(cellText(Array.isArray(cell) ? cell.slice(0, LONGEST_TEXT) : cell), LONGEST_TEXT);
}

function widthOf(name: string, key: string, rows: readonly Row[]): number {
  const values = rows.slice(0, ROWS_MEASURED).map((row) => startOf(row[key]));
  return columnWidth(name, values);
}
