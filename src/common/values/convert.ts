/** What `field.number`, `boolean`, `date` and `day` make of a text, and what they say of one that they cannot read. */
import { shorten } from '../model/errors.ts';
import { applyWhitespace } from '../text/whitespace.ts';
import type { Explanation, ValueOptions } from './options.ts';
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

export function isConverted(kind: string): boolean {
  return kind === 'number' || kind === 'boolean' || kind === 'date' || kind === 'day';
}

export function convert({ kind, name, options }: Converted, untrimmed: string): Conversion {
  const text = applyWhitespace(untrimmed, 'trim');
  if (!text) return null;
  const value =
    kind === 'number'
      ? parseNumber(text, options)
      : kind === 'boolean'
        ? parseBoolean(text, options)
        : (kind === 'day' ? parseDay : parseDate)(text, options);
  // For a number, `null` says that a double cannot hold it.
  if (value !== undefined && (value !== null || kind !== 'number')) return value;
  const short = shorten(text);
  const explanation = value === null ? options.tooLarge : options.explanations?.find(([each]) => each.test(short));
  const [pattern, expected, advice] = explanation as Explanation;
  return {
    problem: `Expected ${expected} in the field '${name}', but found '${short}'`,
    advice: short.replace(pattern, advice),
  };
}

/** What `field.number` makes of a text without options, but a long integer is rounded. `null` if it is no number. */
export function readNumber(untrimmed: string): number | null {
  if (/^\d+(?:\.\d+)?$/.test(untrimmed)) return Number(untrimmed);
  const text = applyWhitespace(untrimmed, 'trim');
  const value = parseNumber(text, {});
  return value === undefined ? null : Number(value ?? text);
}

export function missingValue(name: string): string {
  return `Expected a value for the required field '${name}', but found none`;
}

function parseBoolean(text: string, options: ValueOptions): boolean | undefined {
  // The length comes first, so that a huge text is not copied.
  const isAmong = (words: string[] = []): boolean =>
    words.some((word) => text.length <= word.length && text.toLowerCase() === word);
  if (/^(?:true|1)$/i.test(text) || isAmong(options.true)) return true;
  return /^(?:false|0)$/i.test(text) || isAmong(options.false) ? false : undefined;
}
