/** The ways to consume a parse's items, whether they are events, records or elements. */
import { XmlError } from '../../common/model/errors.ts';
import type { Task } from '../../common/wire/protocol.ts';
import type { RowIndex } from '../../common/wire/row-index.ts';
import { isPauseDue, pause } from '../platform/pacing.ts';
import { abortError } from '../transport/pool.ts';
import { FeedIterator } from './feed-iterator.ts';
import type { Advance, InvalidListeners, MakeDecoder, Reading } from './reading.ts';

/**
 * Items in document order, read only a little ahead of their consumer. A parse has one consumer: one loop, or one of
 * these methods. Leaving a loop early ends the parse and cancels its source.
 */
export interface Feed<T> extends AsyncIterable<T> {
  /**
   * The items in arrays, which cost one `await` each. An array is never empty, and is yours to keep.
   * @example for await (const events of parse(file).batches()) count += events.length;
   */
  batches(): AsyncIterable<T[]>;
  /**
   * Reduces the items to one value. This is the fastest way to consume them. If the document has a fault, the
   * `XmlError` holds the accumulator in `partial`.
   * @example const count = await parse(file).elements('book').fold((sum) => sum + 1, 0);
   */
  fold<A>(step: (accumulator: A, item: T) => A, initial: A): Promise<A>;
  /**
   * Gathers every item. If the document has a fault, the `XmlError` holds those before it in `partial`.
   * @example const books = await parse(file).elements('book').toArray();
   */
  toArray(): Promise<T[]>;
  /**
   * The items as a web stream. Cancelling it ends the parse.
   * @example await parse(file).stream().pipeTo(writable);
   */
  stream(): ReadableStream<T>;
}

/** Records or elements, which the worker can also count. */
export interface CountableFeed<T> extends Feed<T> {
  /**
   * How many items `toArray()` would give, with the same errors and calls of `onInvalid`, but without making them.
   *
   * @example
   * const large = await parse(file).records('entry', shape, { where: { amount: { gte: 100 } } }).count();
   */
  count(): Promise<number>;
  /**
   * Plain JSON for the rows that have been handed over so far, as objects, a table or a count. Give it to a later parse
   * of the same file as `index`, and that starts near row `skip`.
   *
   * @example
   * const feed = parse(file).records('entry', shape);
   * await feed.count();
   * const rest = parse(file).records('entry', shape, { skip: 500_000, index: feed.index() });
   */
  index(): RowIndex;
}

/** Records that the worker can also write as JSON Lines. */
export interface JsonFeed<T> extends CountableFeed<T> {
  /**
   * A line of UTF-8 for each record. A fault errors the stream after all whole lines before it.
   * @example const blob = await toBlob(parse(file).records('book').jsonLines());
   */
  jsonLines(): ReadableStream<Uint8Array<ArrayBuffer>>;
}

export class TaskFeed<T> implements Feed<T> {
  protected readonly reading: Reading;
  private readonly claim: () => Advance<T>;

  constructor(reading: Reading, task: Task, makeDecoder: MakeDecoder<T>, listeners: InvalidListeners = []) {
    this.reading = reading;
    this.claim = (): Advance<T> => reading.claim(task, makeDecoder, listeners);
  }

  [Symbol.asyncIterator](): FeedIterator<T> {
    const advance = this.claim();
    return new FeedIterator(this.reading.job, () => gather(advance));
  }

  batches(): AsyncIterable<T[]> {
    return {
      [Symbol.asyncIterator]: (): FeedIterator<T[]> => {
        const advance = this.claim();
        return new FeedIterator(this.reading.job, () => gather(advance).then((items) => items && [items]), true);
      },
    };
  }

  async fold<A>(step: (accumulator: A, item: T) => A, initial: A): Promise<A> {
    if (typeof step !== 'function') throw new TypeError('Expected the first argument of fold() to be a function.');
    const advance = this.claim();
    const { job } = this.reading;
    let accumulator = initial;
    // A closure for each advance. Given only one, V8 ties a decoder's compiled code to it, and drops both after the parse.
    const foldMore = (): Promise<boolean> =>
      advance((item: T): void => {
        job.handedOver++;
        try {
          accumulator = step(accumulator, item);
        } catch (error) {
          job.stop(error);
        }
        if (job.stopped) throw job.failure?.reason;
      });
    try {
      while (await foldMore());
      return accumulator;
    } catch (error) {
      // An XmlError that the caller threw, perhaps from another parse, must come back unchanged.
      if (job.failure?.isOwn && error instanceof XmlError) error.partial = accumulator;
      throw error;
    }
  }

  toArray(): Promise<T[]> {
    return this.fold<T[]>(append, []);
  }

  stream(): ReadableStream<T> {
    const items = this[Symbol.asyncIterator]();
    const waitForItem = async (controller: ReadableStreamDefaultController<T>): Promise<void> => {
      // One batch would make a long task.
      if (isPauseDue()) await pause();
      const { done, value } = await items.next();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    return new ReadableStream<T>(
      {
        // A browser's stream costs microseconds for each item, and up to twice that if `pull` waits for a promise.
        pull: (controller: ReadableStreamDefaultController<T>): Promise<void> | void =>
          items.hasItem() && !isPauseDue() ? controller.enqueue(items.take().value) : waitForItem(controller),
        cancel: (reason: unknown): void => this.reading.job.stop(reason ?? abortError()),
      },
      // Nothing waits in the stream's own queue, where an error would discard it.
      { highWaterMark: 0 },
    );
  }
}

/** The next delivery that has any items, or `null` at the end. */
async function gather<T>(advance: Advance<T>): Promise<T[] | null> {
  const items: T[] = [];
  while (items.length === 0) {
    if (!(await advance((item) => items.push(item)))) return null;
  }
  return items;
}

function append<T>(items: T[], item: T): T[] {
  items.push(item);
  return items;
}
