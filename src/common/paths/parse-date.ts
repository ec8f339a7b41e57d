/** Reads dates as documents write them. `Date.parse` will not do: it differs by browser, guesses, and uses local time. */

// Each gives the year, month, day, hour, minute, second, fraction and zone. The zone takes line breaks too, or a match would
// be tried again from each digit of the fraction.
const EXTENDED: RegExp = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(.*)$/is;
const COMPACT: RegExp = /^(\d{4})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?)? ?(.*)$/is;
/** @see https://www.rfc-editor.org/rfc/rfc5322#section-3.3 */
const MAIL: RegExp = /^(?:[a-z]{3},\s*)?(\d\d?)\s+([a-z]{3})\s+(\d\d|\d{4})\s+(\d\d?):(\d\d)(?::(\d\d))?()\s*(\S*)$/i;

const MONTHS: string[] = /* @__PURE__ */ 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MINUTE = 60_000;

/** Milliseconds since 1970, or `NaN`. */
export function parseDate(text: string): number {
  const parts = EXTENDED.exec(text)?.slice(1) ?? COMPACT.exec(text)?.slice(1) ?? mailParts(text);
  if (!parts) return Number.NaN;
  const [year, month, day, hour, minute, second] = parts.map((part) => Number(part ?? 0));
  const milliseconds = Number((parts[6] ?? '').slice(0, 3).padEnd(3, '0'));
  const time = (hour * 60 + minute) * MINUTE + second * 1000 + milliseconds;
  // Unlike `Date.UTC`, this takes the years 0 to 99 as they are.
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = date.getUTCMonth() === month - 1 && minute < 60 && second < 60 && time <= 24 * 60 * MINUTE;
  return exists ? date.getTime() + time - zoneMinutes(parts[7]) * MINUTE : Number.NaN;
}

function mailParts(text: string): string[] | undefined {
  const [, day, month, year, ...time] = MAIL.exec(text) ?? [];
  if (!day) return undefined;
  const century = year.length > 2 ? '' : year < '50' ? '20' : '19';
  return [century + year, String(MONTHS.indexOf(month.toLowerCase()) + 1), day, ...time];
}

/** How far a zone is ahead of UTC, or `NaN`. */
function zoneMinutes(zone: string): number {
  if (/^(?:Z|UTC?|GMT)?$/i.test(zone)) return 0;
  const american = /^[ECMP][SD]T$/i.test(zone) && zone.toUpperCase();
  if (american) return -60 * ('ECMP'.indexOf(american[0]) + (american[1] === 'S' ? 5 : 4));
  // Bank downloads write hours in brackets, as in [-5:EST].
  const hours = /^\[([+-]?\d\d?(?:\.\d+)?)(?::\w+)?]$/.exec(zone);
  if (hours) return Number(hours[1]) * 60;
  const [, sign, hour, minute = 0] = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/.exec(zone) ?? [];
  return (Number(hour) * 60 + Number(minute)) * (sign === '-' ? -1 : 1);
}
