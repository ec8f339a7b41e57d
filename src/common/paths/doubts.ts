/**
 * Notices comparisons that probably missed their aim, such as `120,50 > 100` or `"OPS " = "OPS"`. Their outcome stands,
 * and the parse ends with a warning. A doubt travels outward from its comparison, through the tests and paths that
 * read it, and is forgotten wherever something else decides the outcome.
 */
import { applyWhitespace } from '../text/whitespace.ts';
import { readNumber } from '../values/convert.ts';
import type { Value } from './compare.ts';
import type { Comparison } from './plan.ts';

export type Reason = 'not-a-number' | 'number-as-text' | 'date-as-text' | 'precision' | 'whitespace';

/** A year, with as much of the rest as it has. Only such dates sort in time order as text. */
const ISO_DATE: RegExp = /^\d{4}(?:$|-\d\d(?:$|-\d\d(?!\d)|[Z+]))/;

type DoubtFinder = (text: string) => Reason | null;

/**
 * Gives the function that says what is doubtful about a text of the document on the left side of this comparison, or
 * `null` if nothing can be. `isLiteral` is false if the right side comes from the document too.
 */
export function doubtFinder(
  operator: Comparison,
  right: Value,
  isLiteral: boolean,
  passed: boolean,
): DoubtFinder | null {
  const isOrder = operator !== '=' && operator !== '!=';
  if (typeof right === 'boolean') return null;
  if (typeof right === 'number') return passed === (operator === '!=') ? doubtNumber : null;
  if (isOrder && isLiteral) {
    return (text: string): Reason | null => doubtTextOrder(trim(text), right as string, operator === '<=', passed);
  }
  if (passed || operator === '!=') return null;
  const others = typeof right === 'string' ? [right] : right;
  if (isOrder) return others.some(trim) ? doubtNumber : null;
  let wanted: Set<string> | undefined;
  return (text: string): Reason | null => {
    const trimmed = trim(text);
    if (trimmed.length === text.length) return null;
    wanted ??= new Set(isLiteral ? others : others.map(trim));
    return wanted.has(trimmed) ? 'whitespace' : null;
  };
}

export function isIsoDate(text: string): boolean {
  return ISO_DATE.test(text);
}

function doubtNumber(text: string): Reason | null {
  return readNumber(text) === null && trim(text) ? 'not-a-number' : null;
}

/** A blank value is doubtful only if it passes, as it does any `<`. */
function doubtTextOrder(text: string, literal: string, isUpTo: boolean, passed: boolean): Reason | null {
  if (!text && !passed) return null;
  const isDate = isIsoDate(text);
  if (isIsoDate(literal)) {
    if (!isDate) return 'date-as-text';
    return isUpTo && !passed && text.startsWith(literal) ? 'precision' : null;
  }
  return readNumber(text) !== null ? 'number-as-text' : isDate ? 'date-as-text' : null;
}

function trim(text: string): string {
  return applyWhitespace(text, 'trim');
}
