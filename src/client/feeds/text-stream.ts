/** Writes items as a stream of UTF-8, as they arrive and only as fast as the stream is read. */
import { isPauseDue, pause } from '../platform/pacing.ts';
import { TaskFeed } from './feed.ts';
import type { FeedIterator } from './feed-iterator.ts';

/** Gathers the text of items until it is taken. */
export interface ItemWriter<T> {
  readonly length: number;
  /** Runs when the stream is first read, before any item. */
  start?(): Promise<void>;
  write(item: T): void;
  finish(): void;
  take(): string;
}

type Controller = ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;

/** A chunk leaves after this many items or batches, at `CHUNK_LENGTH`, or as soon as the source has to wait. */
const CHUNK_ITEMS = 256;
/** How much to take from a writer at a time. Small pieces that live longer keep the garbage collector busy. */
export const CHUNK_LENGTH = 16_384;

export function isIterable(value: unknown): boolean {
  return typeof (Object(value)[Symbol.asyncIterator] ?? Object(value)[Symbol.iterator]) === 'function';
}

/** Cancelling the stream ends the items' source. An error comes after all that was written before it. */
export function textStream<T>(
  items: AsyncIterable<T> | Iterable<T>,
  writer: ItemWriter<T>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  // Nothing waits in the stream's own queue, where an error would discard it.
  return new ReadableStream(new TextSource(items, writer), { highWaterMark: 0 });
}

class TextSource<T> implements UnderlyingDefaultSource<Uint8Array<ArrayBuffer>> {
  private readonly writer: ItemWriter<T>;
  private readonly iterator: AsyncIterator<T> | Iterator<T>;
  /** The iterator again, if it is a feed's. That hands out the rest of a batch without a promise for each item. */
  private readonly feed: FeedIterator<T> | null;
  private readonly encoder: TextEncoder = new TextEncoder();
  private isStarted = false;
  private state: 'idle' | 'waiting' | 'done' | 'cancelled' = 'idle';
  private failure: { reason: unknown } | null = null;

  constructor(items: AsyncIterable<T> | Iterable<T>, writer: ItemWriter<T>) {
    const source = Object(items);
    this.writer = writer;
    this.iterator = (source[Symbol.asyncIterator] ?? source[Symbol.iterator]).call(source);
    this.feed = items instanceof TaskFeed ? (this.iterator as FeedIterator<T>) : null;
  }

  async pull(controller: Controller): Promise<void> {
    try {
      if (!this.failure) await this.fill(controller);
    } catch (reason) {
      this.failure = { reason };
      this.endSource().catch(ignore);
    }
    if (this.state === 'cancelled') return;
    if (this.failure && this.writer.length === 0) throw this.failure.reason;
    this.flush(controller);
    if (this.state === 'done' && !this.failure) controller.close();
  }

  cancel(): Promise<void> | undefined {
    const wasWaiting = this.state === 'waiting';
    this.state = 'cancelled';
    const ending = this.endSource();
    if (!wasWaiting) return ending;
    // A generator's `return` queues behind its pending `next`, which may be for ever on a silent source.
    ending.catch(ignore);
  }

  private async fill(controller: Controller): Promise<void> {
    const { writer } = this;
    if (!this.isStarted) await writer.start?.();
    this.isStarted = true;
    // With items that are ready and a reader that is quick, all chunks would be written in one long task.
    if (isPauseDue()) await pause();
    if (this.state === 'cancelled') return;
    let isDue = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      for (let count = 1; !isDue || writer.length === 0; count++) {
        // Timers do not run between items that are ready, so this fires only if the source has to wait.
        if (writer.length > 0) {
          timer ??= setTimeout(() => {
            isDue = true;
            if (this.state !== 'cancelled') this.flush(controller);
          });
        }
        if (!(await this.writeNext())) return;
        isDue ||= count >= CHUNK_ITEMS || writer.length >= CHUNK_LENGTH;
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** False if there is no more. */
  private async writeNext(): Promise<boolean> {
    this.state = 'waiting';
    const { done, value } = await this.iterator.next();
    if (this.state !== 'waiting') return false;
    this.state = done ? 'done' : 'idle';
    const { writer, feed } = this;
    if (done) writer.finish();
    else writer.write(value);
    while (feed?.hasItem() && writer.length < CHUNK_LENGTH) writer.write(feed.take().value);
    return !done;
  }

  private flush(controller: Controller): void {
    if (this.writer.length > 0) controller.enqueue(this.encoder.encode(this.writer.take()));
  }

  private async endSource(): Promise<void> {
    await this.iterator.return?.();
  }
}

/** For a failure to clean up, when there is nobody left to tell, or a first error to report instead. */
function ignore(): void {}
