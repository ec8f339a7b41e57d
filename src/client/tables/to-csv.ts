/** Writes objects as a CSV on the calling thread, for rows that the worker cannot make by itself. */
import { csvHead } from '../../common/tables/csv.ts';
import type { CsvFormat } from '../../common/wire/records.ts';
import { type ItemWriter, isIterable, textStream } from '../feeds/text-stream.ts';
import { rule } from '../options/check-options.ts';
import { type ColumnOptions, type CsvOptions, checkColumns, toCsvFormat } from '../options/csv-options.ts';
import { isPauseDue, pause } from '../platform/pacing.ts';
import { showValue } from '../platform/platform-types.ts';
import { cellOf, isNested, toValue, ValueFault } from './cells.ts';
import { type CsvColumn, learnColumns, memberOf, namesOf, rootColumn } from './columns.ts';

/** The clock is read once for this many rows. */
const ROWS_PER_CHECK = 256;

/**
 * A CSV in UTF-8, by the rules of `csv()`, for rows that were mapped, joined or sorted. The columns are
 * `options.columns`, or else the first row's keys. Rows are read only as fast as the stream is, and cancelling it ends
 * their source. An error, from the source or from a row, comes after all rows before it.
 * @example const csv = await toBlob(toCsv([{ title: 'Tides', price: 9.5 }], { delimiter: ';', decimal: ',' }));
 */
export function toCsv<Row extends object>(
  rows: Iterable<Row> | AsyncIterable<Row>,
  options: CsvOptions & ColumnOptions<Row> = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const format = toCsvFormat(options, { columns: checkColumns });
  const checkRows = rule('an iterable of objects', (value) => isIterable(value) && typeof value !== 'string');
  checkRows(rows, 'the first argument of toCsv()');
  return textStream(rows, new RowWriter(format, options.columns, Array.isArray(rows) ? rows : []));
}

class RowWriter implements ItemWriter<unknown> {
  private readonly format: CsvFormat;
  private readonly root: CsvColumn;
  /** Whether the caller named the columns, so that a row's other keys are not wanted. */
  private readonly isChosen: boolean;
  /** The rows that can be looked at without using them up. */
  private readonly ahead: unknown[];
  /** The number of columns, once the header has fixed them. */
  private width: number | null = null;
  private count = 0;
  private text = '';

  constructor(format: CsvFormat, keys: readonly string[] | undefined, ahead: unknown[]) {
    this.format = format;
    this.root = rootColumn(keys);
    this.isChosen = keys !== undefined;
    this.ahead = ahead;
  }

  get length(): number {
    return this.text.length;
  }

  /** A `null` does not show whether it stands for a nested object, so an array is searched for a row that does. */
  async start(): Promise<void> {
    const { ahead, root } = this;
    for (let index = 0; index < ahead.length && root.isOpen && isNested(ahead[index]); index++) {
      if (index % ROWS_PER_CHECK === 0 && isPauseDue()) await pause();
      try {
        learnColumns(root, ahead[index]);
      } catch (error) {
        throw placed(error, index + 1);
      }
    }
  }

  write(row: unknown): void {
    this.count++;
    const cells: string[] = [];
    try {
      if (!isNested(row)) throw new ValueFault(`is ${showValue(row)}, where an object was expected.`);
      if (this.width === null) {
        learnColumns(this.root, row);
        this.writeHead();
      }
      this.addMembers(cells, this.root, row);
    } catch (error) {
      throw placed(error, this.count);
    }
    this.text += `${cells.join(this.format.delimiter)}\r\n`;
  }

  finish(): void {
    if (this.width === null) this.writeHead();
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  private writeHead(): void {
    const { root, format } = this;
    const names = root.members ? namesOf(root) : [];
    this.width = names.length;
    this.text += csvHead(names, { ...format, header: format.header && root.members !== null });
  }

  private addMembers(cells: string[], column: CsvColumn, object: object | null): void {
    const members = column.members as Map<string, CsvColumn>;
    if (object && !(this.isChosen && column === this.root)) {
      for (const key of Object.keys(object)) {
        if (members.has(key)) continue;
        const advice = column === this.root ? 'List the keys to write in options.columns.' : 'Give each the same keys.';
        throw new ValueFault(`has the key ${showValue(key)}, which the first one lacks. ${advice}`, column.name);
      }
    }
    for (const [key, member] of members) {
      const value = toValue(object && memberOf(object, key), member.name);
      if (member.members) {
        if (value === null || isNested(value)) this.addMembers(cells, member, value);
        else throw new ValueFault(`is ${showValue(value)}, but its columns are those of an object.`, member.name);
      } else if (isNested(value)) {
        const advice = 'In place of null, give the first row an object of nulls, or pass the rows as an array.';
        const fault = 'is an object, but an earlier row made it a single column.';
        throw new ValueFault(member.isOpen ? `${fault} ${advice}` : fault, member.name);
      } else {
        cells.push(cellOf(value, member.name, this.format, this.width === 1));
      }
    }
  }
}

/** Any other error is the caller's own, as from a getter, and must come back unchanged. */
function placed(error: unknown, row: number): unknown {
  if (!(error instanceof ValueFault)) return error;
  const subject = error.column === null ? `Row ${row}` : `In row ${row}, ${showValue(error.column)}`;
  return new TypeError(`${subject} ${error.message}`);
}
