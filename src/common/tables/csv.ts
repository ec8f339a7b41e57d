/**
 * What a value becomes as a cell of a CSV, for `csv()` and `toCsv` alike. The kernel writes the common cases itself, and
 * leaves the rest to this.
 *
 * @see https://www.rfc-editor.org/rfc/rfc4180
 */
import { replaceEach } from '../text/replace.ts';
import type { CsvFormat } from '../wire/records.ts';
import { SLICE_LENGTH, slicesOf } from './slices.ts';

/** What a spreadsheet takes for the start of a formula, in full width too. */
const FORMULA: RegExp = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/;
/** Its repeated group takes stack for each repeat, so it must never meet more than a slice. */
const SIGNED_NUMBER: RegExp = /^\s*[+-](?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d+)?\s*$/;
/** No signed number is longer than this once `abridge` has been over it. */
const LONGEST_ABRIDGED_NUMBER: number = ' -0.0.e+0 '.length;

/** The mark and the header, if the format has them. */
export function csvHead(names: string[], format: CsvFormat): string {
  const header = names.map((name) => csvCell(name, format, names.length === 1)).join(format.delimiter);
  return (format.bom ? '\ufeff' : '') + (format.header ? `${header}\r\n` : '');
}

/** As JavaScript writes it, but for the decimal sign, and with XML Schema's name for infinity. */
export function spellScalar(value: number | bigint | boolean, decimal: string): string {
  const text = String(value).replace('Infinity', 'INF');
  return decimal === '.' ? text : text.replace('.', decimal);
}

/** For a text of about a slice at most. `isAlone` says that the cell is all of its line, which must not be blank. */
export function csvCell(text: string, { delimiter, guards }: CsvFormat, isAlone: boolean): string {
  const safe = guards && isFormula(text) ? `'${text}` : text;
  return needsQuotes(safe, delimiter) || (isAlone && !safe) ? `"${doubleQuotes(safe)}"` : safe;
}

/** The same in slices, for a long text, whose own slices are asked for up to three times. */
export function* longCsvCell(slices: () => Iterable<string>, { delimiter, guards }: CsvFormat): Generator<string> {
  const guard = guards && isFormula(abridge(slices())) ? "'" : '';
  let isQuoted = needsQuotes(guard, delimiter);
  for (const slice of slices()) {
    isQuoted ||= needsQuotes(slice, delimiter);
    if (isQuoted) break;
  }
  yield isQuoted ? `"${guard}` : guard;
  for (const slice of slices()) yield doubleQuotes(slice);
  if (isQuoted) yield '"';
}

export function doubleQuotes(text: string): string {
  return replaceEach(text, /"/g, () => '""');
}

/**
 * The slices of a list as one text. A backslash goes before each character at which a backslash or the separator
 * begins, even a separator that the next one completes: with `||`, the list `a|`, `b` is `a\|||b`.
 */
export function* joinValues(values: string[], separator: string): Generator<string> {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const following = index < values.length - 1 ? separator : '';
    let end = 0;
    for (const slice of value.length > SLICE_LENGTH ? slicesOf(value) : [value]) {
      end += slice.length;
      yield escapeSlice(slice, value.slice(end, end + separator.length) + following, separator);
    }
    yield following;
  }
}

function escapeSlice(slice: string, ahead: string, separator: string): string {
  if (!slice.includes('\\') && !slice.includes(separator[0])) return slice;
  const text = slice + ahead;
  const parts: string[] = [];
  let from = 0;
  for (let at = 0; at < slice.length; at++) {
    if (slice[at] !== '\\' && !text.startsWith(separator, at)) continue;
    parts.push(slice.slice(from, at));
    from = at;
  }
  parts.push(slice.slice(from));
  return parts.join('\\');
}

function isFormula(text: string): boolean {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text);
}

/** A longer delimiter could also be formed where two cells meet, so any part of it counts. */
function needsQuotes(text: string, delimiter: string): boolean {
  return /["\r\n]/.test(text) || [...delimiter].some((part) => text.includes(part));
}

/** A short text that is a formula just if the long one is: `  -1,234,567.89` becomes ` -0.0`. */
function abridge(slices: Iterable<string>): string {
  let text = '';
  for (const slice of slices) {
    text = (text + slice)
      .replace(/\s+/g, ' ')
      .replace(/\d+/g, '0')
      .replace(/0(?:[.,]0)+/g, '0.0');
    if (text.length > LONGEST_ABRIDGED_NUMBER) break;
  }
  return text;
}
