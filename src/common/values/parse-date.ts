/** Reads dates as documents write them. `Date.parse` will not do: it differs by browser, guesses, and uses local time. */
import { DAY, MINUTE, startOfDay, toDay } from './day.ts';
import type { ValueOptions } from './options.ts';
import { isUnixFormat, monthOf, type ZoneSpellings } from './spelling.ts';
import { createZone, parseOffset, type Zone } from './zones.ts';

/** No pattern sees a longer text, so none can take long. */
const LONGEST_DATE = 256;

/** A date as it is written. A month or a day that it lacks is 0. */
type Written = {
  year: number;
  month: number;
  day: number;
  /** In milliseconds, as is the offset. That is `null` if the date states no zone, and `NaN` for an unknown one. */
  time: number;
  offset: number | null;
};

const ZEROS: RegExp = /^0[0\s./:TZ-]*$/;

const zones: WeakMap<ValueOptions, Zone> = /* @__PURE__ */ new WeakMap();

/** Milliseconds since 1970, `null` for a date of only zeros, and `undefined` for what is not a date. */
export function parseDate(text: string, options: ValueOptions): number | null | undefined {
  const date = read(text, options);
  if (!date) return date;
  const { year, month, day, time, offset } = date;
  const local = startOfDay(year, month, day) + time;
  if (Number.isNaN(local + (offset ?? 0))) return undefined;
  return offset === null ? inZone(local, options) : local - offset;
}

/** The day as it is written, with `null` and `undefined` as for `parseDate`. */
export function parseDay(text: string, options: ValueOptions): string | null | undefined {
  const date = read(text, options);
  return date && (toDay(date.year, date.month, date.day) ?? undefined);
}

function read(text: string, options: ValueOptions): Written | null | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  if (isUnixFormat(options.format)) return readUnixTime(text, options.format === 'unix' ? 3 : 0);
  if (ZEROS.test(text)) return null;
  for (const { pattern, groups } of options.spellings ?? []) {
    const match = pattern.exec(text);
    if (!match) continue;
    const date = readParts(
      groups.map((group) => (group && match[group]) || ''),
      options.zoneSpellings as ZoneSpellings,
    );
    if (!date || date.year + date.month + date.day) return date;
    return date.time ? undefined : null;
  }
  return undefined;
}

function inZone(local: number, options: ValueOptions): number {
  if (options.zone && !zones.has(options))
    zones.set(options, createZone(options.zone, options.zoneSpellings as ZoneSpellings));
  return zones.get(options)?.(local) ?? local;
}

function readParts(
  [year, month, day, hour, minute, second, fraction, half, zone]: string[],
  spellings: ZoneSpellings,
): Written | undefined {
  let hours = Number(hour);
  if (half) hours = hours < 1 || hours > 12 ? Number.NaN : (hours % 12) + (/p/i.test(half) ? 12 : 0);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  const time = (hours * 60 + Number(minute)) * MINUTE + Number(second) * 1000 + milliseconds;
  const offset = zone ? parseOffset(spellings.annotated.exec(zone)?.[1] ?? zone, spellings) : null;
  // A zone that is not known here, such as IST, leaves the day clear, though not the instant.
  const hasStrayText = Number.isNaN(offset) && !(hour && spellings.unknown.test(zone));
  if (hasStrayText || !(time <= DAY) || minute > '59' || second > '59') return undefined;
  const century = year.length > 2 ? 0 : year < '50' ? 2000 : 1900;
  return { year: century + Number(year), month: monthOf(month), day: Number(day), time, offset };
}

/** A year past 9999 is refused, since it means that milliseconds were taken for seconds. */
function readUnixTime(text: string, exponent: number): Written | undefined {
  // Moving the point in the text is exact, and multiplying is not.
  const date = new Date(/^[+-]?\d+(?:\.\d+)?$/.test(text) ? Math.floor(Number(`${text}e${exponent}`)) : Number.NaN);
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) return undefined;
  const time = ((date.getTime() % DAY) + DAY) % DAY;
  return { year, month: date.getUTCMonth() + 1, day: date.getUTCDate(), time, offset: 0 };
}
