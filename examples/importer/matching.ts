/** Which of a file's columns gives each of the app's fields. It is plain JSON, so it is remembered as it is. */
import { type Column, field, type InvalidValue, parse, type RecordFeed, type Table, toShape } from 'xmlfold';
import { type AppField, FIELDS } from './products.ts';

/** Each column has the name and the type of its field. */
export type Matching = Pick<Table, 'path' | 'options' | 'columns'>;

type Listeners = { signal: AbortSignal; onInvalid: (value: InvalidValue) => void };

const STORAGE_KEY = 'product-matching';

/** A column that has bad values is suggested as text. With the field's type, each of them is reported. */
export function forField(column: Column, { name, type }: AppField): Column {
  return { ...column, name, type, isHidden: false };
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
