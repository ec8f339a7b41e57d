/** A compiled shape, as plain data, and the words of a batch of records. */
import type { Step } from './steps.ts';

export type FieldKind = 'text' | 'number' | 'boolean' | 'xml' | 'one' | 'many';

/** The `target` of a step is an index of `fields`. */
export type Plan = { steps: Step[]; fields: PlannedField[]; root: Scope };

export type PlannedField = {
  kind: FieldKind;
  /** Its keys from the top of the shape, such as `tags.key`. */
  name: string;
  /** Its place among the values of its scope. */
  slot: number;
  /** Has `{ invalid: 'null' }`. */
  isLenient: boolean;
  /** What `one` and `many` read at each match. */
  item: Scope | null;
};

/** The fields that are read from one place: a record, or a match of `one` or `many`. Nested objects are flattened. */
export type Scope = {
  size: number;
  /** The first step of each branch of each field's path. */
  starts: number[];
  layout: Layout;
};

/** How a scope's values make its result: one of them as it is, or an object. */
export type Layout = { slot: number; isList: boolean; keys: null } | { keys: string[]; members: Layout[] };

/*
 * Values cross as they are found, and the client keeps them on a stack until their record ends. Each open scope has
 * one entry there for each of its fields. A word has an operation in its low bits, and an index of that stack above.
 *
 * | Operation   | Takes                    | Does                                                          |
 * |-------------|--------------------------|---------------------------------------------------------------|
 * | STRING      | a string                 | stores it                                                     |
 * | TEXT        | a string                 | applies the `whitespace` option, and stores it                |
 * | REPEATED    | an extra, `[string]`     | stores the string. An array is cloned once for a whole batch. |
 * | NUMBER      | a number                 | stores it                                                     |
 * | FALSE, TRUE |                          | stores that                                                   |
 * | OPEN        | a word, a field's index  | opens that field's scope on top of the stack                  |
 * | CLOSE       |                          | closes the top scope, and stores or appends its result        |
 * | RECORD      |                          | closes the record's own scope, which is always at the bottom  |
 */
export const STRING = 0;
export const TEXT = 1;
export const NUMBER = 2;
export const FALSE = 3;
export const TRUE = 4;
export const OPEN = 5;
export const CLOSE = 6;
export const RECORD = 7;
export const REPEATED = 8;
export const OPERATION_BITS = 4;
