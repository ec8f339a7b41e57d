/** What `field.number`, `field.boolean` and `field.date` make of a text. */
import { shorten } from '../model/errors.ts';
import { replaceEach } from '../text/replace.ts';
import { applyWhitespace } from '../text/whitespace.ts';
import { parseDate } from './parse-date.ts';
import type { Field } from './plan.ts';

/** `problem` is a sentence without its full stop. */
export type Invalid = { problem: string; advice: string };

/** A date is its milliseconds. An integer written out past 2^53 is a `bigint`, so that a table can give its very digits. */
export type Conversion = number | bigint | boolean | null | Invalid;

/** @see https://www.w3.org/TR/xmlschema11-2/#double */
const DOUBLE: RegExp = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const INTEGER: RegExp = /^[+-]?(\d+)(?:\.0*)?$/;
/** The whole part of a number in groups, once its decimal sign is a full stop and its group sign a comma. */
const GROUPED: RegExp = /^[+-]?[1-9]\d{0,2},[\d,]*/;
/** The groups are checked by searching for a wrong one, since a repeated group in a pattern takes stack for each repeat. */
const WRONG_GROUP: RegExp = /,(?!\d{3}(?!\d))/;

export function convert({ kind, name, decimal }: Field, untrimmed: string): Conversion {
  const text = applyWhitespace(untrimmed, 'trim');
  if (!text) return null;
  let expected = 'a number';
  let advice = 'Read it as text';
  if (kind === 'boolean') {
    if (/^(?:true|1)$/i.test(text)) return true;
    if (/^(?:false|0)$/i.test(text)) return false;
    expected = 'true, false, 1 or 0';
  } else if (kind === 'date') {
    const time = parseDate(text);
    if (!Number.isNaN(time)) return time;
    expected = 'a date such as 2024-03-09T10:30:00Z';
  } else {
    const plain = decimal ? toPlainNumber(text, decimal) : text;
    if (DOUBLE.test(plain)) {
      const value = Number(plain.replace('INF', 'Infinity'));
      const held = heldValue(plain, value);
      if (held !== null) return held;
      expected = 'a number that a double can hold';
    } else if (!decimal && /\d[,'\s]\d/.test(text)) {
      advice = "Name its decimal sign with { decimal: ',' } or { decimal: '.' }, read it as text";
    }
  }
  return {
    problem: `Expected ${expected} in the field '${name}', but found '${shorten(text)}'`,
    advice: `${advice}, or give field.${kind} the option { invalid: 'null' }.`,
  };
}

/** What `field.number` makes of a text without options, but a long integer is rounded. `null` if it is no number. */
export function readNumber(untrimmed: string): number | null {
  const text = applyWhitespace(untrimmed, 'trim');
  return DOUBLE.test(text) ? Number(text.replace('INF', 'Infinity')) : null;
}

export function missingValue(name: string): string {
  return `Expected a value for the required field '${name}', but found none`;
}

/** Rewrites a number as people write it. Whatever is wrong with its groups leaves a comma, which no double has. */
function toPlainNumber(text: string, decimal: string): string {
  const plain = replaceEach(text, /[.,'\u2019\p{Zs}]/gu, (sign) => (sign === decimal ? '.' : ',')).replace(
    '\u2212',
    '-',
  );
  const whole = GROUPED.exec(plain)?.[0];
  return whole && !WRONG_GROUP.test(whole) ? replaceEach(whole, /,/g, () => '') + plain.slice(whole.length) : plain;
}

/** `null` if a double cannot hold the number. Fractions are always rounded, but an id that loses a digit is another id. */
function heldValue(text: string, value: number): number | bigint | null {
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return text.endsWith('INF') ? value : null;
  const digits = magnitude > Number.MAX_SAFE_INTEGER && INTEGER.exec(text)?.[1];
  if (!digits) return value;
  return BigInt(digits) === BigInt(magnitude) ? BigInt(value) : null;
}
