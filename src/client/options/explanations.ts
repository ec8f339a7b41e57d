/** What a field says of a value that it cannot convert: what it expected, and which option would read the value. */
import type { Explanation, ValueOptions } from '../../common/values/options.ts';
import { escapeRegExp } from './escape-regexp.ts';

const ANYTHING: RegExp = /^.*$/s;

export function explainNumbers({ decimal, unit: units = [] }: ValueOptions): Explanation[] {
  const number = "[+-]?\\d(?:[\\d.,'\\s]*\\d)?";
  const isNew = units.map((each) => `(?!${escapeRegExp(each)}(?![\\p{L}\\p{Sc}]))`).join('');
  const before = `[+\u2212-]?${isNew}([\\p{L}\\p{Sc}]\\D*?)\\s*${number}\\D*`;
  const unit = `(?:${before}|\\D*${number}\\s*${isNew}([^\\d\\s.,…][^\\d…]*))$`;
  const grouped = "(?=.*\\d[,'\\s]\\d)";
  const nameUnit = "its unit, if that is one, with { unit: '$1$2' }";
  const nameSign = "its decimal sign with { decimal: ',' } or { decimal: '.' }";
  const explain = (source: string, remedy: string): Explanation => [
    new RegExp(`^${source}`, 'su'),
    'a number',
    advise('number', `Name ${remedy}`),
  ];
  return [
    ...(decimal ? [] : [explain(grouped + unit, `${nameSign} and ${nameUnit}`), explain(`${grouped}.*`, nameSign)]),
    explain(unit, nameUnit),
    [ANYTHING, 'a number', advise('number')],
  ];
}

export function explainTooLarge(): Explanation {
  return [ANYTHING, 'a number that a double can hold', advise('number')];
}

export function explainBooleans(words: string[]): Explanation[] {
  return [
    [
      ANYTHING,
      `${['true', 'false', ...words].join(', ')}, 1 or 0`,
      advise('boolean', "Name its words, as in { true: 'yes', false: 'no' }"),
    ],
  ];
}

export function explainDates(kind: 'date' | 'day', { format }: ValueOptions): Explanation[] {
  const expected = format ? `a date in the format '${format}'` : 'a date such as 2024-03-09T10:30:00Z';
  const explain = (pattern: RegExp, remedy: string): Explanation => [pattern, expected, advise(kind, remedy)];
  return [
    explain(/^(?:\d{4}(?:[-/.](?:0\d|1[0-2])(?:-00)?)?|[a-z]+\.?,? \d{4})$/i, 'Keep a partial date with field.day'),
    explain(
      /^.*\d:\d\d.* (?![AP]M$|UTC?$|GMT$)[A-Z]{2,5}$/s,
      'Name its zone with { format, zone }, take only its day with field.day',
    ),
    explain(/^-?\d{9,10}(?:\.\d{1,9})?$/, "If it is a Unix time, give { format: 'unix' }"),
    explain(/^-?\d{11,13}(?:\.\d{1,9})?$/, "If it is a Unix time, give { format: 'unix-ms' }"),
    format
      ? [ANYTHING, expected, advise(kind)]
      : explain(ANYTHING, "Name its spelling with a format, as in { format: 'dd/MM/yyyy' }"),
  ];
}

/** After any remedy for this value come the two that always help. */
function advise(kind: string, remedy?: string): string {
  return `${remedy ? `${remedy}, read` : 'Read'} it as text, or give field.${kind} the option { invalid: 'null' }.`;
}
