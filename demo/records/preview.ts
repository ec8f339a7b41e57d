/** Reads a stretch of a table's rows, and no more of the file than it takes to get them. */
import { type Signal, signal } from '@preact/signals';
import type { Cell, Row } from '../columns/cell.ts';
import { type Column, cellKeyOf, recipeOf } from '../columns/column.ts';
import { toShape } from '../columns/field-spec.ts';
import { Pass } from '../reading/pass.ts';
import type { Selection } from './selection.ts';

type Request = {
  selection: Selection;
  columns: readonly Column[];
  /** How many rows come before the stretch. */
  skip: number;
  /** Stands in until as many new rows have come, so that the table does not blink. */
  earlier: readonly Row[];
  /** How many rows there are, once that is known: after the last there is nothing to look for. */
  total: () => number;
};

const MOST_ROWS: number = 10_000;
/** Rows that each hold a whole article reach this long before `MOST_ROWS`. */
const MOST_CHARACTERS: number = 8_000_000;
/** Roughly what a cell costs even when it is empty, in characters. */
const CELL_COST: number = 8;

export class Preview {
  readonly selection: Selection;
  readonly skip: number;
  /** Keyed by `cellKeyOf`, so that renaming a column takes no new reading. */
  readonly rows: Signal<readonly Row[]>;
  /** It read to the end of the file, so no export has later rows. */
  readonly exhausted: Signal<boolean> = signal(false);
  readonly pass: Pass;
  private readonly keys: ReadonlySet<string>;

  constructor({ selection, columns, skip, earlier, total }: Request) {
    this.selection = selection;
    this.skip = skip;
    this.rows = signal(earlier);
    this.keys = new Set(columns.map(cellKeyOf));
    const shape = toShape(columns.map((column) => [cellKeyOf(column), recipeOf(column)]));
    this.pass = new Pass(selection.input, async (reader) => {
      const rows: Row[] = [];
      let characters = 0;
      const isFull = (): boolean => rows.length >= Math.min(MOST_ROWS, total() - skip) || characters >= MOST_CHARACTERS;
      try {
        for await (const records of reader.records(selection.path, shape, { ...selection.options, skip }).batches()) {
          for (const row of records as Row[]) {
            rows.push(row);
            for (const key of this.keys) characters += costOf(row[key]);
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
    return columns.every((column) => this.keys.has(cellKeyOf(column)));
  }
}

function costOf(cell: Cell): number {
  if (Array.isArray(cell)) return cell.reduce((sum: number, item) => sum + costOf(item), CELL_COST);
  return CELL_COST + (typeof cell === 'string' ? cell.length : 0);
}
