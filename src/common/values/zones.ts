/** The zones that a date states, which are fixed offsets, and those of the `zone` option, whose rules come from `Intl`. */
import { DAY, MINUTE } from './day.ts';
import type { ZoneSpellings } from './spelling.ts';

/** Turns the time on a zone's clocks, counted as if it were UTC, into an instant. */
export type Zone = (local: number) => number;

/** Offsets are looked up for this long at a time. No zone changes its clocks twice within it. */
const PERIOD: number = 3 * DAY;
/** Two centuries of periods. */
const MOST_PERIODS = 25_000;

/** The milliseconds by which an offset or an abbreviation is ahead of UTC, or `NaN`. */
export function parseOffset(text: string, { offset, bracketed, abbreviations }: ZoneSpellings): number {
  const zone = text.toUpperCase();
  const [, sign, hour, minute = 0] = offset.exec(zone) ?? [];
  if (sign) return (Number(hour) * 60 + Number(minute)) * (sign === '-' ? -MINUTE : MINUTE);
  const hours = abbreviations[zone] ?? bracketed.exec(zone)?.[1];
  return Number(hours) * 60 * MINUTE;
}

/** Throws a `RangeError` for a name that is neither an offset nor a zone. */
export function createZone(name: string, spellings: ZoneSpellings): Zone {
  const fixed = parseOffset(name, spellings);
  if (!Number.isNaN(fixed)) return (local: number) => local - fixed;
  const offsetAt = cacheOffsets(new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' }));
  return (local: number) => {
    const [before, after] = [offsetAt(local - DAY), offsetAt(local + DAY)];
    // The offset before a change gives the earlier instant of a repeated time, and the later one of a skipped time.
    return local - (offsetAt(local - before) !== before && offsetAt(local - after) === after ? after : before);
  };
}

/** Asks `Intl` about both ends of a period, and if they differ, searches once for the second of the change. */
function cacheOffsets(format: Intl.DateTimeFormat): (time: number) => number {
  const periods = new Map<number, { before: number; change: number; after: number }>();
  const ask = (time: number): number => {
    const [, sign, hour = 0, minute = 0, second = 0] = /(.)(\d\d):(\d\d):?(\d\d)?/.exec(format.format(time)) ?? [];
    return ((Number(hour) * 60 + Number(minute)) * 60 + Number(second)) * (sign === '+' ? 1000 : -1000);
  };
  return (time: number) => {
    const index = Math.floor(time / PERIOD);
    let period = periods.get(index);
    if (!period) {
      let [start, change] = [index * PERIOD, (index + 1) * PERIOD];
      const [before, after] = [ask(start), ask(change)];
      while (before !== after && change - start > 1000) {
        const middle = Math.floor((start + change) / 2000) * 1000;
        if (ask(middle) === before) start = middle;
        else change = middle;
      }
      if (periods.size === MOST_PERIODS) periods.clear();
      period = { before, change, after };
      periods.set(index, period);
    }
    return time < period.change ? period.before : period.after;
  };
}
