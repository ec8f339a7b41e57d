/** Which of a file's columns gives each of the app's fields. It is plain JSON, so it is remembered as it is. */
import { type Column, field, type InvalidValue, parse, type RecordFeed, type Table, toShape } from 'xmlfold';
import { type AppField, FIELDS } from './products.ts';

/** Each column has the name and the type of its field. */
export type Matching = Pick<Table, 'name' | 'path' | 'options' | 'columns'>;

type Listeners = { signal: AbortSignal; onInvalid: (value: InvalidValue) => void };

const STORAGE_KEY = 'product-matching';

/** Whether it has one text for each row. Retyped, a `'name'` column would give the element's content instead. */
export function fitsAField({ isList, type }: Column): boolean {
  return !isList && ['text', 'number', 'boolean', 'date', 'day'].includes(type);
}

/**
 * A column that has bad values is suggested as text. With the field's type, each of them is reported. Such a column shows no
 * format or decimal sign, and nor do whole numbers, so those of the remembered column are kept.
 */
export function forField(column: Column, { name, type }: AppField, before: Column | undefined): Column {
  const isUnclear = column.type === 'text' || (column.type === 'number' && !/[.,]/.test(column.samples.join('')));
  const remembered = isUnclear && before && isSameColumn(before, column) ? before.options : {};
  return { ...column, name, type, options: { ...remembered, ...column.options }, isHidden: false };
}

/** A path is as short as its file allows, so the same rows may have another in the next file. `-1` if there is none. */
export function findRemembered(tables: readonly Table[], remembered: Matching | null): number {
  const index = tables.findIndex(({ path }) => path === remembered?.path);
  return index >= 0 ? index : tables.findIndex(({ name }) => name === remembered?.name);
}

export function isSameColumn(one: Column, other: Column): boolean {
  return one.path === other.path && one.lists.length + other.lists.length === 0;
}

/** Rows with a bad value are left out, and go to `onInvalid`. */
export function readRows(
  file: File,
  { path, options, columns }: Matching,
  { onInvalid, signal }: Listeners,
): RecordFeed<object> {
  const shape = { ...toShape(columns) };
  for (const { name, isRequired } of FIELDS) if (isRequired) shape[name] = field.required(shape[name]);
  return parse(file, { signal, whitespace: 'trim' }).records(path, shape, { ...options, nulls: [''], onInvalid });
}

export function remember(matching: Matching): void {
  localStorage.setItem(STORAGE_KEY, JSON.stringify(matching));
}

/** `null` if there is none, or if it is damaged. */
export function recall(): Matching | null {
  try {
    const matching: Matching = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '');
    toShape(matching.columns);
    return matching;
  } catch {
    return null;
  }
}
