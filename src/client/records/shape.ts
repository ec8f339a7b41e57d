/** Shapes, the types that follow from them, and what a field and the compiler of shapes know of each other. */
import type { InvalidValue } from '../../common/model/errors.ts';
import type { FieldKind, Layout, Scope } from '../../common/paths/plan.ts';
import type { ValueOptions } from '../../common/values/options.ts';
import type { Reading } from '../feeds/reading.ts';
import type { Check } from '../options/check-options.ts';
import type { PathCompiler, Standpoint } from '../paths/compile-path.ts';
import type { Form, ObjectMaker, Store } from './object-makers.ts';

/** A registered symbol, so that a shape made with one entry's `field` works with the other's `parse`. */
export const DEFINITION: unique symbol = /* @__PURE__ */ Symbol.for('xmlfold.field');

/** A part of a shape that gives a `T`. Make one with `field`. */
export interface Field<T> {
  readonly [DEFINITION]: { readonly path: string; readonly gives?: T };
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

export type FieldDefinition = {
  kind: FieldKind | 'one' | 'many' | 'required' | 'map' | 'choice';
  path: string;
  rules: FieldRules;
  isLenient?: boolean;
  options?: ValueOptions;
  /** For an operand of `where`, unless that is a text. */
  checkOperand?: Check;
  item?: ShapeItem;
  alternatives?: ShapeItem[];
  convert?: (value: never) => unknown;
  /** As the caller wrote them, for an index: a conversion's options, and the items of a `field.first`. */
  given?: object;
  choices?: ShapeItem[];
};

/** The code that only a field needs. It comes with the field, so that an app whose shapes have only paths does not ship it. */
export type FieldRules = {
  compile(
    definition: FieldDefinition,
    key: string | null,
    name: string,
    isRequired: boolean,
    compiler: ScopeCompiler,
  ): Layout;
  filter(layout: Layout, given: unknown, name: string, sites: Site[]): Verdicts | null;
  describe(
    definition: FieldDefinition,
    describeItem: (item: ShapeItem) => unknown,
    isWhole: boolean,
    condition: unknown,
  ): unknown;
  checkTable(hasMap: boolean, csv: Layout | null): void;
  /** Gives the site itself if its record is to be left out. `refuse` throws the parser's own `XmlError`. */
  map(site: Site, value: unknown, reading: Reading | null, refuse: (message: string) => never): unknown;
};

/** One scope of a shape, while it is being compiled. */
export type ScopeCompiler = {
  paths: PathCompiler;
  sites: Site[];
  scope: Scope;
  from: Standpoint;
  /** A `field.one` or `field.many` of `'.'` may not be shortened to its text. */
  keepsItems: boolean;
  addItem(item: ShapeItem, key: string | null, name: string, isRequired: boolean): Layout;
  addObject(item: Shape, key: string | null, nameOf: (key: string) => string): Layout;
  addScope(top: ShapeItem, key: string | null, name: string, from: Standpoint, isRequired: boolean): Scope;
};

/** The verdicts of `where` on a value that is `null`, and on an empty list of such values. */
export type Verdicts = { ifNull: number; ifEmpty: number };

/** A place in a result, and what stays on this thread to fill it. */
export type Site = {
  /** `null` for an item of a list, and for the result itself. */
  key: string | null;
  /** `null` unless it is an object. */
  form: Form | null;
  /** Its own code to make that object with, and to store at the key. */
  make: ObjectMaker;
  store: Store;
  /** `null` for a path, and for an object. */
  definition: FieldDefinition | null;
  /** For a `field.map`: its name if it may not give `null`, and whom to tell if it does. */
  requiredAs?: string | null;
  onInvalid?: (value: InvalidValue) => void;
};

export function definitionOf(item: ShapeItem | undefined): FieldDefinition | undefined {
  return (item as { [DEFINITION]?: FieldDefinition } | undefined)?.[DEFINITION];
}
