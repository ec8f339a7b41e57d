/** The preview as a table. Only the rows and columns in sight are drawn. */
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type Cell, cellText, type Row } from '../columns/cell.ts';
import { type Column, cellKeyOf, idOf } from '../columns/column.ts';
import { formatCount, shorten } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { useVirtual } from '../common/use-virtual.ts';
import { columnWidth } from './column-width.ts';
import type { Preview } from './preview.ts';
import { RowDialog } from './row-dialog.tsx';

/** `target` is the row to bring into sight, from 1. */
type Props = { columns: readonly Column[]; preview: Preview; target: { row: number } | null };

/** In pixels. */
const ROW_HEIGHT: number = 30;
const NUMBER_WIDTH: number = 64;
const DIGIT_WIDTH: number = 8;

const LONGEST_TEXT: number = 160;
const ROWS_MEASURED: number = 60;

export function RowGrid({ columns, preview, target }: Props): JSX.Element {
  const { skip, selection } = preview;
  const rows = preview.rows.value;
  const scroller = useRef<HTMLElement>(null);
  const [opened, setOpened] = useState<number | null>(null);
  const keys = useMemo(() => columns.map(cellKeyOf), [columns]);
  const measured = useFirstRows(rows);
  const widths = useMemo(
    () => columns.map(({ name }, index) => widthOf(name, keys[index], measured)),
    [columns, keys, measured],
  );
  const numberWidth = Math.max(NUMBER_WIDTH, (formatCount(skip + rows.length).length + 2) * DIGIT_WIDTH);
  const down = useVirtual(scroller, { count: rows.length, sizes: ROW_HEIGHT });
  const across = useVirtual(scroller, { count: columns.length, sizes: widths, horizontal: true });
  const width = widths.reduce((sum, each) => sum + each, numberWidth);
  const layout = { width: `${width}px`, marginBlock: `${down.before}px ${down.after}px` };
  useEffect(() => {
    if (selection) scroller.current?.scrollTo({ top: target ? (target.row - 1 - skip) * ROW_HEIGHT : 0 });
  }, [selection, skip, target]);

  return (
    <Scroller ref={scroller} label="Preview of the rows" class="row-grid">
      <table style={{ ...layout, '--row-height': `${ROW_HEIGHT}px` }} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            <th scope="col" class="row-number" style={{ width: `${numberWidth}px` }}>
              <span class="unseen">Row</span>
            </th>
            <Gap width={across.before} />
            {across.items.map(({ index, size }) => (
              <th
                key={keys[index]}
                scope="col"
                style={{ width: `${size}px` }}
                title={idOf(columns[index])}
                class="name"
              >
                <bdi>{columns[index].name.slice(-LONGEST_TEXT)}</bdi>
              </th>
            ))}
            <Gap width={across.after} last />
          </tr>
        </thead>
        <tbody>
          {down.items.map(({ index: row }) => (
            <tr key={row} aria-rowindex={row + 2} class={skip + row + 1 === target?.row ? 'target' : undefined}>
              <th scope="row" class="row-number">
                <button type="button" title="Show this row in full, with its XML" onClick={() => setOpened(row)}>
                  {formatCount(skip + row + 1)}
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
        <RowDialog
          selection={selection}
          number={skip + opened + 1}
          row={rows[opened]}
          columns={columns}
          onClose={() => setOpened(null)}
        />
      )}
    </Scroller>
  );
}

/** The same array for as long as more rows only come after them. */
function useFirstRows(rows: readonly Row[]): readonly Row[] {
  const first = useRef<readonly Row[]>([]);
  if (first.current[0] !== rows[0] || first.current.length !== Math.min(rows.length, ROWS_MEASURED)) {
    first.current = rows.slice(0, ROWS_MEASURED);
  }
  return first.current;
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
  const values = rows.map((row) => startOf(row[key]));
  return columnWidth(name, values);
}
