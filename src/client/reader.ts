/** What `parse` returns: a feed of events, and the other things that can be made of the same document. */
import type { XmlWarning } from '../common/model/errors.ts';
import type { Declaration, XmlEvent } from '../common/model/events.ts';
import type { Outline, XmlDocument, XmlElement, XmlRecord } from '../common/model/nodes.ts';
import { EventDecoder } from './decoding/event-decoder.ts';
import { type CountableFeed, type Feed, type JsonFeed, TaskFeed } from './feeds/feed.ts';
import type { Reading } from './feeds/reading.ts';
import type { FeedOptions } from './options/record-options.ts';
import {
  type CheckedKinds,
  type KindRecord,
  type Kinds,
  kindFeed,
  type NamesNulls,
  type RecordFeed,
  type RecordOptions,
  recordFeed,
  type WithNulls,
} from './records/record-feed.ts';
import type { Infer, Shape } from './records/shape.ts';
import { abortError } from './transport/pool.ts';
import { elementFeed } from './trees/elements.ts';
import { type OutlineOptions, readOutline } from './trees/outline.ts';
import { shapelessRecordFeed } from './trees/shapeless-records.ts';
import { readTree } from './trees/tree.ts';

/** Keeps the options from having a say in the shape's type. TypeScript has its own `NoInfer` only from 5.4. */
type NotInferred<T> = [T][T extends unknown ? 0 : never];

/** One pass over one document. Nothing is read until something is asked of it, and it can be consumed only once. */
export interface XmlReader extends Feed<XmlEvent> {
  /**
   * The XML declaration, or `null` if there is none. It reads only the first bytes, and does not consume the reader.
   * @example const encoding = (await parse(file).declaration())?.encoding;
   */
  declaration(): Promise<Declaration | null>;
  /** With `nulls`, the items of a list of texts can be `null` too. */
  records<S extends Shape>(
    path: string,
    shape: S,
    options: RecordOptions<NotInferred<S>> & NamesNulls,
  ): RecordFeed<WithNulls<Infer<S>>>;
  /**
   * Each outermost element that the path matches, as an object with the shape's keys. Only the values that the shape
   * names leave the worker. A wrong path throws an `invalid-path` error at once.
   * @example parse(file).records('entry', { id: '@id', sum: field.number('amount') }, { where: { sum: { gte: 100 } } })
   */
  records<S extends Shape>(path: string, shape: S, options?: RecordOptions<NotInferred<S>>): RecordFeed<Infer<S>>;
  /**
   * Several kinds of record in one pass, in the order of their end tags. One kind may lie inside another.
   * @example parse(file).records({ shop: ['shop', { name: 'name' }], group: ['group', { id: '@id' }, { nested: true }] })
   */
  records<K extends Kinds>(kinds: K & CheckedKinds<K>, options?: FeedOptions): JsonFeed<KindRecord<K>>;
  /** Each outermost element that the path matches, as plain data with all its attributes and children. */
  records(path: string, shape?: undefined, options?: FeedOptions): JsonFeed<XmlRecord>;
  /**
   * Each outermost element that the path matches, as a tree, with the `xmlns` attributes that it inherits.
   * @example for await (const book of parse(file).elements('book')) console.log(textOf(book));
   */
  elements(path: string, options?: FeedOptions): CountableFeed<XmlElement>;
  /**
   * The whole document in memory. If it has a fault, the `XmlError` holds the tree so far in `partial`.
   * @example const titles = select(await parse(file).tree(), 'title').map(textOf);
   */
  tree(): Promise<XmlDocument>;
  /**
   * Which paths and attributes the document has, with counts and samples. Its size is bounded.
   * @example const paths = (await parse(file).outline()).elements.map(({ path }) => path);
   */
  outline(options?: OutlineOptions): Promise<Outline>;
  /** The warnings so far, whether or not there is an `onWarning`. */
  readonly warnings: readonly XmlWarning[];
  /** Ends the parse and cancels its source. Pending and later reads reject with an `AbortError`. */
  cancel(): void;
}

export class Reader extends TaskFeed<XmlEvent> implements XmlReader {
  constructor(reading: Reading) {
    super(reading, { kind: 'events' }, (settings) => new EventDecoder(settings));
  }

  get warnings(): readonly XmlWarning[] {
    return this.reading.warnings;
  }

  declaration(): Promise<Declaration | null> {
    return this.reading.declaration();
  }

  records<S extends Shape>(
    path: string,
    shape: S,
    options: RecordOptions<NotInferred<S>> & NamesNulls,
  ): RecordFeed<WithNulls<Infer<S>>>;
  records<S extends Shape>(path: string, shape: S, options?: RecordOptions<NotInferred<S>>): RecordFeed<Infer<S>>;
  records<K extends Kinds>(kinds: K & CheckedKinds<K>, options?: FeedOptions): JsonFeed<KindRecord<K>>;
  records(path: string, shape?: undefined, options?: FeedOptions): JsonFeed<XmlRecord>;
  records(path: string | Kinds, second?: Shape | FeedOptions, options?: RecordOptions): Feed<unknown> {
    if (path && typeof path === 'object') return kindFeed(this.reading, path, (second as FeedOptions) ?? options);
    if (second === undefined) return shapelessRecordFeed(this.reading, path, options);
    return recordFeed(this.reading, path, second as Shape, options);
  }

  elements(path: string, options?: FeedOptions): CountableFeed<XmlElement> {
    return elementFeed(this.reading, path, options);
  }

  tree(): Promise<XmlDocument> {
    return readTree(this.reading);
  }

  outline(options?: OutlineOptions): Promise<Outline> {
    return readOutline(this.reading, options);
  }

  cancel(): void {
    this.reading.job.stop(abortError());
  }
}
