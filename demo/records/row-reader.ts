/** Reads a query's rows for the grid, with their values as the file writes them, and counts them for an index that fits. */
import { field, type RecordFeed, type RecordOptions, type Shape, type XmlReader } from 'xmlfold/full';
import type { Cell } from '../columns/cell.ts';
import { asText, pathOf, type TableColumn } from '../columns/table-column.ts';
import { hasManyDocuments } from '../reading/input.ts';
import { argumentsOf, type Query, readingOf, rowsKeyOf, toItem } from './query.ts';

/** Its other keys are `cellKeyOf` the columns. */
export type GridRow = {
  place: { line: number; column: number; offset: number } | null;
  entry?: string | null;
  [key: `[${string}`]: Cell | undefined;
};

export function cellKeyOf(column: TableColumn): `[${string}` {
  return readingOf(asText(column)) as `[${string}`;
}

/** Each key says when something that was read for one reader also serves another. */
export class RowReader {
  readonly query: Query;
  /** The rows and their numbers. */
  readonly rowsKey: string;
  /** The index too. */
  readonly indexKey: string;
  /** The cells too. */
  readonly cellsKey: string;
  private readonly columns: readonly TableColumn[];
  /** Those that an index depends on: context, and with a search all of them. */
  private readonly indexed: readonly TableColumn[];

  constructor(query: Query) {
    this.query = query;
    const byKey = new Map(query.columns.map((column) => [cellKeyOf(column), asText(column)]));
    this.columns = [...byKey].map(([name, column]) => ({ ...column, name }));
    this.indexed = this.columns.filter((column) => query.search !== '' || mayBeContext(column));
    this.rowsKey = rowsKeyOf(query);
    this.indexKey = [
      this.rowsKey,
      query.input.options.whitespace,
      ...this.indexed.map(({ name }) => name).sort(),
    ].join();
    this.cellsKey = [this.indexKey, ...[...byKey.keys()].sort()].join();
  }

  /** `more` may have only fields that a search passes over. */
  rows(reader: XmlReader, seek: RecordOptions, more: Shape = {}): RecordFeed<GridRow> {
    return this.feed(reader, this.columns, seek, { ...this.whereabouts(), ...more });
  }

  /** Only for `count()` and `index()`. */
  counter(reader: XmlReader, seek: RecordOptions): RecordFeed<unknown> {
    return this.feed(reader, this.indexed, seek, this.query.search === '' ? {} : this.whereabouts());
  }

  /** One shown column by its type, under the key `value`. Only a search looks at the others. */
  values(reader: XmlReader, column: TableColumn, options: RecordOptions): RecordFeed<{ value: Cell }> {
    return this.feed(reader, this.query.search === '' ? [] : this.columns, options, { value: toItem(column, false) });
  }

  /** A search would look at the file's name, which it must not where no column shows that. */
  private whereabouts(): Shape {
    const { input, search, columns } = this.query;
    const hasEntry = hasManyDocuments(input) && (search === '' || columns.some(({ type }) => type === 'entry'));
    return { place: field.place(), ...(hasEntry && { entry: field.entry() }) };
  }

  private feed<Row>(
    reader: XmlReader,
    columns: readonly TableColumn[],
    seek: RecordOptions,
    more: Shape,
  ): RecordFeed<Row> {
    const { shape, options } = argumentsOf({ ...this.query, columns });
    return reader.records(this.query.path, { ...shape, ...more }, { ...options, ...seek }) as RecordFeed<Row>;
  }
}

function mayBeContext(column: TableColumn): boolean {
  return column.isInherited || column.isAdded || /\.\.|ancestor::/.test(pathOf(column));
}
