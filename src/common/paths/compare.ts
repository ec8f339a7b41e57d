/**
 * XPath's comparisons, except that a text is read as a number in the way of `field.number`.
 *
 * @see https://www.w3.org/TR/xpath-10/#booleans
 */
import { readNumber } from '../values/convert.ts';
import type { Comparison } from './plan.ts';

/** An array is the texts of a path's matches. */
export type Value = string | number | boolean | string[];

/** `asText` orders strings as text, where XPath would make numbers of them. */
export function compare(operator: Comparison, left: Value, right: Value, asText: boolean): boolean {
  if (Array.isArray(left)) {
    const others = Array.isArray(right) ? decisive(operator, left, right) : right;
    return left.some((text) => compare(operator, text, others, asText));
  }
  if (Array.isArray(right)) return right.some((text) => compare(operator, left, text, asText));
  if (operator === '=' || operator === '!=') {
    const isEqual =
      typeof left === typeof right
        ? left === right
        : typeof left === 'boolean' || typeof right === 'boolean'
          ? !left === !right
          : toNumber(left) === toNumber(right);
    return isEqual === (operator === '=');
  }
  const one = asText ? left : toNumber(left);
  const other = asText ? right : toNumber(right);
  return operator === '<'
    ? one < other
    : operator === '>'
      ? one > other
      : operator === '<='
        ? one <= other
        : one >= other;
}

function toNumber(value: Value): number {
  return typeof value === 'string' ? (readNumber(value) ?? Number.NaN) : Number(value);
}

/** At most two of the right side's texts that give the same answer as all, so that two paths compare in linear time. */
function decisive(operator: Comparison, left: string[], right: string[]): string[] {
  if (operator === '!=') return [...new Set(right)].slice(0, 2);
  if (operator === '=') {
    const texts = new Set(left);
    return right.filter((text) => texts.has(text)).slice(0, 1);
  }
  let extreme: string[] = [];
  for (const text of right) {
    if (compare(operator, extreme[0] ?? (operator[0] === '<' ? -Infinity : Infinity), text, false)) extreme = [text];
  }
  return extreme;
}
