/** A column of the table, and the two things that it turns into: a field of a shape, and that field as source code. */
import { field, type Shape } from 'xmlfold';
import { toLiteral } from '../common/literal.ts';

export type ColumnType = 'text' | 'number' | 'markup';

export type Column = {
  /** From the record to the element. `.` is the record itself. */
  element: string;
  /** `null` for the element's text. */
  attribute: string | null;
  /** Whether a record can have several, which makes the cell a list. */
  many: boolean;
  name: string;
  type: ColumnType;
  shown: boolean;
};

export type Value = string | number | null;
export type Cell = Value | Value[];
export type Row = Record<string, Cell>;

/** Also what tells one column from another. */
export function pathOf({ element, attribute }: Pick<Column, 'element' | 'attribute'>): string {
  if (attribute === null) return element;
  return element === '.' ? `@${attribute}` : `${element}/@${attribute}`;
}

export function shapeOf(columns: readonly Column[], keyOf: (column: Column) => string): Shape {
  return Object.fromEntries(columns.map((column) => [keyOf(column), buildField(column, FIELDS)]));
}

export function fieldCodeOf(column: Column): string {
  return buildField(column, CODE);
}

/** A list's items stand apart by a bar, which no spreadsheet takes for the end of a cell. */
export function cellText(cell: Cell): string {
  if (!Array.isArray(cell)) return String(cell ?? '');
  return cell.some((value) => value !== null) ? cell.join(' | ') : '';
}

type FieldBuilder<T> = Record<ColumnType, (path: string) => T> & { many: (path: string, item?: T) => T };

const FIELDS: FieldBuilder<Shape[string]> = {
  text: (path: string) => path,
  number: (path: string) => field.number(path),
  markup: (path: string) => field.xml(path),
  many: (path: string, item: Shape[string] = '.') => field.many(path, item),
};

const CODE: FieldBuilder<string> = {
  text: (path: string) => toLiteral(path),
  number: (path: string) => `field.number(${toLiteral(path)})`,
  markup: (path: string) => `field.xml(${toLiteral(path)})`,
  many: (path: string, item?: string) => `field.many(${toLiteral(path)}${item ? `, ${item}` : ''})`,
};

/** The table and the code to copy are both built here, so they cannot disagree. */
function buildField<T>(column: Column, builder: FieldBuilder<T>): T {
  const { element, attribute, type, many } = column;
  if (!many) return builder[type](pathOf(column));
  if (attribute === null && type === 'text') return builder.many(element);
  // One item for each element, even one without the attribute, keeps the lists of neighbouring columns in step.
  return builder.many(element, builder[type](pathOf({ element: '.', attribute })));
}
