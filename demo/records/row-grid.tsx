/** The rows as a grid, which is one stop for the Tab key. Only the rows and columns in sight are drawn. */
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { ColumnDialog } from '../columns/column-dialog.tsx';
import { formatCount } from '../common/format.ts';
import { useVirtual } from '../common/use-virtual.ts';
import { useColumnWidths } from './column-width.ts';
import { Gap, GridCell, Heading } from './grid-cells.tsx';
import { RowDialog } from './row-dialog.tsx';
import { cellKeyOf, type GridRow } from './row-reader.ts';
import type { Table } from './table.ts';
import { useLongScroll } from './use-long-scroll.ts';

/** From 0. The headings are the row `HEADINGS`. */
type Position = { row: number; column: number };
type Opened = { number: number; row: GridRow } | { id: string } | null;

const HEADINGS: number = -1;
/** In pixels. */
const ROW_HEIGHT: number = 30;
const NUMBER_WIDTH: number = 56;
const DIGIT_WIDTH: number = 8;
const WIDTH_STEP: number = 40;

export function RowGrid({ table }: { table: Table }): JSX.Element {
  const [rows, columns, target] = [table.rows.value, table.query.value.columns, table.target.value];
  const count = rows.count.value;
  void rows.revision.value;
  const scroller = useRef<HTMLDivElement>(null);
  const grid = useRef<HTMLTableElement>(null);
  const [activeId, helpId] = [useId(), useId()];
  const [chosen, setChosen] = useState<Position>({ row: 0, column: 0 });
  const [opened, setOpened] = useState<Opened>(null);

  const scroll = useLongScroll(scroller, (count + 1) * ROW_HEIGHT);
  const start = Math.floor(scroll.top / ROW_HEIGHT);
  const end = Math.min(count, Math.ceil((scroll.top + scroll.viewport) / ROW_HEIGHT));
  const numbers = Array.from({ length: Math.max(0, end - start) }, (_, index) => start + index);
  const keys = useMemo(() => columns.map(cellKeyOf), [columns]);
  const [widths, resize] = useColumnWidths(columns, rows, start);
  const across = useVirtual(scroller, { count: columns.length, sizes: widths, horizontal: true });
  const numberWidth = Math.max(NUMBER_WIDTH, (formatCount(count).length + 2) * DIGIT_WIDTH);
  const widthBefore = (column: number): number => widths.slice(0, column).reduce((sum, each) => sum + each, 0);
  // The keyboard goes on from what is in sight, wherever the wheel has taken that.
  const active: Position = {
    row: chosen.row === HEADINGS ? HEADINGS : Math.min(Math.max(chosen.row, start), end - 1),
    column: Math.min(chosen.column, columns.length - 1),
  };
  const idAt = (row: number, column: number): string | undefined =>
    row === active.row && column === active.column ? activeId : undefined;

  useLayoutEffect(() => rows.want({ start, end }), [rows, start, end]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: Other rows are shown from their first.
  useLayoutEffect(() => scroll.scrollTo(0), [rows.reader.rowsKey]);
  // A row that has not been counted yet is gone to when it has, and one past the end leads to the last.
  const reachable = target && (target.row <= count || rows.hasEnded.value) ? target : null;
  useLayoutEffect(() => {
    if (!reachable) return;
    scroll.scrollTo((reachable.row - 1) * ROW_HEIGHT);
    setChosen(({ column }) => ({ row: reachable.row - 1, column }));
  }, [reachable, scroll]);

  const moveTo = (wanted: Partial<Position>): void => {
    const row = Math.max(HEADINGS, Math.min(wanted.row ?? active.row, count - 1));
    const column = Math.max(0, Math.min(wanted.column ?? active.column, columns.length - 1));
    setChosen({ row, column });
    const lowest = (row + 2) * ROW_HEIGHT - scroll.viewport;
    if (row !== HEADINGS) scroll.scrollTo(Math.min(row * ROW_HEIGHT, Math.max(scroll.top, lowest)));
    const box = scroller.current as HTMLElement;
    const rightmost = numberWidth + widthBefore(column + 1) - box.clientWidth;
    box.scrollLeft = Math.min(widthBefore(column), Math.max(box.scrollLeft, rightmost));
  };
  const open = ({ row: number, column }: Position): void => {
    const row = rows.at(number);
    if (number === HEADINGS) setOpened({ id: columns[column].id });
    else if (row) setOpened({ number, row });
  };
  const focus = (): void => grid.current?.focus({ preventScroll: true });
  const close = (): void => {
    setOpened(null);
    focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor(scroll.viewport / ROW_HEIGHT) - 1);
    const { row, column } = active;
    const actions: Record<string, (() => void) | undefined> = {
      ArrowUp: () => moveTo({ row: row - 1 }),
      ArrowDown: () => moveTo({ row: row === HEADINGS ? start : row + 1 }),
      ArrowLeft: () => moveTo({ column: column - 1 }),
      ArrowRight: () => moveTo({ column: column + 1 }),
      PageUp: () => moveTo({ row: Math.max(0, row - page) }),
      PageDown: () => moveTo({ row: Math.max(row, start) + page }),
      Home: () => moveTo({ row: 0 }),
      End: () => moveTo({ row: count - 1 }),
      Enter: () => open(active),
      'Shift Enter': () => open({ row: HEADINGS, column }),
      'Shift ArrowLeft': () => resize(column, widths[column] - WIDTH_STEP),
      'Shift ArrowRight': () => resize(column, widths[column] + WIDTH_STEP),
    };
    const action = actions[event.shiftKey ? `Shift ${event.key}` : event.key];
    if (!action || event.altKey) return;
    event.preventDefault();
    focus();
    action();
  };
  const onPointerDown = ({ target: pressed }: PointerEvent): void => {
    const cell = (pressed as Element).closest('[aria-colindex]');
    const row = Number(cell?.parentElement?.getAttribute('aria-rowindex')) - 2;
    if (cell) setChosen({ row, column: Math.max(0, Number(cell.getAttribute('aria-colindex')) - 2) });
  };
  const openedColumn = opened && 'id' in opened && columns.find(({ id }) => id === opened.id);
  const isActiveDrawn = across.items.some(({ index }) => index === active.column);

  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: A click on the scrollbar puts the focus here, and the grid's keys must still work. */}
      <div ref={scroller} class="scroller row-grid" tabIndex={-1} onKeyDown={onKeyDown} onPointerDown={onPointerDown}>
        <div style={{ width: `${numberWidth + widthBefore(columns.length)}px`, height: `${scroll.height}px` }}>
          <div style={{ height: `${Math.min(scroll.viewport, scroll.height)}px`, '--row-height': `${ROW_HEIGHT}px` }}>
            <table
              ref={grid}
              // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: A table is what ARIA's grid is meant for.
              role="grid"
              tabIndex={0}
              aria-label="Rows"
              aria-readonly="true"
              aria-describedby={helpId}
              aria-rowcount={rows.hasEnded.value ? count + 1 : -1}
              aria-colcount={columns.length + 1}
              aria-activedescendant={isActiveDrawn ? activeId : undefined}
            >
              <thead>
                <tr aria-rowindex={1}>
                  <th scope="col" aria-colindex={1} class="row-number" style={{ width: `${numberWidth}px` }}>
                    <span class="unseen">Row</span>
                  </th>
                  <Gap width={across.before} />
                  {across.items.map(({ index, size }) => (
                    <Heading
                      key={columns[index].id}
                      id={idAt(HEADINGS, index)}
                      column={columns[index]}
                      index={index}
                      width={size}
                      onOpen={() => open({ row: HEADINGS, column: index })}
                      onResize={(width: number) => resize(index, width)}
                    />
                  ))}
                  <Gap width={across.after} last />
                </tr>
              </thead>
              <tbody style={{ translate: `0 ${start * ROW_HEIGHT - scroll.top}px` }}>
                {numbers.map((row) => (
                  <tr
                    key={row}
                    aria-rowindex={row + 2}
                    class={row + 1 === target?.row ? 'target' : undefined}
                    onDblClick={() => open({ row, column: 0 })}
                  >
                    <th scope="row" aria-colindex={1} class="row-number">
                      <button
                        type="button"
                        tabIndex={-1}
                        title="Show this row in full, with its XML"
                        onClick={() => open({ row, column: 0 })}
                      >
                        {formatCount(row + 1)}
                      </button>
                    </th>
                    <Gap width={across.before} />
                    {across.items.map(({ index }) => (
                      <GridCell
                        key={columns[index].id}
                        id={idAt(row, index)}
                        column={columns[index]}
                        index={index}
                        cell={rows.at(row)?.[keys[index]]}
                      />
                    ))}
                    <Gap width={across.after} last />
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </div>
      </div>
      <p id={helpId} class="card-foot note grid-help">
        Arrows, Page Up, Page Down, Home and End move. Enter opens the row, and Shift+Enter sums up the column.
        Shift+Left and Shift+Right change its width.
      </p>
      {opened && 'row' in opened && <RowDialog reader={rows.reader} columns={columns} {...opened} onClose={close} />}
      {openedColumn && <ColumnDialog query={table.query.value} column={openedColumn} onClose={close} />}
    </>
  );
}
