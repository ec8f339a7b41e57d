/** The `whitespace` option, on strings. XML's whitespace is narrower than `String.prototype.trim`'s. */
import type { Whitespace } from '../model/settings.ts';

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
  return text.replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ');
}

/** Applies the option to a whole text. Text that is dropped comes back empty. */
export function applyWhitespace(text: string, whitespace: Whitespace): string {
  if (whitespace === 'keep') return text;
  if (whitespace === 'drop-blank') return isBlank(text) ? '' : text;
  if (whitespace === 'trim-start') return trimStart(text);
  const trimmed = trimEnd(trimStart(text));
  return whitespace === 'trim' ? trimmed : collapseRuns(trimmed);
}

/** Whether `xml:space="preserve"` holds inside an element, given whether it holds around it. */
export function preservesSpace(attributes: Readonly<Record<string, string>>, outside: boolean): boolean {
  const space = attributes['xml:space'];
  return space === 'preserve' || (outside && space !== 'default');
}
