/** Sums up one column's cells as they go by, in bounded memory. */
import { type Cell, trimValue } from './cell.ts';

type Value = string | number | boolean;

/** How many different values are counted at one time. */
const MOST_VALUES: number = 5000;
const LONGEST_VALUE: number = 200;
/** A double holds this many decimal digits exactly. */
const DIGITS: number = 15;

export class Tally {
  rows: number = 0;
  /** The rows that have a value. */
  filled: number = 0;
  least: Value | null = null;
  most: Value | null = null;
  /** Whether some counts are too low, and some values missing, because there were too many to keep. */
  isPruned: boolean = false;
  /** The values that are too long to be kept for comparing. */
  longValues: number = 0;
  readonly counts: Map<Value, number> = new Map();
  private total: number = 0;
  /** What rounding has taken from `total`, as in Neumaier's summation. */
  private lost: number = 0;
  private magnitude: number = 0;
  private decimals: number = 0;

  add(cell: Cell): void {
    this.rows++;
    if (this.addCell(cell)) this.filled++;
  }

  commonest(count: number): [Value, number][] {
    return [...this.counts].sort((a, b) => b[1] - a[1]).slice(0, count);
  }

  /** Rounded to as many decimals as any value has, which removes the noise of binary fractions. */
  get sum(): { value: number; isExact: boolean } {
    if (!Number.isFinite(this.total)) return { value: this.total, isExact: true };
    const sum = this.total + this.lost;
    const isExact = this.decimals <= DIGITS && this.magnitude * 10 ** this.decimals < 10 ** DIGITS;
    return { value: Number(isExact ? sum.toFixed(this.decimals) : sum.toPrecision(DIGITS - 3)) + 0, isExact };
  }

  /** Returns whether it has a value. */
  private addCell(cell: Cell): boolean {
    if (Array.isArray(cell)) return cell.reduce((any: boolean, item) => this.addCell(item) || any, false);
    if (cell === null) return false;
    const value = typeof cell === 'string' ? trimValue(cell) : (cell as Value);
    if (value === '') return false;
    if (typeof value === 'string' && value.length > LONGEST_VALUE) this.longValues++;
    else this.addValue(value);
    return true;
  }

  private addValue(value: Value): void {
    if (typeof value === 'number') {
      if (Number.isNaN(value)) return;
      this.addNumber(value);
    }
    if (this.least === null || value < this.least) this.least = value;
    if (this.most === null || value > this.most) this.most = value;
    const count = this.counts.get(value);
    if (count !== undefined) this.counts.set(value, count + 1);
    // A copy, since a part of a longer string can keep all of that in memory.
    else if (this.counts.size < MOST_VALUES)
      this.counts.set(typeof value === 'string' ? ` ${value}`.slice(1) : value, 1);
    else this.prune();
  }

  private addNumber(value: number): void {
    const total = this.total + value;
    this.lost += Math.abs(this.total) >= Math.abs(value) ? this.total - total + value : value - total + this.total;
    this.total = total;
    this.magnitude += Math.abs(value);
    while (this.decimals <= DIGITS && Math.round(value * 10 ** this.decimals) / 10 ** this.decimals !== value) {
      this.decimals++;
    }
  }

  /** As Misra and Gries do it: every count loses one. So a common value stays, however late it first comes. */
  private prune(): void {
    this.isPruned = true;
    for (const [value, count] of this.counts) {
      if (count > 1) this.counts.set(value, count - 1);
      else this.counts.delete(value);
    }
  }
}
