/**
 * What a text becomes as a cell of a CSV. The kernel writes the common cases itself, and leaves the rest to this.
 *
 * @see https://www.rfc-editor.org/rfc/rfc4180
 */
import type { CsvFormat } from '../../../common/wire/records.ts';

/** What a spreadsheet takes for the start of a formula, in full width too. */
const FORMULA: RegExp = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/;
const SIGNED_NUMBER: RegExp = /^\s*[+-](?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d+)?\s*$/;

/** `isAlone` says that the cell is all of its line, which must not be blank. */
export function csvCell(text: string, { delimiter, guards }: CsvFormat, isAlone: boolean): string {
  const safe = guards && FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
  // A longer delimiter could also be formed where two cells meet, so any part of it counts.
  const needsQuotes = /["\r\n]/.test(safe) || [...delimiter].some((part) => safe.includes(part)) || (isAlone && !safe);
  return needsQuotes ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A backslash goes before each character at which a backslash or the separator begins. */
export function joinValues(values: string[], separator: string): string {
  const special = new RegExp(`(?=\\\\|${separator.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')})`, 'g');
  return values.map((value) => value.replace(special, '\\')).join(separator);
}
