/** The `whitespace` option, on strings. XML's whitespace is narrower than `String.prototype.trim`'s. */
import type { Whitespace } from '../model/settings.ts';
import { replaceEach } from './replace.ts';

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function trimStart(text: string): string {
  let start = 0;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}

/** A loop, because a regular expression anchored at the end is quadratic on inner runs of spaces. */
export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function collapseRuns(text: string): string {
  return replaceEach(text, /[ \t\r\n]{2,}|[\t\r\n]/g, () => ' ');
}

/** Applies the option to a whole text. Text that is dropped comes back empty. */
export function applyWhitespace(text: string, whitespace: Whitespace): string {
  if (whitespace === 'drop-blank') return isBlank(text) ? '' : text;
  return applyToPart(text, whitespace, true, true);
}

/**
 * Applies the option to a text of which some parts lie inside `xml:space="preserve"`. Those are the parts at odd indexes.
 * The first and the last part are never preserved, and may be empty.
 */
export function applyWhitespaceAround(parts: readonly string[], whitespace: Whitespace): string {
  const last = parts.length - 1;
  if (last === 0) return applyWhitespace(parts[0], whitespace);
  return parts
    .map((part, index) => (index % 2 ? part : applyToPart(part, whitespace, !index, index === last)))
    .join('');
}

/** Whether the option takes the whitespace off the start of a text. */
export function trimsStart(whitespace: Whitespace): boolean {
  return whitespace === 'trim-start' || trimsEnd(whitespace);
}

/** Whether the option takes the whitespace off the end of a text. */
export function trimsEnd(whitespace: Whitespace): boolean {
  return whitespace === 'trim' || whitespace === 'collapse';
}

function applyToPart(part: string, whitespace: Whitespace, isFirst: boolean, isLast: boolean): string {
  const begun = isFirst && trimsStart(whitespace) ? trimStart(part) : part;
  const trimmed = isLast && trimsEnd(whitespace) ? trimEnd(begun) : begun;
  return whitespace === 'collapse' ? collapseRuns(trimmed) : trimmed;
}

/** Whether `xml:space="preserve"` holds inside an element, given whether it holds around it. */
export function preservesSpace(attributes: Readonly<Record<string, string>>, outside: boolean): boolean {
  const space = attributes['xml:space'];
  return space === 'preserve' || (outside && space !== 'default');
}
