/** Decides whether all of a column's texts are days or dates, and in which format. */
import type { ValueOptions } from '../../../common/values/options.ts';
import { parseDate, parseDay } from '../../../common/values/parse-date.ts';
import { toValueOptions } from '../../options/value-options.ts';
import type { DayOptions } from '../../records/field.ts';

/** One way to read the column that no value has ruled out. Without a `format`, it is the default spellings. */
type Reading = { format: string | undefined; options: ValueOptions };

// What some value has shown.
/** A whole day in a likely year. `1987`, `2011-12` and `2024.1.2` are dates only beside one. */
const IS_CLEAR = 1;
const HAS_TIME = 2;
/** It is partial, or has an unknown zone. */
const IS_NO_INSTANT = 4;
/** `20240309` is clear among its like, but beside `1500` it is a number. */
const IS_DIGITS = 8;

/** ISO dates that are sure to be valid. The full reading takes ten times as long, so it gets only the rest. */
const USUAL_DATE: RegExp =
  /^(?:19|20)\d\d(?:-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|-(?:0[13-9]|1[0-2])-(?:29|30)|-(?:0[13578]|1[02])-31)(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?|(?!-))(?:Z| ?[+-](?:0\d|1[0-4]):?[0-5]\d)?)?$/;
const USUAL_COMPACT_DATE: RegExp =
  /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|1\d|2[0-8])(?:(?:[01]\d|2[0-3])[0-5]\d[0-5]\d(?: ?[+-](?:0\d|1[0-3])[03]0)?)?$/;
const TIME: RegExp = /[T\s,:]\d\d?:\d\d|\d\s*[ap]\.?m\b|^\d{8}T?\d{4}/i;
/** A `Date` would lose these digits. */
const BELOW_MILLISECONDS: RegExp = /(?::\d\d|\d{6})[.,]\d{3}0*[1-9]/;
/** Each ends in what the fields would take for an offset, and so drop or shift the time by. */
const MAY_HAVE_NO_OFFSET: readonly RegExp[] = [
  // A day and a serial number or a time: `20240309-0001`, `2024-03-09-10:30`. XML Schema writes `2024-03-09-05:00`.
  /^(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d{8})(?:-(?!\d\d:00|0[239]:30)|\s*[+-]\d\d?$)/,
  // A time stamp and a serial number: `20240309103000-01`.
  /^\d{12,14}-(?!\d\d:?[03]0)/,
  // From one time to another: `2024-03-09 10:00-12:00`.
  /\s\d\d?:\d\d(?:\s*[ap]\.?m\.?)?-/i,
];
const YEAR_LAST: RegExp =
  /^\d\d?([./-] ?)\d\d?\1\d{4}(?:(,? +|T)\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]\.?m\.?)?( ?(?:[a-z]+|[a-z]*[+-][\d:]+))?)?$/i;

export class DateEvidence {
  /** `null` before the first value, which decides what is tried. */
  private readings: Reading[] | null = null;
  private shown: number = 0;

  /** Returns whether the column may still be one of dates. */
  add(text: string): boolean {
    if (this.readings?.length === 1 && !this.readings[0].format && this.addUsual(text)) return true;
    if (MAY_HAVE_NO_OFFSET.some((pattern) => pattern.test(text))) return false;
    this.readings ??= formatsFor(text).map((format) => ({ format, options: toValueOptions('day', { format }) }));
    this.readings = this.readings.filter(({ options }) => this.read(text, options));
    return this.readings.length > 0;
  }

  merge({ readings, shown }: DateEvidence): void {
    this.shown |= shown;
    if (!readings) return;
    this.readings = (this.readings ?? readings).filter(({ format }) => readings.some((each) => each.format === format));
  }

  /** `null` if there is doubt, as there is while both the day and the month may come first. */
  get verdict(): { type: 'date' | 'day'; options: DayOptions } | null {
    const { readings, shown } = this;
    const isClear = shown & IS_CLEAR || (shown & (IS_DIGITS | IS_NO_INSTANT)) === IS_DIGITS;
    if (readings?.length !== 1 || !isClear || (shown & HAS_TIME && shown & IS_NO_INSTANT)) return null;
    const [{ format }] = readings;
    return { type: shown & HAS_TIME ? 'date' : 'day', options: format ? { format } : {} };
  }

  private addUsual(text: string): boolean {
    if (USUAL_DATE.test(text)) this.shown |= IS_CLEAR;
    else if (USUAL_COMPACT_DATE.test(text)) this.shown |= IS_DIGITS;
    else if (/^[1-9]\d{3}$/.test(text)) this.shown |= IS_NO_INSTANT;
    else return false;
    if (text.length > 'yyyy-MM-dd'.length) this.shown |= HAS_TIME;
    return true;
  }

  private read(text: string, options: ValueOptions): boolean {
    const hasTime = TIME.test(text);
    const day = parseDay(text, options);
    if (day === undefined || (hasTime && BELOW_MILLISECONDS.test(text))) return false;
    // A date of zeros stands for none. A lone 0 is a number.
    if (day === null) return text.length >= 'yyyyMMdd'.length;
    const isBare = /^\d+$/.test(text);
    if (isBare && text.length > 'yyyy'.length && !(/^(?:19|20)/.test(day) && day.length === 10)) return false;
    const mayBeVersion = /^\d{4}\.(?:\d\.\d+|\d+\.\d)$|^\d\d?\.\d\d?\.1[0-6]\d\d$/.test(text);
    if (/^(?:1\d|2[01])\d\d-..-/.test(day) && !mayBeVersion) this.shown |= isBare ? IS_DIGITS : IS_CLEAR;
    if (hasTime) this.shown |= HAS_TIME;
    if (hasTime ? parseDate(text, options) === undefined : day.length < 10) this.shown |= IS_NO_INSTANT;
    return true;
  }
}

/** For a date with the year last, the day first and the month first. For any other, the default spellings. */
function formatsFor(text: string): (string | undefined)[] {
  const [, separator, beforeTime, seconds, fraction, half, zone] = YEAR_LAST.exec(text) ?? [];
  if (!separator) return [undefined];
  const spaced = (part: string | undefined, letter: string): string => (part ? part.replace(/\S.*/, letter) : '');
  const clock = `${half ? 'h' : 'H'}:mm${seconds ? ':ss' : ''}${fraction ? '.SSS' : ''}`;
  const time = beforeTime ? beforeTime.replace(/T/i, "'T'") + clock + spaced(half, 'a') + spaced(zone, 'X') : '';
  return [`d${separator}M`, `M${separator}d`].map((start) => `${start}${separator}yyyy${time}`);
}
