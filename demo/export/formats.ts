/** The file formats that a table is exported in. */
import type { RecordFeed, XmlReader } from 'xmlfold/full';
import { type Cell, cellText, LIST_SEPARATOR, type Row } from '../columns/cell.ts';
import { type Column, recipeOf } from '../columns/column.ts';
import { toShape } from '../columns/field-spec.ts';
import { chunksOf } from '../common/chunks.ts';
import { countOf, formatCount } from '../common/format.ts';
import type { Selection } from '../records/selection.ts';
import { LineCounter } from './line-counter.ts';
import { LONGEST_CELL, type SheetRow } from './xlsx/sheet-rows.ts';
import { ROWS_IN_A_SHEET, Workbook } from './xlsx/workbook.ts';

export type Task = {
  reader: XmlReader;
  selection: Selection;
  columns: readonly Column[];
  /** Told how many rows have been written so far. */
  onRows: (count: number) => void;
  /** Told what a person should know about the finished file. */
  onRemark: (remark: string) => void;
};

export type Format = {
  label: string;
  extension: string;
  mediaType: string;
  /** After a fault in the XML, it gives a whole file of the rows before, and then throws. */
  write: (task: Task) => AsyncIterable<Uint8Array>;
};

export const FORMATS: readonly Format[] = [
  { label: 'CSV', extension: '.csv', mediaType: 'text/csv', write: writeCsv },
  {
    label: 'Excel',
    extension: '.xlsx',
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    write: writeWorkbook,
  },
  { label: 'JSON Lines', extension: '.jsonl', mediaType: 'application/jsonl', write: writeJsonLines },
];

async function* writeCsv(task: Task): AsyncGenerator<Uint8Array> {
  // A CSV has no types, so a column of numbers with text among them is simply written as the file has it.
  const columns = task.columns.map((column): Column => (keepsText(column) ? { ...column, type: 'text' } : column));
  const lines = new LineCounter(true);
  // Without the byte-order mark, Excel reads the file in the system's legacy code page.
  for await (const bytes of chunksOf(recordsOf({ ...task, columns }).csv({ bom: true, join: LIST_SEPARATOR }))) {
    task.onRows(Math.max(0, lines.add(bytes) - 1));
    yield bytes;
  }
  if (lines.count > ROWS_IN_A_SHEET) {
    task.onRemark(
      `Excel opens only the first ${formatCount(ROWS_IN_A_SHEET)} lines of a CSV. Export Excel has them all.`,
    );
  }
}

async function* writeJsonLines(task: Task): AsyncGenerator<Uint8Array> {
  const records = recordsOf(task);
  const lines = new LineCounter(false);
  // The choice between a number and its text is made on this thread, so the worker cannot write such rows.
  const chunks = task.columns.some(keepsText) ? toJsonLines(records.batches()) : chunksOf(records.jsonLines());
  for await (const bytes of chunks) {
    task.onRows(lines.add(bytes));
    yield bytes;
  }
}

async function* toJsonLines(batches: AsyncIterable<unknown[]>): AsyncGenerator<Uint8Array> {
  for await (const rows of batches)
    yield new TextEncoder().encode(rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
}

async function* writeWorkbook(task: Task): AsyncGenerator<Uint8Array> {
  const names = task.columns.map(({ name }) => name);
  const workbook = new Workbook(names);
  const toValue = (cell: Cell): SheetRow[number] => (Array.isArray(cell) ? cellText(cell) : cell);
  let rowCount = 0;
  function* sheetRows(rows: readonly Row[]): Generator<SheetRow> {
    for (const row of rows) yield names.map((name) => toValue(row[name]));
  }
  let failure: { error: unknown } | null = null;
  try {
    for await (const rows of recordsOf(task).batches()) {
      yield* workbook.add(sheetRows(rows as Row[]));
      rowCount += rows.length;
      task.onRows(rowCount);
    }
  } catch (error) {
    failure = { error };
  }
  yield* workbook.end();
  if (workbook.sheetCount > 1) task.onRemark(`They are on ${workbook.sheetCount} sheets, as one cannot hold them.`);
  for (const [name, count] of workbook.cut) {
    const limit = `Excel's ${formatCount(LONGEST_CELL)} characters`;
    task.onRemark(`In ${name}, ${countOf(count, 'cell')} had to be cut to ${limit}. A CSV has the whole text.`);
  }
  if (failure) throw failure.error;
}

function recordsOf({ reader, selection: { path, options }, columns }: Task): RecordFeed<unknown> {
  return reader.records(path, toShape(columns.map((column) => [column.name, recipeOf(column)])), options);
}

function keepsText({ type, allNumbers }: Column): boolean {
  return type === 'number' && !allNumbers;
}
