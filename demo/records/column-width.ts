/** How wide each column is: as a person has made it, or else as its name and its first values need. */
import { useMemo, useRef, useState } from 'preact/hooks';
import type { TableColumn } from '../columns/table-column.ts';
import { startOf } from './grid-cells.tsx';
import { cellKeyOf } from './row-reader.ts';
import type { Rows } from './rows.ts';

/** In pixels. */
const NARROWEST: number = 60;
const WIDEST_AT_FIRST: number = 300;
const WIDEST: number = 2000;
const PADDING: number = 28;
/** For the sign that a heading opens. */
const HEADING_PADDING: number = 14;
const ROWS_MEASURED: number = 30;

let ruler: CanvasRenderingContext2D | undefined;

/** Values are measured once, from the row `start` on, so that scrolling does not move the columns. */
export function useColumnWidths(
  columns: readonly TableColumn[],
  rows: Rows,
  start: number,
): [widths: number[], resize: (column: number, width: number) => void] {
  const [chosen, setChosen] = useState(new Map<string, number>());
  const measured = useRef(new Map<string, number>()).current;
  for (const column of columns) {
    if (measured.has(column.id)) continue;
    const key = cellKeyOf(column);
    if (rows.at(start)?.[key] === undefined) continue;
    const values = Array.from({ length: ROWS_MEASURED }, (_, index) => startOf(rows.at(start + index)?.[key]));
    // Only the longest is measured, as there can be hundreds of columns.
    measured.set(column.id, textWidth(values.reduce((best, value) => (value.length > best.length ? value : best))));
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: The map only grows, so its size tells when it has changed.
  const widths = useMemo(() => {
    const needed = ({ id, name }: TableColumn): number =>
      Math.max(textWidth(name) + HEADING_PADDING, measured.get(id) ?? 0) + PADDING;
    return columns.map((column) => chosen.get(column.id) ?? clampWidth(Math.min(WIDEST_AT_FIRST, needed(column))));
  }, [columns, chosen, measured.size]);
  const resize = (column: number, width: number): void =>
    setChosen(new Map(chosen).set(columns[column].id, clampWidth(width)));
  return [widths, resize];
}

function clampWidth(width: number): number {
  return Math.ceil(Math.min(WIDEST, Math.max(NARROWEST, width)));
}

/** On a canvas, which takes no layout. In bold, which for a value leaves room for others that are shorter yet wider. */
function textWidth(text: string): number {
  if (!ruler) {
    ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    ruler.font = `bold 0.8125rem ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width;
}
