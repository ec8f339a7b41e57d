/** The feeds of records with a shape, which the worker can also count or write as tables. */
import type { Layout } from '../../common/paths/plan.ts';
import type { Kind, RecordsTask, TableFormat } from '../../common/wire/records.ts';
import type { RowIndex, Seek } from '../../common/wire/row-index.ts';
import { countRows } from '../feeds/count-rows.ts';
import { type JsonFeed, TaskFeed } from '../feeds/feed.ts';
import type { InvalidListeners, Reading } from '../feeds/reading.ts';
import { tableStream } from '../feeds/table-stream.ts';
import { fields, oneOf, recordOf, rule } from '../options/check-options.ts';
import { type ColumnOptions, type CsvOptions, checkColumns, toCsvFormat } from '../options/csv-options.ts';
import { checkFeedOptions, type FeedOptions } from '../options/record-options.ts';
import { toSeek } from '../options/to-seek.ts';
import { compileRecords, type RowOptions, rowOptionChecks } from './compile-records.ts';
import { addSite } from './compile-shape.ts';
import { describeKind } from './describe-kind.ts';
import { RecordDecoder } from './record-decoder.ts';
import type { FieldRules, Infer, Shape, Site } from './shape.ts';

/** Records of one shape, which the worker can also write as CSV. */
export interface RecordFeed<T> extends JsonFeed<T> {
  /**
   * RFC 4180 in UTF-8. A nested object gives columns such as `price.amount`, and a list is its JSON text.
   * @example const file = await toBlob(feed.csv({ delimiter: ';', columns: ['id', 'amount'] }), 'text/csv');
   */
  csv(options?: CsvOptions & ColumnOptions<AnyKeys<T>>): ReadableStream<Uint8Array<ArrayBuffer>>;
  /** A line of UTF-8 for each record. A fault errors the stream after all whole lines before it. */
  jsonLines(options?: ColumnOptions<AnyKeys<T>>): ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** So that a feed of any shape is still a `RecordFeed<unknown>`. */
type AnyKeys<T> = unknown extends T ? Record<string, unknown> : T;

/** Give it the shape's type to have `where` checked. */
// biome-ignore lint/suspicious/noExplicitAny: without a shape, any conditions fit
export type RecordOptions<S = any> = FeedOptions & RowOptions<S>;

/** With the `nulls` option, an item of a list of texts can be `null` too. */
export type WithNulls<T> = 0 extends 1 & T
  ? T
  : T extends string[]
    ? (string | null)[]
    : T extends Record<string, unknown> | unknown[]
      ? { [Key in keyof T]: WithNulls<T[Key]> }
      : T;

/** For each kind of record, its path, its shape and any options. */
// biome-ignore lint/suspicious/noExplicitAny: `CheckedKinds` holds each kind's options to its own shape
export type Kinds = { readonly [kind: string]: readonly [path: string, shape: Shape, options?: RowOptions<any>] };

export type CheckedKinds<K extends Kinds> = {
  readonly [Name in keyof K]: readonly [
    string,
    unknown,
    (RowOptions<K[Name][1]> & Exactly<RowOptions<K[Name][1]>, K[Name][2]>)?,
  ];
};

/**
 * Against an intersection with its own inferred type, the compiler lets an argument have unknown keys, and any value
 * where all keys are optional. This makes those `never`.
 */
type Exactly<Allowed, Given> = 0 extends 1 & Given
  ? unknown
  : Given extends Record<string, unknown>
    ? {
        [Key in keyof Given]: [ValueAt<Allowed, Key>] extends [never]
          ? never
          : Exactly<ValueAt<Allowed, Key>, Given[Key]>;
      }
    : Given extends Allowed | undefined
      ? unknown
      : never;

/** In any member of a union. */
type ValueAt<T, Key> = T extends object ? (Key extends keyof T ? T[Key] : never) : never;

/** Options that are known to name `nulls`. */
export type NamesNulls = { nulls: readonly string[] | undefined };

/** A union that narrows on `kind`. */
export type KindRecord<K extends Kinds> = {
  [Name in keyof K]: {
    kind: Name extends number ? `${Name}` : Name;
    record: K[Name][2] extends NamesNulls ? WithNulls<Infer<K[Name][1]>> : Infer<K[Name][1]>;
  };
}[keyof K];

export function recordFeed<T>(
  reading: Reading,
  path: string,
  shape: Shape,
  options: RecordOptions = {},
): RecordFeed<T> {
  checkFeedOptions(options, rowOptionChecks());
  const sites: Site[] = [];
  const plan = compileRecords(path, shape, options, reading.settings, sites);
  const kind = { plan, layout: plan.record.item?.layout as Layout, name: null, site: 0 };
  const seek = toSeek(options, reading.settings, [describeKind(path, shape, options, plan)]);
  return new ShapedFeed(reading, [kind], sites, seek, [options.onInvalid]);
}

export function kindFeed<T>(reading: Reading, kinds: Kinds, options: FeedOptions = {}): JsonFeed<T> {
  checkFeedOptions(options);
  const isKind = (value: unknown): boolean => Array.isArray(value) && value.length <= 3 && value[1] !== undefined;
  recordOf(rule('a path and a shape', isKind))(kinds, 'kinds');
  rule('a path, or an object with at least one kind', () => Object.keys(kinds).length)(kinds, 'the first argument');
  const sites: Site[] = [];
  const described: object[] = [];
  const compiled = Object.entries(kinds).map(([name, [path, shape, own = {}]]): Kind => {
    fields(rowOptionChecks())(own, `kinds.${name}[2]`);
    const plan = compileRecords(path, shape, own, reading.settings, sites);
    const layout = plan.record.item?.layout as Layout;
    described.push(describeKind(path, shape, own, plan));
    sites[layout.site].key = 'record';
    const form = { blank: { kind: name, record: null }, keys: [], words: [] };
    return { plan, layout, name, site: addSite(sites, null, { form }) };
  });
  const listeners = Object.values(kinds).map(([, , own]) => own?.onInvalid);
  return new ShapedFeed(reading, compiled, sites, toSeek(options, reading.settings, described), listeners);
}

class ShapedFeed<T> extends TaskFeed<T> implements RecordFeed<T> {
  private readonly records: RecordsTask;
  private readonly listeners: InvalidListeners;
  private readonly hasMap: boolean;
  /** Absent if the shapes have only paths. */
  private readonly rules: FieldRules | undefined;

