/** One heading of the grid, and one cell. */
import type { JSX, TargetedPointerEvent } from 'preact';
import { useRef } from 'preact/hooks';
import { type Cell, cellText } from '../columns/cell.ts';
import type { TableColumn } from '../columns/table-column.ts';
import { shorten } from '../common/format.ts';

/** Only the cell that the keyboard is at has an `id`. */
type Props = { column: TableColumn; index: number; id: string | undefined };

type HeadingProps = Props & { width: number; onOpen: () => void; onResize: (width: number) => void };

/** About what the widest column can show. */
const LONGEST_TEXT: number = 400;

export function Heading({ column, index, id, width, onOpen, onResize }: HeadingProps): JSX.Element {
  const grip = useRef(0);
  const take = (event: TargetedPointerEvent<HTMLElement>): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = width - event.clientX;
  };
  const drag = (event: TargetedPointerEvent<HTMLElement>): void => {
    if (event.currentTarget.hasPointerCapture(event.pointerId)) onResize(grip.current + event.clientX);
  };
  return (
    <th id={id} scope="col" aria-colindex={index + 2} class={`name ${column.type}`} style={{ width: `${width}px` }}>
      <button type="button" tabIndex={-1} title={`${column.id}: show what this column holds`} onClick={onOpen}>
        <span class="loses-front">
          <bdi>{column.name.slice(-LONGEST_TEXT)}</bdi>
        </span>
      </button>
      <span class="grip" title="Drag to change the width" onPointerDown={take} onPointerMove={drag} />
    </th>
  );
}

/** `cell` is `undefined` until it has been read. */
export function GridCell({ column, index, id, cell }: Props & { cell: Cell | undefined }): JSX.Element {
  return (
    <td id={id} aria-colindex={index + 2} class={cell === undefined ? 'unread' : column.type}>
      {startOf(cell)}
    </td>
  );
}

export function startOf(cell: Cell | undefined): string {
  if (cell === undefined) return '…';
  return shorten(cellText(Array.isArray(cell) ? cell.slice(0, LONGEST_TEXT) : cell), LONGEST_TEXT);
}

/** Stands in for the columns that are out of sight. The last gap also takes up whatever width is left over. */
export function Gap({ width, last = false }: { width: number; last?: boolean }): JSX.Element | null {
  return width > 0 || last ? <td class="gap" aria-hidden="true" style={last ? {} : { width: `${width}px` }} /> : null;
}
