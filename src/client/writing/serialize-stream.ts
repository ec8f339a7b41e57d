/** Writes events and nodes as a stream of UTF-8, as they arrive and only as fast as the stream is read. */
import type { XmlEvent } from '../../common/model/events.ts';
import type { XmlNode } from '../../common/model/nodes.ts';
import { TaskFeed } from '../feeds/feed.ts';
import { fields, rule } from '../options/check-options.ts';
import { emitEvents } from './events-of.ts';
import { checkDeclaration, chooseDeclaration, type SerializeOptions } from './serialize.ts';
import { CHUNK_LENGTH, Writer } from './writer.ts';

type Item = XmlEvent | XmlNode;
type Controller = ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;

/** A chunk leaves after this many items, at `CHUNK_LENGTH`, or as soon as the source has to wait. */
const CHUNK_ITEMS = 256;

/**
 * Like `serialize`, for items that arrive over time. Cancelling the stream ends their source. An error, from the source
 * or from writing, comes after all that was written before it.
 * @example await serializeStream(parse(file)).pipeTo(writable);
 */
export function serializeStream(
  items: AsyncIterable<Item> | Iterable<Item>,
  options: Pick<SerializeOptions, 'declaration'> = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  fields({ declaration: checkDeclaration })(options, 'options');
  const writer = new Writer(chooseDeclaration(options.declaration));
  // Nothing waits in the stream's own queue, where an error would discard it.
  return new ReadableStream(new ChunkSource(items, writer), { highWaterMark: 0 });
}

class ChunkSource implements UnderlyingDefaultSource<Uint8Array<ArrayBuffer>> {
  private readonly writer: Writer;
  /** A feed is read by the batch, which saves a promise for each item. */
  private readonly isBatched: boolean;
  private readonly iterator: AsyncIterator<Item | Item[]> | Iterator<Item>;
  private readonly encoder: TextEncoder = new TextEncoder();
  private readonly write = (event: XmlEvent): void => this.writer.write(event);
  private state: 'idle' | 'waiting' | 'done' | 'cancelled' = 'idle';
  private failure: { reason: unknown } | null = null;

  constructor(items: AsyncIterable<Item> | Iterable<Item>, writer: Writer) {
    this.writer = writer;
    this.isBatched = items instanceof TaskFeed;
    const source = Object(items instanceof TaskFeed ? items.batches() : items);
    const iterate = source[Symbol.asyncIterator] ?? source[Symbol.iterator];
    rule('an iterable of events or nodes', () => iterate)(items, 'the argument of serializeStream()');
    this.iterator = iterate.call(source);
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
    if (done) this.writer.finish();
    else if (this.isBatched) for (const item of value as Item[]) emitEvents(item, this.write);
    else emitEvents(value as Item, this.write);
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
