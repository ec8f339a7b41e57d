/** Shapes, the fields that they are made of, and the types that follow from them. */
import type { FieldKind } from '../../common/paths/plan.ts';
import { fields, oneOf } from '../options/check-options.ts';

/** A registered symbol, so that a shape made with one entry's `field` works with the other's `parse`. */
export const DEFINITION: unique symbol = /* @__PURE__ */ Symbol.for('xmlfold.field');

export type FieldDefinition = { kind: FieldKind; path: string; isLenient?: boolean; item?: ShapeItem };

/** A part of a shape that gives a `T`. Make one with `field`. */
export interface Field<T> {
  readonly [DEFINITION]: FieldDefinition & { readonly gives?: T };
}

/** A path, whose value is text; a field; or a nested object, read at the same place. */
export type ShapeItem = string | Field<unknown> | Shape;

/** The keys of a record, each with where its value comes from. */
export type Shape = { readonly [key: string]: ShapeItem };

/** The type of what a shape, or a part of one, gives. `any` stays `any`. */
export type Infer<S> = 0 extends 1 & S
  ? S
  : S extends string
    ? string | null
    : S extends Field<infer T>
      ? T
      : { -readonly [Key in keyof S]: Infer<S[Key]> };

/** With `invalid: 'null'`, a value that cannot be converted is `null` and a warning, instead of an error. */
export type ConversionOptions = { invalid?: 'error' | 'null' };

type FieldMakers = {
  /** The first match as an XML Schema `double`. No match, or blank text, gives `null`. */
  number(path: string, options?: ConversionOptions): Field<number | null>;
  /** The first match, from `true`, `false`, `1` or `0` in any letter case. No match, or blank text, gives `null`. */
  boolean(path: string, options?: ConversionOptions): Field<boolean | null>;
  /** The first matching element as well-formed markup, with the namespace declarations that it inherits. */
  xml(path: string): Field<string | null>;
  /** `item`, read from the first match, or `null` if there is none. */
  one<Item extends ShapeItem>(path: string, item: Item): Field<Infer<Item> | null>;
  /** The text of every match. */
  many(path: string): Field<string[]>;
  /** `item`, read from every match. */
  many<Item extends ShapeItem>(path: string, item: Item): Field<Infer<Item>[]>;
};

/** The parts of a shape that give something other than the text of the first match. */
export const field: FieldMakers = {
  number: (path: string, options?: ConversionOptions) => defineConversion('number', path, options),
  boolean: (path: string, options?: ConversionOptions) => defineConversion('boolean', path, options),
  xml: (path: string) => define({ kind: 'xml', path }),
  one: (path: string, item: ShapeItem) => define({ kind: 'one', path, item }),
  many: (path: string, item: ShapeItem = '.') => define({ kind: 'many', path, item }),
};

function defineConversion(kind: FieldKind, path: string, options: ConversionOptions = {}): Field<never> {
  fields({ invalid: oneOf('error', 'null') })(options, 'options');
  return define({ kind, path, isLenient: options.invalid === 'null' });
}

function define(definition: FieldDefinition): Field<never> {
  return { [DEFINITION]: definition };
}
