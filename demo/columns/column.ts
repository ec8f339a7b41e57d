/** A column of the table: where its values are, and how they are read. */
import type { Column as Suggested } from 'xmlfold/full';
import type { FieldSpec } from './field-spec.ts';

/** `flag` is whether the element is there, `name` what it is called, `entry` which file holds it, and `key` its number. */
export type ColumnType = 'text' | 'number' | 'markup' | 'flag' | 'name' | 'entry' | 'key';

/** Where a value is, from the record. If `line` repeats, `line/price/@unit` is `{ lists: ['line'], path: 'price/@unit' }`. */
export type ValuePath = {
  /** The elements on the way that repeat, each from the one before. Each makes a list, with one item for each element. */
  lists: readonly string[];
  /** From the last of those, or else from the record. `.` is that element itself. */
  path: string;
};

export type Column = ValuePath & {
  name: string;
  type: ColumnType;
  shown: boolean;
  /** Where another column may have the same path. */
  id?: string;
  /** Its value is an ancestor's. */
  inherited?: boolean;
  /** Why it starts out hidden, where that is not plain to see. */
  remark?: string;
  /** Of a number column, the values so far that are not numbers. */
  strays?: { count: number; example: string };
  /** The whole file has been read, and has no such value. */
  allNumbers?: boolean;
};

const FIELD_KINDS = { markup: 'xml', flag: 'exists', name: 'name', key: 'key' } as const;
/** The page keeps values as the file writes them, until a person asks for numbers. */
const TYPES: Partial<Record<Suggested['type'], ColumnType>> = {
  exists: 'flag',
  xml: 'markup',
  name: 'name',
  entry: 'entry',
  key: 'key',
};
const REMARKS: Record<string, string> = { base64: 'base64', late: 'after the rows' };

export function fromSuggested({ name, type, lists, path, isHidden, isInherited, hiddenAs }: Suggested): Column {
  const isBesideText = type === 'key' || type === 'xml';
  return {
    name,
    lists,
    path,
    type: TYPES[type] ?? 'text',
    shown: !isHidden,
    id: isBesideText ? `field.${type}(${pathOf({ lists, path })})` : undefined,
    inherited: isInherited,
    remark: REMARKS[hiddenAs ?? ''],
  };
}

export function pathOf({ lists, path }: ValuePath): string {
  return joinPaths([...lists, path]);
}

/** Tells one column from another, and stays the same when it turns out to be a list. */
export function idOf(column: Column): string {
  return column.type === 'entry' ? 'field.entry()' : (column.id ?? pathOf(column));
}

/** Differs between columns whose cells can differ. */
export function cellKeyOf(column: Column): string {
  return `${column.type} ${column.lists.length} ${pathOf(column)}`;
}

export function isElement(valuePath: ValuePath): boolean {
  return !/(?:@[^/\]]+|text\(\))$/.test(pathOf(valuePath));
}

export function recipeOf(column: Column): FieldSpec {
  const { type, path, allNumbers } = column;
  if (type === 'entry') return ['entry'];
  if (type === 'number') return inLists(column, [allNumbers ? 'number' : 'numberOrText', path]);
  return inLists(column, type === 'text' ? path : [FIELD_KINDS[type], path]);
}

/** One item for each element, even one without the value, keeps the lists of neighbouring columns in step. */
export function inLists({ lists }: ValuePath, item: FieldSpec): FieldSpec {
  return lists.reduceRight((inner: FieldSpec, path): FieldSpec => ['many', path, inner], item);
}

function joinPaths(paths: readonly string[]): string {
  return paths.filter((path) => path !== '.').join('/') || '.';
}
