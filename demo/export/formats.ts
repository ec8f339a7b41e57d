/** The file formats that a table is exported in. */
import { cellText, type Row } from '../records/column.ts';

export type Format = {
  label: string;
  extension: string;
  mediaType: string;
  header: (names: readonly string[]) => string;
  line: (row: Row, names: readonly string[]) => string;
};

export const CSV: Format = {
  label: 'CSV',
  extension: '.csv',
  mediaType: 'text/csv',
  // Without the byte-order mark, Excel reads the file in the system's legacy code page.
  header: (names: readonly string[]) => `\ufeff${csvLine(names)}`,
  line: (row: Row, names: readonly string[]) => csvLine(names.map((name) => cellText(row[name]))),
};

export const JSON_LINES: Format = {
  label: 'JSON Lines',
  extension: '.jsonl',
  mediaType: 'application/jsonl',
  header: () => '',
  line: (row: Row) => `${JSON.stringify(row)}\n`,
};

/** Some spreadsheets skip leading blanks, and East Asian editions of Excel take the full-width signs too. */
const FORMULA_START: RegExp = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER: RegExp = /^\s*[+-](?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
/** Semicolons and tabs end a cell in some locales and import dialogs. */
const NEEDS_QUOTES: RegExp = /[",;\t\r\n]/;

/** A row whose only cell is empty gets quotes, because readers skip a blank line. */
function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(',') || '""'}\r\n`;
}

/** An apostrophe in front makes a spreadsheet take the cell as text. */
function csvCell(text: string): string {
  const inert = FORMULA_START.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
