/** The file formats that a table is exported in. */
import type { RecordFeed } from 'xmlfold/full';
import { LIST_SEPARATOR, type Row } from '../columns/cell.ts';
import { chunksOf } from '../common/chunks.ts';
import { formatCount } from '../common/format.ts';
import { nextTask } from '../common/next-task.ts';
import { namesOf, type Query } from '../records/query.ts';
import { CsvReview } from './csv-review.ts';
import { type Remarks, ROWS_IN_A_SHEET } from './remarks.ts';
import { workbookPieces } from './xlsx/workbook.ts';
import { zipInWorker } from './xlsx/zip-in-worker.ts';

export type Task = {
  query: Query;
  records: RecordFeed<Record<string, unknown>>;
  /** Whether a CSV is for a locale that writes `1,5`, and so sets cells apart by semicolons. */
  hasDecimalComma: boolean;
  /** Told how many rows have been written so far. */
  onRows: (count: number) => void;
  remarks: Remarks;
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

/** In bytes. Going over this much takes a few milliseconds. */
const PIECE: number = 1 << 20;
const LINE_FEED: number = 0x0a;

async function* writeCsv({ query, records, hasDecimalComma, onRows, remarks }: Task): AsyncGenerator<Uint8Array> {
  const [delimiter, decimal] = hasDecimalComma ? ([';', ','] as const) : ([',', '.'] as const);
  if (hasDecimalComma) remarks.add('Numbers have a decimal comma, and semicolons set the cells apart.');
  // A list of lists is JSON.
  const isJoined = query.columns.map(({ isList, lists }) => isList && lists.length <= 1);
  const cells = new CsvReview(delimiter, isJoined, remarks.tally);
  // Without the byte-order mark, Excel reads the file in the system's legacy code page.
  yield new TextEncoder().encode('\ufeff');
  const csv = records.csv({ columns: namesOf(query), join: LIST_SEPARATOR, delimiter, decimal });
  try {
    for await (const piece of piecesOf(csv)) {
      const bytes = cells.review(piece);
      onRows(Math.max(0, cells.lineCount - 1));
      yield bytes;
    }
  } finally {
    if (cells.lineCount > ROWS_IN_A_SHEET)
      remarks.add(
        `Excel opens only the first ${formatCount(ROWS_IN_A_SHEET)} lines of a CSV. Export Excel has them all.`,
      );
  }
}

async function* writeJsonLines({ query, records, onRows }: Task): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const bytes of piecesOf(records.jsonLines({ columns: namesOf(query) }))) {
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
    onRows(count);
    yield bytes;
  }
}

async function* writeWorkbook({ records, onRows, remarks }: Task): AsyncGenerator<Uint8Array> {
  const failures: unknown[] = [];
  async function* batchesBeforeFault(): AsyncGenerator<Row[]> {
    let count = 0;
    try {
      for await (const rows of records.batches()) {
        yield rows as Row[];
        count += rows.length;
        onRows(count);
      }
    } catch (error) {
      failures.push(error);
    }
  }
  yield* zipInWorker(workbookPieces(batchesBeforeFault(), remarks));
  if (failures.length > 0) throw failures[0];
}

/** A chunk is as long as its longest row, and chunks that are ready at once give the page no turn by themselves. */
async function* piecesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const bytes of chunksOf(stream)) {
    for (let at = 0; at < bytes.length; at += PIECE) {
      yield bytes.subarray(at, at + PIECE);
      await nextTask();
    }
  }
}
