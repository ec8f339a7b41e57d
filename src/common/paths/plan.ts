/** A record path and a shape, compiled to plain data. `walker.ts` runs a plan, in the worker and on trees alike. */

import type { Filter } from '../values/conditions.ts';
import { isConverted } from '../values/convert.ts';
import type { ValueOptions } from '../values/options.ts';
import type { Step } from './steps.ts';

export type Plan = {
  steps: Step[];
  targets: (CompiledField | Predicate)[];
  /** Its matches are the candidates, and its item is the shape. */
  record: CompiledField;
  /** Where the record path's branches start. */
  starts: number[];
  /** `null` unless some path begins with `..` or `/`. */
  context: ContextPlan | null;
  /** What becomes of a match of the record path inside a record. */
  innerMatches: 'ignored' | 'counted' | 'records';
  /** The `search` option in lower case. `''` keeps every row. */
  search: string;
  /** The `nulls` option. */
  nulls: string[];
  /** The caller has given `onInvalid`. */
  reportsInvalid: boolean;
};

/**
 * A path that goes up is followed from every element that could turn out to be the ancestor that it means. These are
 * where its branches start: at the document, at elements around a record, and at a record and the elements in it.
 */
export type ContextPlan = {
  size: number;
  absolute: number[];
  outer: number[];
  inner: number[];
  /** The `name` of each field that may reach outside its record. */
  names: string[];
  /** Context may reach into an earlier record and go up from there, so what `inner` finds can outlive its record. */
  isInnerShared: boolean;
};

/** What to keep of a match. `'string'` is text that a test reads, and `'node'` is the mere fact of the match. A place is read as a `field.one` of its three parts. */
export type FieldKind =
  | 'text'
  | 'number'
  | 'boolean'
  | 'date'
  | 'day'
  | 'xml'
  | 'exists'
  | 'name'
  | 'position'
  | 'key'
  | 'place'
  | 'line'
  | 'column'
  | 'offset'
  | 'entry'
  | 'string'
  | 'node';

/** A path and what is made of its matches. A path in a test is a field too, which no record shows. */
export type CompiledField = {
  kind: FieldKind;
  id: number;
  path: string;
  /** Its keys from the top of the shape, such as `tags.key`. Empty for the record path and the paths in its tests. */
  name: string;
  /** Where its scope keeps its matches. */
  slot: number;
  /** It wants every match, and not only the first. */
  isList: boolean;
  /** For the branches that go up. */
  ancestors: UpwardBranch[];
  /** What `one` and `many` read at each match. */
  item: Scope | null;
  /** Many rows or items may each repeat its matches. */
  isRepeated: boolean;
  /** It is a path in a test. */
  isInTest: boolean;
  isRequired: boolean;
  /** Has `{ invalid: 'null' }`. */
  isLenient: boolean;
  options: ValueOptions;
  /** `null` unless the `where` option has a condition on it, or on a field in its item. */
  filter: Filter | null;
};

export type UpwardBranch = {
  levels: number;
  /** Where that ancestor's scope keeps the branch's matches. */
  slot: number;
  /** It asks for the latest match, with `[last()]`, so a later one is to be expected. */
  isLatest: boolean;
  /** For `ancestor::`, the branch is read from every ancestor further up than `levels`, or from the one picked. */
  axis: { pick: AncestorPick | null } | null;
};

/** `ancestor::a[2]`. `marker` matches at each ancestor that is counted, and `position` is `Infinity` for `last()`. */
export type AncestorPick = { marker: CompiledField; position: number };

/** As `levels`: the path is absolute. */
export const FROM_ROOT = -1;

/** The fields that are read from one place: a record, a match of `one` or `many`, or an element under test. */
export type Scope = {
  /** By slot. Nested objects are flattened. */
  fields: CompiledField[];
  /** The first step of each branch that does not go up. */
  starts: number[];
  /** `null` for a test's scope. */
  layout: Layout | null;
};

