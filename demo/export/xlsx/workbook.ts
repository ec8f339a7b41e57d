/** Turns rows into the files of an .xlsx, in flat memory and in tasks too short to feel. */
import type { Row } from '../../columns/cell.ts';
import { nextTask } from '../../common/next-task.ts';
import { type Remarks, ROWS_IN_A_SHEET } from '../remarks.ts';
import { closingParts, SHEET_END, sheetPath, sheetStart } from './parts.ts';
import { SheetRows } from './sheet-rows.ts';
import type { Piece } from './zip-writer.ts';

/** A file's size in a zip has 32 bits, and a character takes up to three bytes. */
const MOST_SHEET_CHARACTERS: number = 1.3e9;
/** In characters. Writing this much takes a few milliseconds. */
const PIECE: number = 400_000;

export async function* workbookPieces(
  batches: AsyncIterable<readonly Row[]>,
  remarks: Remarks,
  rowsInASheet: number = ROWS_IN_A_SHEET,
): AsyncGenerator<Piece> {
  const rows = new SheetRows(remarks.columns, remarks.tally);
  const opening = sheetStart(rows.widths) + rows.header();
  let sheet = { number: 1, lastRow: 1, characters: 0 };
  let text = opening;
  for await (const batch of batches) {
    for (const row of batch) {
      if (sheet.lastRow === rowsInASheet || sheet.characters > MOST_SHEET_CHARACTERS) {
        yield { path: sheetPath(sheet.number), text: text + SHEET_END };
        sheet = { number: sheet.number + 1, lastRow: 1, characters: 0 };
        text = opening;
      }
      text += rows.row(row, ++sheet.lastRow);
      if (text.length < PIECE) continue;
      yield { path: sheetPath(sheet.number), text };
      sheet.characters += text.length;
      text = '';
      await nextTask();
    }
  }
  yield { path: sheetPath(sheet.number), text: text + SHEET_END };
  yield* closingParts(sheet.number);
  if (sheet.number > 1) remarks.add(`They are on ${sheet.number} sheets, as one cannot hold them.`);
}
