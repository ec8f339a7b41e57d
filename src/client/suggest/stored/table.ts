/** A suggested table. Apps store it as JSON, so a later release may add keys, but must read these as they are. */
import type { BooleanOptions, DateOptions, NumberOptions } from '../../records/field.ts';

/** Of the stored form. It is on each column, since `toShape` sees nothing else. */
export const COLUMN_VERSION = 1;

/** The elements of one kind, as rows. Read them with `records(table.path, toShape(table.columns), table.options)`. */
export type Table = {
  /** Unique among a source's tables. */
  name: string;
  path: string;
  /** How many rows it has. */
  count: number;
  columns: Column[];
  options: { nested: boolean };
  /** The source passed a bound, so some value or some kind of row has no column or table of its own. */
  truncated: boolean;
};

/** `'text'`, or the name of the `field` that reads the column. */
export type ColumnType = 'text' | 'number' | 'boolean' | 'date' | 'day' | 'exists' | 'xml' | 'name' | 'key' | 'entry';

/** An app may rename, hide and retype a column, and add keys of its own. */
export type Column = {
  /** Of the stored form. */
  version: number;
  /** Unique in its table. It becomes the row's key. */
  name: string;
  type: ColumnType;
  /** Those of its field. Any that belong to another type are ignored, so retyping needs no other change. */
  options: NumberOptions & BooleanOptions & DateOptions;
  /** The elements on the way that repeat, each from the one before. Each makes a list with one item for each element. */
  lists: string[];
  /** From the last of `lists`, or else from the record. */
  path: string;
  isList: boolean;
  /** `toShape` leaves it out. */
  isHidden: boolean;
  /** Why it was suggested as hidden. */
  hiddenAs: 'base64' | 'boilerplate' | 'duplicate' | 'excess' | 'late' | 'markup' | null;
  /** Its value is an ancestor's. */
  isInherited: boolean;
  /** How many rows have a value. */
  filled: number;
  /** The first few different values, as the document writes them, but trimmed and cut short. */
  samples: string[];
};
