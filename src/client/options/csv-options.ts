/** The options of a CSV, for `csv()` and `toCsv` alike. */
import type { CsvFormat } from '../../common/wire/records.ts';
import { type Check, fields, ofType, oneOf, rule } from './check-options.ts';

export type CsvOptions = {
  /** A comma by default. */
  delimiter?: string;
  /** The decimal sign of numbers, a full stop by default. Texts and the JSON of a list stay as they are. */
  decimal?: '.' | ',';
  /** Whether the first line has the columns' names. True by default. */
  header?: boolean;
  /** Begins with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean;
  /** Joins a list of plain values by this text, with a backslash before any backslash or separator that begins in a value. */
  join?: string;
  /**
   * `'guard'`, the default, puts an apostrophe before a cell that a spreadsheet could run as a formula. That holds only
   * if the spreadsheet splits lines at the same delimiter.
   */
  formulas?: 'guard' | 'keep';
};

/** The keys of a row as strings, and of a union those of any member. */
type KeyOf<Row> = Row extends unknown ? `${keyof Row & (string | number)}` : never;

export type ColumnOptions<Row> = {
  /** The keys to write, in this order. The key of a nested object stands for all its columns. */
  columns?: readonly ([KeyOf<Row>] extends [never] ? string : KeyOf<Row>)[];
};

/** Checks the options together with the `more` that the caller takes. */
export function toCsvFormat(options: CsvOptions, more: Record<string, Check> = {}): CsvFormat {
  const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
  fields({
    delimiter: rule('a text without quotes or line breaks', (value) => isText(value) && !/["\r\n]/.test(value)),
    decimal: oneOf('.', ','),
    header: ofType('boolean'),
    bom: ofType('boolean'),
    join: rule('a text that is not empty', isText),
    formulas: oneOf('guard', 'keep'),
    ...more,
  })(options, 'options');
  const { delimiter = ',', decimal = '.', header = true, bom = false, join = null, formulas } = options;
  return { delimiter, decimal, header, bom, join, guards: formulas !== 'keep' };
}

export function checkColumns(columns: unknown, name: string): void {
  rule('an array of at least one key', (value) => Array.isArray(value) && value.length > 0)(columns, name);
  const seen = new Set<unknown>();
  for (const [index, key] of (columns as unknown[]).entries()) {
    ofType('string')(key, `${name}[${index}]`);
    rule('a key that is not listed before it', () => !seen.has(key))(key, `${name}[${index}]`);
    seen.add(key);
  }
}
