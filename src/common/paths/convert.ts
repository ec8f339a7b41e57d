/** What `field.number` and `field.boolean` make of a text. */
import { shorten } from '../model/errors.ts';
import { applyWhitespace } from '../text/whitespace.ts';
import type { PlannedField } from './plan.ts';

/** `problem` is a sentence without its full stop. */
export type Conversion = number | boolean | null | { problem: string; advice: string };

/** @see https://www.w3.org/TR/xmlschema11-2/#double */
const DOUBLE: RegExp = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const INTEGER: RegExp = /^[+-]?(\d+)(?:\.0*)?$/;

export function convert({ kind, name }: PlannedField, untrimmed: string): Conversion {
  const text = applyWhitespace(untrimmed, 'trim');
  if (!text) return null;
  let expected: string;
  if (kind === 'boolean') {
    if (/^(?:true|1)$/i.test(text)) return true;
    if (/^(?:false|0)$/i.test(text)) return false;
    expected = 'true, false, 1 or 0';
  } else if (DOUBLE.test(text)) {
    const value = Number(text.replace('INF', 'Infinity'));
    if (isHeld(text, value)) return value;
    expected = 'a number that a double can hold';
  } else {
    expected = 'a number';
  }
  return {
    problem: `Expected ${expected} in the field '${name}', but found '${shorten(text)}'`,
    advice: `Read it as text, or give field.${kind} the option { invalid: 'null' }.`,
  };
}

/** Fractions are always rounded, but an id that loses a digit is another id. */
function isHeld(text: string, value: number): boolean {
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return text.endsWith('INF');
  const digits = magnitude > Number.MAX_SAFE_INTEGER && INTEGER.exec(text)?.[1];
  return !digits || BigInt(digits) === BigInt(magnitude);
}
