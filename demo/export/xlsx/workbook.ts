/** Turns rows into the files of an .xlsx, in flat memory and in tasks too short to feel. */
import type { Row } from '../../columns/cell.ts';
import { nextTask } from '../../common/next-task.ts';
import { ROWS_IN_A_SHEET } from '../remarks.ts';
import { closingParts, SHEET_END, sheetPath, sheetStart } from './parts.ts';
import type { SheetRows } from './sheet-rows.ts';
import { toMarkup } from './xml-bytes.ts';
import type { Piece } from './zip-writer.ts';

/** A file's size in a zip has 32 bits. This leaves room for the row that passes it. */
const MOST_SHEET_BYTES: number = 2e9;
/** In bytes. Writing this much takes a few milliseconds. */
const PIECE: number = 500_000;

export class Workbook {
  sheetCount: number = 0;
  private readonly rows: SheetRows;
  private readonly rowsInASheet: number;
  private lastRow: number = 0;
  private sheetBytes: number = 0;

  constructor(rows: SheetRows, rowsInASheet: number = ROWS_IN_A_SHEET) {
    this.rows = rows;
    this.rowsInASheet = rowsInASheet;
  }

  async *write(batches: AsyncIterable<readonly Row[]>): AsyncGenerator<Piece> {
    this.startSheet();
    for await (const batch of batches) {
      for (const row of batch) {
        if (this.lastRow === this.rowsInASheet || this.sheetBytes > MOST_SHEET_BYTES) {
          yield this.takePiece('file');
          this.startSheet();
        }
        this.rows.write(row, ++this.lastRow);
        if (this.rows.xml.length < PIECE) continue;
        yield this.takePiece(null);
        await nextTask();
      }
    }
    yield this.takePiece('file');
    const parts = closingParts(this.sheetCount);
    for (const [index, [path, xml]] of parts.entries())
      yield { path, bytes: new TextEncoder().encode(xml), ends: index === parts.length - 1 ? 'zip' : 'file' };
  }

  private startSheet(): void {
    this.sheetCount++;
    this.lastRow = 1;
    this.sheetBytes = 0;
    this.rows.xml.markup(toMarkup(sheetStart(this.rows.widths)));
    this.rows.writeHeader();
  }

  private takePiece(ends: 'file' | null): Piece {
    if (ends) this.rows.xml.markup(toMarkup(SHEET_END));
    const bytes = this.rows.xml.take();
    this.sheetBytes += bytes.length;
    return { path: sheetPath(this.sheetCount), bytes, ends };
  }
}