/**
 * How a scope's values make its result: one field as it is, an object, the first of several fields that has a value, or what a `field.map` makes of one of those. `site`
 * numbers the place in the result where it goes.
 */
export type Layout = { site: number } & (
  | { kind: 'field'; field: CompiledField }
  | { kind: 'object'; keys: string[]; members: Layout[] }
  | { kind: 'choice'; members: Layout[] }
  | { kind: 'map'; of: Layout }
);

/** A step's tests in brackets, for which a path waits. A step before `following-sibling::` waits too, even with no tests. */
export type Predicate = {
  kind: 'predicate';
  /** The field that the path belongs to. */
  field: CompiledField;
  /** One for each predicate, in order. */
  tests: Test[];
  /** Tests before `early` are decided at the start tag, and those before `late` at the end tag. The rest must wait. */
  early: number;
  late: number;
  /** The paths that the tests read. */
  scope: Scope;
  /** Some test reads `.`. */
  readsSelf: boolean;
  /** The position at which the path goes on, or `null` if what passes is a match. */
  next: number | null;
  /** `next` applies to the later siblings of what passes. */
  isBeforeSiblings: boolean;
  /** The first test that must wait is a bare `[last()]`, so each element that reaches it rules out the one before. */
  keepsLast: boolean;
  /** It may lie outside the record. Then no test looks beyond its element, so all are decided when the parent ends. */
  isInContext: boolean;
  /** Its step stays at an element or its text, so it may test the record itself, for a path that goes up to it. */
  isOnSelf: boolean;
  /** For each test, the position past which it tells no two positions apart, and past which it passes none. */
  horizons: number[];
  bounds: number[];
};

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** An XPath expression. Variables have become their values. */
export type Test =
  | string
  | number
  | { operator: 'exists' | 'first' | 'all'; field: CompiledField }
  | {
      operator: Comparison | 'or' | 'and' | 'not' | 'contains' | 'starts-with' | 'normalize-space' | Implicit;
      operands: Test[];
    };

/** What a test knows of the node that it is given. */
type Implicit = 'position' | 'last' | '.';

/** Whether a field of this kind gives the text that was kept, with no conversion. */
export function isText(kind: FieldKind): boolean {
  return kind === 'text' || kind === 'xml' || kind === 'name' || kind === 'entry';
}

/** Whether a field of this kind reads the text of an element or an attribute. */
export function readsText(kind: FieldKind): boolean {
  return kind === 'text' || isConverted(kind);
}

/** Whether a field of this kind gives a number by counting, and reads nothing. */
export function isCounted(kind: FieldKind): boolean {
  return kind === 'position' || kind === 'key';
}

/** Whether it is a `field.first`. */
export function isChoice({ item }: CompiledField): boolean {
  return item?.layout?.kind === 'choice';
}

/** The names of a CSV's columns. */
export function columnsOf(layout: Layout, name: string | null = null): string[] {
  if (layout.kind === 'object') {
    return layout.keys.flatMap((key, index) =>
      columnsOf(layout.members[index], name === null ? key : `${name}.${key}`),
    );
  }
  if (layout.kind === 'field') {
    const { item, isList } = layout.field;
    return item && !isList ? columnsOf(item.layout as Layout, name) : [name as string];
  }
  // The alternatives of a `field.first` all have the same, or the client has refused them.
  return columnsOf(layout.kind === 'map' ? layout.of : layout.members[0], name);
}

/** The field that a target gives its matches to, or `null` if the path goes on. */
export function fieldEndingAt(target: CompiledField | Predicate): CompiledField | null {
  return target.kind !== 'predicate' ? target : target.next === null ? target.field : null;
}

/** The field whose path holds a target. */
export function fieldOf(target: CompiledField | Predicate): CompiledField {
  return target.kind === 'predicate' ? target.field : target;
}

/** Each field at least once, hidden ones included. */
export function fieldsOf({ targets }: Plan): CompiledField[] {
  return targets.flatMap((target) => fieldEndingAt(target) ?? []);
}
