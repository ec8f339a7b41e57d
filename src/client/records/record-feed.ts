/** The feeds of records with a shape, which can also be written as tables in the worker. */
import { XmlError } from '../../common/model/errors.ts';
import type { Plan } from '../../common/paths/plan.ts';
import type { Kind, RecordsTask, TableFormat } from '../../common/wire/records.ts';
import { type JsonFeed, TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { tableStream } from '../feeds/table-stream.ts';
import { recordOf, rule } from '../options/check-options.ts';
import { type CsvOptions, toCsvFormat } from '../options/csv-options.ts';
import { checkFeedOptions, type FeedOptions } from '../options/record-options.ts';
import { compileRecordPath } from '../paths/compile-path.ts';
import { applyMap } from './apply-map.ts';
import { addSite, compileShape, type Site } from './compile-shape.ts';
import type { Infer, Shape } from './field.ts';
import { type ApplyMap, LEFT_OUT, RecordDecoder } from './record-decoder.ts';

/** Records of one shape, which the worker can also write as CSV. */
export interface RecordFeed<T> extends JsonFeed<T> {
  /** RFC 4180 in UTF-8. A nested object gives columns such as `price.amount`, and a list is its JSON text. */
  csv(options?: CsvOptions): ReadableStream<Uint8Array<ArrayBuffer>>;
}

export type RecordOptions = FeedOptions;

/** For each kind of record, its path and its shape. */
export type Kinds = { readonly [kind: string]: readonly [path: string, shape: Shape] };

/** A union that narrows on `kind`. */
export type KindRecord<K extends Kinds> = {
  [Name in keyof K]: { kind: Name extends number ? `${Name}` : Name; record: Infer<K[Name][1]> };
}[keyof K];

export function recordFeed<T>(
  reading: Reading,
  path: string,
  shape: Shape,
  options: RecordOptions = {},
): RecordFeed<T> {
  const skip = checkFeedOptions(options);
  const sites: Site[] = [];
  return new ShapedFeed(
    reading,
    [{ plan: compileRecords(reading, path, shape, sites), name: null, site: 0 }],
    sites,
    skip,
  );
}

export function kindFeed<T>(reading: Reading, kinds: Kinds, options: FeedOptions = {}): JsonFeed<T> {
  const skip = checkFeedOptions(options);
  const isKind = (value: unknown): boolean => Array.isArray(value) && value.length === 2 && value[1] !== undefined;
  recordOf(rule('a path and a shape', isKind))(kinds, 'kinds');
  rule('a path, or an object with at least one kind', () => Object.keys(kinds).length)(kinds, 'the first argument');
  const sites: Site[] = [];
  const compiled = Object.entries(kinds).map(([name, [path, shape]]): Kind => {
    const plan = compileRecords(reading, path, shape, sites);
    sites[plan.record.item?.layout?.site as number].key = 'record';
    const form = { blank: { kind: name, record: null }, keys: [], words: [] };
    return { plan, name, site: addSite(sites, null, { form }) };
  });
  return new ShapedFeed(reading, compiled, sites, skip);
}

function compileRecords({ settings }: Reading, path: string, shape: Shape, sites: Site[]): Plan {
  const plan = compileRecordPath(path, settings, (paths) => compileShape(shape, paths, sites));
  return { ...plan, innerMatches: 'counted' };
}

class ShapedFeed<T> extends TaskFeed<T> implements RecordFeed<T> {
  private readonly records: RecordsTask;
  private readonly sites: Site[];

  constructor(reading: Reading, kinds: Kind[], sites: Site[], skip: number) {
    const records: RecordsTask = { kind: 'records', kinds, skip, table: null };
    super(reading, records, ({ whitespace }) => new RecordDecoder(sites, whitespace, mapperFor(reading)));
    this.records = records;
    this.sites = sites;
  }

  jsonLines(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.table('json-lines');
  }

  csv(options: CsvOptions = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
    if (this.records.kinds[0].name !== null) throw new TypeError('Kinds have different columns. Use jsonLines().');
    return this.table(toCsvFormat(options));
  }

  private table(table: TableFormat): ReadableStream<Uint8Array<ArrayBuffer>> {
    if (this.sites.some(({ convert }) => convert)) {
      throw new TypeError('A table is written in the worker, where the function of a field.map cannot run.');
    }
    return tableStream(this.reading, { ...this.records, table });
  }
}

function mapperFor(reading: Reading): ApplyMap {
  const onMissing = (problem: string): typeof LEFT_OUT => {
    if (reading.settings.mode !== 'recover') throw new XmlError('invalid-value', `${problem}.`);
    const message = `${problem}. The record was left out.`;
    reading.warn({ code: 'invalid-value', message, line: 0, column: 0, offset: 0 });
    return LEFT_OUT;
  };
  return (site: Site, value: unknown): unknown => applyMap(site, value, onMissing, reading);
}