  constructor(reading: Reading, kinds: Kind[], sites: Site[], seek: Seek, listeners: InvalidListeners) {
    const records: RecordsTask = { kind: 'records', kinds, ...seek, table: null };
    super(reading, records, ({ whitespace }) => new RecordDecoder(sites, whitespace, reading), listeners);
    this.records = records;
    this.listeners = listeners;
    this.hasMap = sites.some(({ definition }) => definition?.convert);
    this.rules = sites.find(({ definition }) => definition)?.definition?.rules;
  }

  count(): Promise<number> {
    // A `field.map` may throw, or leave its record out, so it has to run.
    if (this.hasMap) return this.fold((count) => count + 1, 0);
    return countRows(this.reading, this.records, this.listeners);
  }

  index(): RowIndex {
    return this.reading.index(this.records.skip);
  }

  jsonLines(options: ColumnOptions<AnyKeys<T>> = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
    fields(this.records.kinds[0].name === null ? { columns: checkColumns } : {})(options, 'options');
    return this.table('json-lines', options.columns);
  }

  csv(options: CsvOptions & ColumnOptions<AnyKeys<T>> = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
    if (this.records.kinds[0].name !== null) throw new TypeError('Kinds have different columns. Use jsonLines().');
    return this.table(toCsvFormat(options, { columns: checkColumns }), options.columns);
  }

  private table(table: TableFormat, columns?: readonly string[]): ReadableStream<Uint8Array<ArrayBuffer>> {
    const kinds = this.records.kinds.map((kind) =>
      columns ? { ...kind, layout: pickKeys(kind.layout, columns) } : kind,
    );
    this.rules?.checkTable(this.hasMap, table === 'json-lines' ? null : kinds[0].layout);
    return tableStream(this.reading, { ...this.records, kinds, table }, this.listeners);
  }
}

function pickKeys(layout: Layout, columns: readonly string[]): Layout {
  const { keys, members, site } = layout as Layout & { kind: 'object' };
  const picked = columns.map((key, index) => {
    oneOf(...keys)(key, `options.columns[${index}]`);
    return members[keys.indexOf(key)];
  });
  return { kind: 'object', site, keys: [...columns], members: picked };
}
