/** The fields that shapes are made of, beside paths and objects. */
import type { Place } from '../../common/model/events.ts';
import { applyWhitespace } from '../../common/text/whitespace.ts';
import { ofType } from '../options/check-options.ts';
import { type ConvertedKind, operandCheckOf, toValueOptions } from '../options/value-options.ts';
import { checkTable } from '../tables/check-table.ts';
import { applyMap } from './apply-map.ts';
import { compileField } from './compile-field.ts';
import { describeField } from './describe-kind.ts';
import {
  DEFINITION,
  definitionOf,
  type Field,
  type FieldDefinition,
  type FieldRules,
  type Infer,
  type ShapeItem,
} from './shape.ts';
import { filterField } from './where.ts';

const RULES: FieldRules = {
  compile: compileField,
  filter: filterField,
  describe: describeField,
  checkTable,
  map: applyMap,
};

/** With `invalid: 'null'`, a value that cannot be converted is `null` and a warning, instead of an error. */
export type ConversionOptions = { invalid?: 'error' | 'null' };

export type NumberOptions = ConversionOptions & {
  /** A number may also be written with this decimal sign, and with its digits in groups of three. */
  decimal?: ',' | '.';
  /** What may stand before or after the number, in this letter case. */
  unit?: string | readonly string[];
};

/** Further words for each value, in any letter case. */
export type BooleanOptions = ConversionOptions & {
  true?: string | readonly string[];
  false?: string | readonly string[];
};

export type DayOptions = ConversionOptions & {
  /**
   * Replaces the default spellings: `'unix'`, `'unix-ms'`, or a pattern of `yyyy MM M MMM dd d HH H hh h a mm ss SSS X`,
   * with other letters in single quotes.
   */
  format?: string;
};

export type DateOptions = DayOptions & {
  /** An IANA name or an offset, for values that state no zone. The default is UTC. */
  zone?: string;
};

type FieldMakers = {
  /**
   * The first match as an XML Schema `double`. No match, or blank text, gives `null`.
   *
   * @example
   * field.number('price', { decimal: ',', unit: ['EUR', '€'] }) // '1.024,50 €' gives 1024.5
   */
  number(path: string, options?: NumberOptions): Field<number | null>;
  /**
   * The first match, from `true`, `false`, `1` or `0` in any letter case. No match, or blank text, gives `null`.
   *
   * @example
   * field.boolean('inStock', { true: ['yes', 'y'], false: 'no' }) // 'YES' gives true
   */
  boolean(path: string, options?: BooleanOptions): Field<boolean | null>;
  /**
   * The first match as an instant, from ISO 8601, RFC 822 or another spelling with one meaning, or else by `format`.
   *
   * @example
   * field.date('sent', { format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Paris' }) // '10.06.2024 09:15' is 07:15 in UTC
   */
  date(path: string, options?: DateOptions): Field<Date | null>;
  /**
   * The first match's calendar day as written, whatever time or zone follows. A partial date stays partial: `'2011-08'`.
   *
   * @example
   * field.day('issued') // '2025-01-01+01:00' and '1 Jan 2025' give '2025-01-01'
   */
  day(path: string, options?: DayOptions): Field<string | null>;
  /**
   * The first matching element as well-formed markup, with the namespace declarations that it inherits.
   *
   * @example
   * field.xml('note') // '<note>Paid <b>twice</b></note>'
   */
  xml(path: string): Field<string | null>;
  /**
   * Whether anything matches.
   *
   * @example
   * field.exists('redirect') // true for <redirect/>
   */
  exists(path: string): Field<boolean>;
  /**
   * The name of the first matching element or attribute, as written.
   *
   * @example
   * field.many('*', { tag: field.name(), text: '.' })
   */
  name(path?: string): Field<string | null>;
  /**
   * Which of its parent's children of the same name the first match is, from 1.
   *
   * @example
   * field.many('line', { number: field.position(), text: '.' })
   */
  position(path?: string): Field<number | null>;
  /**
   * A number that is the same for one element in every parse of a source with the same options, and differs between any two.
   *
   * @example
   * { id: field.key(), parentId: field.key('..') }
   */
  key(path?: string): Field<number | null>;
  /**
   * Where the first match's start tag is.
   *
   * @example
   * field.place() // { line: 2, column: 3, offset: 12 }
   */
  place(path?: string): Field<Place | null>;
  /**
   * The name of the archive's entry, or else of the `File`, that holds the record.
   *
   * @example
   * parse(files).records('invoice', { file: field.entry(), id: 'id' })
   */
  entry(): Field<string | null>;
  /**
   * `item`, read from the first match, or `null` if there is none.
   *
   * @example
   * field.one('author', { name: 'name', born: field.day('born') })
   */
  one<Item extends ShapeItem>(path: string, item: Item): Field<Infer<Item> | null>;
  /**
   * The text of every match.
   *
   * @example
   * field.many('tag') // ['food', 'cash']
   */
  many(path: string): Field<string[]>;
  /**
   * `item`, read from every match.
   *
   * @example
   * field.many('line', { item: '@sku', count: field.number('count') })
   */
  many<Item extends ShapeItem>(path: string, item: Item): Field<Infer<Item>[]>;
  /**
   * The first of the items whose value is neither `null`, nor blank, nor an empty list.
   *
   * @example
   * field.first(field.number('Amt'), field.number('../../Amt'))
   */
  first<Items extends [ShapeItem, ...ShapeItem[]] | ShapeItem[]>(...items: Items): Field<Infer<Items[number]> | null>;
  /**
   * `item`, for which `null` is an `invalid-value` error. In recover mode the record is left out, with a warning.
   *
   * @example
   * field.required(field.number('amount'))
   */
  required<Item extends ShapeItem>(item: Item): Field<Exclude<Infer<Item>, null>>;
  /**
   * What `convert` makes of `item`, unless that is `null`. It runs on the caller's thread, so not for a table.
   *
   * @example
   * field.map('@id', BigInt)
   */
  map<Item extends ShapeItem, T>(
    item: Item,
    convert: (value: Exclude<Infer<Item>, null>) => T,
  ): Field<null extends Infer<Item> ? T | null : T>;
};

