/** The values in a table, and how the page and a workbook write them. */

export type Cell = string | number | boolean | null | Cell[];
export type Row = Record<string, Cell>;

/** Sets a list's items apart. No spreadsheet takes a bar for the end of a cell. */
export const LIST_SEPARATOR: string = ' | ';

/** As the package trims a value before it compares it. Unlike `trim()`, that leaves a no-break space. */
export function trimValue(text: string): string {
  return /[^ \t\r\n](?:.*[^ \t\r\n])?/s.exec(text)?.[0] ?? '';
}

/** As the page's CSV has a cell: a missing item keeps its place, and a list of lists is JSON. */
export function cellText(cell: Cell): string {
  if (!Array.isArray(cell)) return String(cell ?? '');
  if (cell.some(Array.isArray)) return JSON.stringify(cell);
  return cell.map(cellText).join(LIST_SEPARATOR);
}
