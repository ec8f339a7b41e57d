/**
 * Compiles the `format` option of a date to a spelling.
 *
 * @see https://www.unicode.org/reports/tr35/tr35-dates.html#Date_Field_Symbol_Table
 */
import { createSpelling, MONTH_NAME, type Spelling } from '../../common/values/spelling.ts';
import { escapeRegExp } from './escape-regexp.ts';

/** A quoted text, a run of one letter, or any other character. */
const TOKEN: RegExp = /'((?:[^']|'')+)'(?!')|''|([a-zA-Z])\2*|./gs;

/** The spelling of a pattern, or what a pattern should have that this one lacks. */
export function compileFormat(format: string, needsDay = false): Spelling | string {
  let source = '';
  let letters = '';
  // Has a 1 for a number of fixed width, a 2 for one of varying width, and a space for what sets numbers apart.
  let widths = ' ';
  for (const [token, quoted, letter] of format.matchAll(TOKEN)) {
    if (token === "'") return 'its quotes in pairs';
    const group = letter ? groupFor(token, widths.endsWith(' ')) : (quoted ?? token).replaceAll("''", "'");
    if (!group) return 'only yyyy MM M MMM dd d HH H hh h a mm ss SSS X, and other letters in single quotes';
    source += letter ? group : escapeRegExp(group);
    letters += letter ?? '';
    widths += /^\(\\d{\d}|^\d+$/.test(group) ? '1' : group.startsWith('(\\d') ? '2' : ' ';
  }
  const has = (letter: string): boolean => letters.includes(letter);
  if (has('h') !== has('a')) return 'both h and a, or neither';
  letters = letters.replace('h', 'H');
  if (/(.).*\1|h/.test(letters)) return 'each part only once';
  if (!has('y') || [...'MdHmsS'].some((letter, index) => has(letter) && !has('yMdHms'[index])))
    return 'a year, and no part without the larger ones (MM is the month, and mm the minute)';
  if (needsDay && !has('d')) return 'a day (field.day reads partial dates)';
  // With `dMyyyy`, 1112024 would be both 1 November and 11 January.
  if (/21*2/.test(widths)) return 'a separator between numbers of varying width';
  // Any whitespace will do for a space, since `Intl` writes a narrow one before AM, and others pad with spaces.
  return createSpelling(source.trim().replace(/\s+/g, '\\s+'), letters);
}

function groupFor(token: string, isSetApart: boolean): string | undefined {
  if (/^([MdHhms])\1$/.test(token)) return '(\\d{2})';
  if (/^[MdHh]$/.test(token)) return '(\\d{1,2})';
  if (token === 'yyyy') return '(\\d{4})';
  if (token === 'SSS') return isSetApart ? '(\\d+)' : '(\\d{3})';
  if (token === 'MMM') return MONTH_NAME;
  if (token === 'a') return '([ap])\\.?m\\.?';
  return token === 'X' ? '([a-z]*[+-]\\d\\d?(?::?\\d\\d)?|[a-z]+)' : undefined;
}
