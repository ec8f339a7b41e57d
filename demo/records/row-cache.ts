/** The rows that were read last, by their numbers, in bounded memory. */
import type { Cell } from '../columns/cell.ts';
import type { GridRow } from './row-reader.ts';

/** The numbers of the first row and of the one after the last, from 0. */
export type RowRange = { start: number; end: number };

/** A longer text keeps one character more than this, which tells that it was cut. Laying it out would hold up the page. */
export const LONGEST_VALUE: number = 10_000;
const MOST_CHARACTERS: number = 4_000_000;
/** Roughly what a cell costs even when it is empty, in characters. */
const CELL_COST: number = 16;

export class RowCache {
  private readonly rows: Map<number, { row: GridRow; cost: number }> = new Map();
  private cost: number = 0;

  get(number: number): GridRow | undefined {
    return this.rows.get(number)?.row;
  }

  /** When it is full, the oldest half goes, apart from the rows in `kept`. */
  add(number: number, row: GridRow, kept: RowRange): void {
    if (this.rows.has(number)) return;
    let cost = 0;
    for (const key of Object.keys(row) as `[${string}`[]) {
      const budget = { left: LONGEST_VALUE + 1 };
      row[key] = cut(row[key] as Cell, budget);
      cost += CELL_COST + LONGEST_VALUE + 1 - budget.left;
    }
    // A copy, since a text that is part of a longer one keeps all of that in memory.
    this.rows.set(number, { row: structuredClone(row), cost });
    this.cost += cost;
    if (this.cost <= MOST_CHARACTERS) return;
    for (const [each, old] of this.rows) {
      if (this.cost <= MOST_CHARACTERS / 2) return;
      if (each >= kept.start && each < kept.end) continue;
      this.rows.delete(each);
      this.cost -= old.cost;
    }
  }
}

function cut(cell: Cell, budget: { left: number }): Cell {
  if (Array.isArray(cell)) {
    const items: Cell[] = [];
    for (const item of cell) if (budget.left-- > 0) items.push(cut(item, budget));
    budget.left = Math.max(0, budget.left);
    return items;
  }
  if (typeof cell !== 'string') return cell;
  const text = cell.slice(0, budget.left);
  budget.left -= text.length;
  return text;
}
