/** A table as a person has arranged it at one moment: all that it takes to read its rows. It never changes. */
import {
  field,
  type RecordFeed,
  type RecordOptions,
  type Shape,
  type ShapeItem,
  toShape,
  type XmlReader,
} from 'xmlfold/full';
import { asText, isConverted, type TableColumn } from '../columns/table-column.ts';
import type { Input } from '../reading/input.ts';

/** One condition of `where`, with the column as it has to be read for that. The column may be a hidden one. */
export type Test = { column: TableColumn; condition: object };

export type Query = {
  input: Input;
  /** The table's, as it was suggested. */
  name: string;
  path: string;
  nested: boolean;
  /** Those that are shown, in their order, with distinct names. */
  columns: readonly TableColumn[];
  tests: readonly Test[];
  search: string;
  isFiltered: boolean;
  /** The whole file has been looked through, so every value fits the type that was suggested for its column. */
  isSurveyed: boolean;
};

/**
 * A row has a key for each column's name, and may have more for the tests. So give `namesOf(query)` to `csv()` and
 * `jsonLines()` as `columns`. A value that does not fit its column's type keeps its text, and `onInvalid` is told.
 */
export function recordsOf(
  reader: XmlReader,
  query: Query,
  extras: RecordOptions = {},
): RecordFeed<Record<string, unknown>> {
  const { shape, options } = argumentsOf(query);
  return reader.records(query.path, shape, { ...options, ...extras }) as RecordFeed<Record<string, unknown>>;
}

export function namesOf({ columns }: Query): string[] {
  return columns.map(({ name }) => name);
}

/** The last two arguments of `records`, and the column behind each key of the shape. */
export function argumentsOf(query: Query): { fields: TableColumn[]; shape: Shape; options: RecordOptions } {
  const fields = [...query.columns];
  const where = new Map<string, object>();
  for (const { column, condition } of query.tests) {
    const isSame = (each: TableColumn): boolean =>
      !where.has(each.name) && !keepsText(each, query) && readingOf(each) === readingOf(column);
    let name = query.columns.find(isSame)?.name;
    if (name === undefined) {
      name = `filter${where.size + 1}`;
      while (fields.some((each) => each.name === name)) name += '_';
      fields.push({ ...column, name });
    }
    where.set(name, condition);
  }
  const items = fields.map((each) => [each.name, toItem(each, keepsText(each, query))]);
  const options = {
    nested: query.nested,
    ...(where.size > 0 && { where: Object.fromEntries(where) }),
    ...(query.search !== '' && { search: query.search }),
  };
  return { fields, shape: Object.fromEntries(items), options };
}

/** Whether a shown column may have values that do not fit its type. It then has their text in their place. */
export function keepsText(column: TableColumn, { columns, isSurveyed }: Query): boolean {
  return isConverted(column) && (column.isRetyped || !isSurveyed) && columns.includes(column);
}

/** The same for two queries of one input that keep the same rows. */
export function rowsKeyOf({ path, nested, columns, tests, search }: Query): string {
  const searched = search === '' ? [] : columns.map((column) => readingOf(asText(column))).sort();
  const tested = tests.map(({ column, condition }) => [readingOf(column), condition]);
  return JSON.stringify([path, nested, tested, search, searched]);
}

/** The same for two columns whose values are the same. */
export function readingOf(column: TableColumn): string {
  const { type, lists, path, isList } = column;
  return JSON.stringify([type, isConverted(column) && column.options, lists, path, isList]);
}

/** A value that does not fit the column's type is `null`, or with `orText` its text. */
export function toItem(column: TableColumn, orText: boolean): ShapeItem {
  const read = (changes: Partial<TableColumn>): ShapeItem =>
    toShape([
      { ...column, name: 'value', isHidden: false, options: { ...column.options, invalid: 'null' }, ...changes },
    ]).value;
  if (!orText) return read({});
  const value = field.first(read({ lists: [], isList: false }), column.path);
  return column.lists.reduceRight((item: ShapeItem, list) => field.many(list, item), value);
}