/** The parts of a shape that give something other than the text of the first match. */
export const field: FieldMakers = {
  number: (path: string, options?: NumberOptions) => defineConversion('number', path, options),
  boolean: (path: string, options?: BooleanOptions) => defineConversion('boolean', path, options),
  date: (path: string, options?: DateOptions) => defineConversion('date', path, options),
  day: (path: string, options?: DayOptions) => defineConversion('day', path, options),
  xml: (path: string) => define({ kind: 'xml', path }),
  exists: (path: string) => define({ kind: 'exists', path }),
  name: (path = '.') => define({ kind: 'name', path }),
  position: (path = '.') => define({ kind: 'position', path }),
  key: (path = '.') => define({ kind: 'key', path }),
  place(path = '.'): Field<never> {
    const [line, column, offset] = (['line', 'column', 'offset'] as const).map((kind) => define({ kind, path: '.' }));
    return define({ kind: 'place', path, item: { line, column, offset } });
  },
  entry: () => define({ kind: 'entry', path: '.' }),
  one: (path: string, item: ShapeItem) => define({ kind: 'one', path, item }),
  many: (path: string, item: ShapeItem = '.') => define({ kind: 'many', path, item }),
  first(...items: ShapeItem[]): Field<never> {
    if (items.length === 0) throw new TypeError('Expected field.first() to have at least one item.');
    // What a `field.map` gives is known only on this thread, so the choice is made here too.
    if (items.some(isMapped))
      return define({
        kind: 'map',
        path: '.',
        item: Object.fromEntries(items.entries()),
        alternatives: items,
        choices: items,
        convert: firstValue,
      });
    const alternatives = items.map((item) => define({ kind: 'one', path: '.', item }));
    return define({
      kind: 'one',
      path: '.',
      item: define({ kind: 'choice', path: '.', alternatives }),
      choices: items,
    });
  },
  required: (item: ShapeItem) => define({ kind: 'required', path: '.', item }),
  map(item: ShapeItem, convert: (value: never) => unknown): Field<never> {
    ofType('function')(convert, 'the second argument of field.map()');
    return define({ kind: 'map', path: '.', item, convert });
  },
};

function defineConversion(kind: ConvertedKind, path: string, given: ConversionOptions = {}): Field<never> {
  const options = toValueOptions(kind, given);
  return define({
    kind,
    path,
    isLenient: given.invalid === 'null',
    options,
    given: { ...given },
  });
}

function isMapped(item: ShapeItem | undefined): boolean {
  const definition = definitionOf(item);
  return (
    definition?.kind === 'map' || (definition !== undefined && definition.kind !== 'many' && isMapped(definition.item))
  );
}

function firstValue(values: object): unknown {
  const isBlank = (value: unknown): boolean =>
    typeof value === 'string' ? !applyWhitespace(value, 'trim') : Array.isArray(value) ? !value.length : value == null;
  return Object.values(values).find((value) => !isBlank(value)) ?? null;
}

function define(own: Omit<FieldDefinition, 'rules'>): Field<never> {
  const definition: FieldDefinition = { ...own, rules: RULES, checkOperand: operandCheckOf(own.kind) };
  return { [DEFINITION]: definition };
}
