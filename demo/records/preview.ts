/** Reads the first rows of a table, and no more of the file than they take. */
import { type Signal, signal } from '@preact/signals';
import { type Input, Pass } from '../reading/pass.ts';
import { type Column, fieldCodeOf, type Row, shapeOf } from './column.ts';

const MOST_ROWS: number = 10_000;
/** Rows that each hold a whole article reach this long before `MOST_ROWS`. */
const MOST_CHARACTERS: number = 8_000_000;
/** Roughly what a cell costs even when it is empty, in characters. */
const CELL_COST: number = 8;

export class Preview {
  /** Keyed by `fieldCodeOf`, so that renaming a column takes no new reading. */
  readonly rows: Signal<readonly Row[]>;
  /** It read to the end of the file, so no export has more rows. */
  readonly exhausted: Signal<boolean> = signal(false);
  readonly pass: Pass;
  private readonly keys: ReadonlySet<string>;

  /**
   * @param earlier Stands in until as many new rows have come, so that the table does not blink.
   * @param total How many records the file has, once that is known: after the last there is nothing to look for.
   */
  constructor(input: Input, path: string, columns: readonly Column[], earlier: readonly Row[], total: () => number) {
    this.rows = signal(earlier);
    this.keys = new Set(columns.map(fieldCodeOf));
    this.pass = new Pass(input, async (reader) => {
      const rows: Row[] = [];
      let characters = 0;
      const isFull = (): boolean => rows.length >= Math.min(MOST_ROWS, total()) || characters >= MOST_CHARACTERS;
      try {
        for await (const records of reader.records(path, shapeOf(columns, fieldCodeOf)).batches()) {
          for (const row of records as Row[]) {
            rows.push(row);
            characters += sizeOf(row);
            if (isFull()) return;
          }
          if (rows.length >= earlier.length) this.rows.value = [...rows];
        }
        this.exhausted.value = true;
      } finally {
        if (this.pass.running) this.rows.value = rows;
      }
    });
  }

  covers(columns: readonly Column[]): boolean {
    return columns.every((column) => this.keys.has(fieldCodeOf(column)));
  }
}

function sizeOf(row: Row): number {
  let size = 0;
  for (const cell of Object.values(row)) {
    for (const value of Array.isArray(cell) ? cell : [cell]) {
      size += CELL_COST + (typeof value === 'string' ? value.length : 0);
    }
  }
  return size;
}
