/** Reads numbers as XML Schema writes them, and with options as people do. */
import { replaceEach } from '../text/replace.ts';
import type { ValueOptions } from './options.ts';

/** @see https://www.w3.org/TR/xmlschema11-2/#double */
const DOUBLE: RegExp = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const INTEGER: RegExp = /^[+-]?(\d+)(?:\.0*)?$/;
/** The whole part of a number in groups, once its decimal sign is a full stop and its group sign a comma. */
const GROUPED: RegExp = /^[+-]?[1-9]\d{0,2},[\d,]*/;
/** The groups are checked by searching for a wrong one, since a repeated group in a pattern takes stack for each repeat. */
const WRONG_GROUP: RegExp = /,(?!\d{3}(?!\d))/;

/** `undefined` for what is not a number, and `null` for one that a double cannot hold. */
export function parseNumber(text: string, { decimal, unit }: ValueOptions): number | bigint | null | undefined {
  // A text that is a number as it stands has no unit, so the shortcuts for short decimals need not know of units.
  const value = parseBareNumber(text, decimal);
  return value === undefined && unit ? parseBareNumber(withoutUnits(text, unit), decimal) : value;
}

function parseBareNumber(text: string, decimal: string | undefined): number | bigint | null | undefined {
  const normal = decimal ? normaliseSigns(text, decimal) : text;
  return DOUBLE.test(normal) ? heldValue(normal, Number(normal.replace('INF', 'Infinity'))) : undefined;
}

/** Takes a unit off either end, or both, as in `$5 USD`. A sign may stand before the first, as in `-$5`. */
function withoutUnits(text: string, units: string[]): string {
  const sign = /^[+\u2212-]?/.exec(text)?.[0] ?? '';
  const before = units.find((unit) => text.startsWith(unit, sign.length)) ?? '';
  const after = units.find((unit) => text.endsWith(unit)) ?? '';
  const rest = text.slice(sign.length + before.length, text.length - after.length);
  // In `Rs.50` and Peru's `S/.50`, the full stop more likely ends the unit than begins a fraction.
  if (rest[0] === '.' && /[\p{L}/]$/u.test(before)) return '';
  return sign + (before ? rest.trim() : rest.trimEnd());
}

/** Rewrites a number as people write it. Whatever is wrong with its groups leaves a comma, which no double has. */
function normaliseSigns(text: string, decimal: string): string {
  const normal = replaceEach(text, /[.,'\u2019\p{Zs}]/gu, (sign) => (sign === decimal ? '.' : ',')).replace(
    '\u2212',
    '-',
  );
  const whole = GROUPED.exec(normal)?.[0];
  return whole && !WRONG_GROUP.test(whole) ? replaceEach(whole, /,/g, () => '') + normal.slice(whole.length) : normal;
}

/** `null` if a double cannot hold the number. Fractions are always rounded, but an id that loses a digit is another id. */
function heldValue(text: string, value: number): number | bigint | null {
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return text.endsWith('INF') ? value : null;
  const digits = magnitude > Number.MAX_SAFE_INTEGER && INTEGER.exec(text)?.[1];
  if (!digits) return value;
  return BigInt(digits) === BigInt(magnitude) ? BigInt(value) : null;
}
