/** Calendar days, which are texts: `yyyy-MM-dd`, or `yyyy-MM` or `yyyy` for a partial one. */

export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** The milliseconds of a day's midnight in UTC, or `NaN` if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  // Unlike `Date.UTC`, this takes the years 0 to 99 as they are.
  const date = new Date(0);
  const time = date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 ? time : Number.NaN;
}

/** A month or a day of 0 is one that is not known. `null` if the calendar has no such day. */
export function toDay(year: number, month: number, day: number): string | null {
  const exists = !Number.isNaN(startOfDay(year, day ? month : month || 1, day || 1));
  return exists ? unpackDay(year * 10_000 + month * 100 + day) : null;
}

/** Whether a text is `yyyy`, `yyyy-MM` or `yyyy-MM-dd`, and is in the calendar. */
export function isDay(text: string): boolean {
  const [, year, month = 0, day = 0] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text) ?? [];
  return toDay(Number(year), Number(month), Number(day)) === text;
}

/** The number `yyyyMMdd`, in which a day crosses the thread, since the kernel's calls back can add no string to a batch. */
export function packDay(day: string): number {
  return Number(day.slice(0, 4)) * 10_000 + Number(day.slice(5, 7)) * 100 + Number(day.slice(8));
}

export function unpackDay(packed: number): string {
  const digits = String(packed).padStart(8, '0');
  const day = `${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;
  return packed % 100 ? day : day.slice(0, packed % 10_000 ? 7 : 4);
}
