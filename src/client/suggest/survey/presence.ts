/** Counts, for each level above something, how many elements there hold it. That is `filled`, whichever level is the record. */
import { DEEPEST_COLUMN } from './bounds.ts';

/** An open element. Elements are numbered from 1 as they start, and 0 stands above the roots. */
export type Opened = { serial: number; parent: Opened | null };

export class Presence {
  /** The element of the latest sighting. An open element with a higher number has had none yet. */
  private latest: number = 0;
  /** At `n`, the sightings that were the first for `n` open elements, counted from the innermost. */
  private byReach: number[] = [];

  get count(): number {
    return this.holders(0);
  }

  /** Whether one parent had it in two children. */
  get repeats(): boolean {
    return this.count > Math.max(this.holders(1), 1);
  }

  /** Whether one element had it twice, as it can an attribute under two prefixes. */
  get isDoubled(): boolean {
    return this.byReach[0] > 0;
  }

  note(element: Opened): void {
    const { latest, byReach } = this;
    let reach = 0;
    for (let open = element; open.serial > latest && reach <= DEEPEST_COLUMN; open = open.parent as Opened) reach++;
    while (byReach.length <= reach) byReach.push(0);
    byReach[reach]++;
    this.latest = element.serial;
  }

  /** How many elements hold it, of those that lie so many levels above its own. */
  holders(levels: number): number {
    let sum = 0;
    for (let reach = levels + 1; reach < this.byReach.length; reach++) sum += this.byReach[reach];
    return sum;
  }

  copy(): Presence {
    return Object.assign(new Presence(), { latest: this.latest, byReach: [...this.byReach] });
  }
}
