/** What `field.number`, `boolean`, `date` and `day` make of a text, and what they say of one that they cannot read. */
import { shorten } from '../model/errors.ts';
import { applyWhitespace } from '../text/whitespace.ts';
import type { ValueOptions } from './options.ts';
import { parseDate, parseDay } from './parse-date.ts';
import { parseNumber } from './parse-number.ts';

/** `problem` is a sentence without its full stop. */
export type Invalid = { problem: string; advice: string };

/**
 * A date is its milliseconds, and a day is a string. An integer written out past 2^53 is a `bigint`, so that a table can give
 * its very digits.
 */
export type Conversion = number | bigint | boolean | string | null | Invalid;

/** What conversion needs of a plan's field. */
type Converted = { kind: string; name: string; options: ValueOptions };

/** What was expected, and what would read the value. */
type Explanation = [expected: string, remedy: string];

export function isConverted(kind: string): boolean {
  return kind === 'number' || kind === 'boolean' || kind === 'date' || kind === 'day';
}

export function convert({ kind, name, options }: Converted, untrimmed: string): Conversion {
  const text = applyWhitespace(untrimmed, 'trim');
  if (!text) return null;
  let explanation: Explanation;
  if (kind === 'number') {
    const value = parseNumber(text, options);
    if (value !== null && value !== undefined) return value;
    explanation = value === null ? ['a number that a double can hold', ''] : explainNumber(shorten(text), options);
  } else if (kind === 'boolean') {
    if (/^(?:true|1)$/i.test(text) || isAmong(text, options.true)) return true;
    if (/^(?:false|0)$/i.test(text) || isAmong(text, options.false)) return false;
    const words = ['true', 'false', ...(options.true ?? []), ...(options.false ?? [])];
    explanation = [`${words.join(', ')}, 1 or 0`, "Name its words, as in { true: 'yes', false: 'no' }"];
  } else {
    const value = (kind === 'day' ? parseDay : parseDate)(text, options);
    if (value !== undefined) return value;
    explanation = explainDate(text, options);
  }
  const [expected, remedy] = explanation;
  return {
    problem: `Expected ${expected} in the field '${name}', but found '${shorten(text)}'`,
    advice: `${remedy ? `${remedy}, read` : 'Read'} it as text, or give field.${kind} the option { invalid: 'null' }.`,
  };
}

/** What `field.number` makes of a text without options, but a long integer is rounded. `null` if it is no number. */
export function readNumber(untrimmed: string): number | null {
  const text = applyWhitespace(untrimmed, 'trim');
  const value = parseNumber(text, {});
  return value === undefined ? null : Number(value ?? text);
}

export function missingValue(name: string): string {
  return `Expected a value for the required field '${name}', but found none`;
}

/** The length comes first, so that a huge text is not copied. */
function isAmong(text: string, words: string[] = []): boolean {
  return words.some((word) => text.length <= word.length && text.toLowerCase() === word);
}

function explainNumber(text: string, { decimal, unit }: ValueOptions): Explanation {
  const [, before, after] =
    /^[+\u2212-]?([\p{L}\p{Sc}]\D*?)?\s*[+-]?\d(?:[\d.,'\s]*\d)?\s*([^\d\s.,…][^\d…]*)?$/u.exec(text) ?? [];
  const unknown = [before, after].find((each) => each && !unit?.includes(each));
  const remedies = [
    !decimal && /\d[,'\s]\d/.test(text) && "its decimal sign with { decimal: ',' } or { decimal: '.' }",
    unknown && `its unit, if that is one, with { unit: '${unknown}' }`,
  ].filter(Boolean);
  return ['a number', remedies.length > 0 ? `Name ${remedies.join(' and ')}` : ''];
}

function explainDate(text: string, options: ValueOptions): Explanation {
  const expected = options.format ? `a date in the format '${options.format}'` : 'a date such as 2024-03-09T10:30:00Z';
  const day = parseDay(text, options);
  if (day) {
    const remedy = day.length < 10 ? 'Keep a partial date' : 'Name its zone with { format, zone }, take only its day';
    return [expected, `${remedy} with field.day`];
  }
  const digits = /^-?(\d{9,13})(?:\.\d{1,9})?$/.exec(text)?.[1].length;
  if (digits) return [expected, `If it is a Unix time, give { format: '${digits > 10 ? 'unix-ms' : 'unix'}' }`];
  return [expected, options.format ? '' : "Name its spelling with a format, as in { format: 'dd/MM/yyyy' }"];
}
