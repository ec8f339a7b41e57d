/** Streams rows into an .xlsx file, in flat memory and in tasks too short to feel. */
import { Zip, ZipDeflate } from 'fflate';
import { nextTask } from '../../common/next-task.ts';
import { closingParts, SHEET_END, sheetPath, sheetStart } from './parts.ts';
import { type SheetRow, SheetRows } from './sheet-rows.ts';

/** Excel's limit, with the header. */
export const ROWS_IN_A_SHEET: number = 1_048_576;

/** The sizes in a zip have 32 bits. Both leave room for the row that passes them. */
const MOST_SHEET_BYTES: number = 2e9;
const MOST_ZIP_BYTES: number = 4e9;
/** The columns' types and widths are chosen from this many rows, or from the rows that have this many characters. */
const ROWS_LOOKED_AT: number = 1000;
const CHARACTERS_LOOKED_AT: number = 1_000_000;
/** In characters. Writing and deflating this much takes a few milliseconds. */
const PIECE: number = 40_000;
/**
 * The zip flag for sizes that follow the data, halved as fflate takes flags. By itself fflate sets it in an entry's
 * header and not in the directory, and strict readers such as 7-Zip call that mismatch an error.
 */
const SIZES_FOLLOW: number = 4;

export class Workbook {
  sheetCount: number = 0;
  /** By column, how many cells were too long for Excel. */
  readonly cut: Map<string, number> = new Map();
  private readonly names: readonly string[];
  private readonly rowsInASheet: number;
  private readonly zip: Zip = new Zip((error, bytes) => this.collect(error, bytes));
  private readonly output: Uint8Array[] = [];
  private zipBytes: number = 0;
  private readonly waiting: SheetRow[] = [];
  private waitingCharacters: number = 0;
  private sheet: { rows: SheetRows; file: ZipDeflate; lastRow: number; bytes: number } | null = null;
  private unpacked: string = '';

  constructor(names: readonly string[], rowsInASheet: number = ROWS_IN_A_SHEET) {
    this.names = names;
    this.rowsInASheet = rowsInASheet;
  }

  /** Gives the next bytes of the file. */
  async *add(rows: Iterable<SheetRow>): AsyncGenerator<Uint8Array> {
    for (const row of rows) {
      if (!this.sheet) {
        this.waiting.push(row);
        this.waitingCharacters += row.join('').length;
        if (this.waiting.length >= ROWS_LOOKED_AT || this.waitingCharacters >= CHARACTERS_LOOKED_AT)
          yield* this.begin();
        continue;
      }
      if (this.sheet.lastRow === this.rowsInASheet || this.sheet.bytes > MOST_SHEET_BYTES) {
        this.pack(true);
        this.startSheet(this.sheet.rows);
      }
      this.unpacked += this.sheet.rows.row(row, ++this.sheet.lastRow);
      if (this.unpacked.length < PIECE) continue;
      this.pack(false);
      yield* this.output.splice(0);
      await nextTask();
    }
  }

  /** Gives the last bytes of the file. */
  async *end(): AsyncGenerator<Uint8Array> {
    if (!this.sheet) yield* this.begin();
    this.pack(true);
    for (const [path, xml] of closingParts(this.sheetCount)) this.addFile(path).push(toBytes(xml), true);
    this.zip.end();
    yield* this.output.splice(0);
  }

  private async *begin(): AsyncGenerator<Uint8Array> {
    await nextTask();
    const onCut = (name: string): void => void this.cut.set(name, (this.cut.get(name) ?? 0) + 1);
    this.startSheet(new SheetRows(this.names, this.waiting, onCut));
    await nextTask();
    yield* this.add(this.waiting.splice(0));
  }

  private startSheet(rows: SheetRows): void {
    this.sheet = { rows, file: this.addFile(sheetPath(++this.sheetCount)), lastRow: 1, bytes: 0 };
    this.unpacked = sheetStart(rows.widths) + rows.header();
  }

  private pack(endsSheet: boolean): void {
    if (!this.sheet) return;
    const bytes = toBytes(endsSheet ? this.unpacked + SHEET_END : this.unpacked);
    this.unpacked = '';
    this.sheet.bytes += bytes.length;
    this.sheet.file.push(bytes, endsSheet);
  }

  /** At the fastest level: a sheet's XML repeats itself so much that the others gain little. */
  private addFile(path: string): ZipDeflate {
    const file = Object.assign(new ZipDeflate(path, { level: 1 }), { flag: SIZES_FOLLOW });
    this.zip.add(file);
    return file;
  }

  private collect(error: Error | null, bytes: Uint8Array): void {
    if (error) throw error;
    this.zipBytes += bytes.length;
    if (this.zipBytes > MOST_ZIP_BYTES) throw new Error('An Excel file cannot pass 4 GB. Filter the rows, or use CSV.');
    this.output.push(bytes);
  }
}

function toBytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
