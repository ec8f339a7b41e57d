/** Looks ahead in a series of chunks, so that headers can be read wherever the chunks split. */
import { type Chunks, concat, join, NO_BYTES } from './bytes.ts';
import { giveWay } from './give-way.ts';

export class ByteReader {
  /** How many bytes have been consumed. */
  position = 0;
  private readonly chunks: Chunks;
  private ahead: Uint8Array = NO_BYTES;
  /** What the chunks threw. It waits until the bytes before it have been consumed. */
  private failure: { error: unknown } | null = null;

  constructor(chunks: Chunks) {
    this.chunks = chunks;
  }

  /** What `peek` would give without reading more. It may be nothing. */
  get atHand(): Uint8Array {
    return this.ahead;
  }

  /** All the bytes at hand, unconsumed: at least `count`, unless the input ends first. */
  async peek(count = 1): Promise<Uint8Array> {
    await giveWay();
    if (this.ahead.length >= count) return this.ahead;
    const kept: Uint8Array[] = [];
    let last = this.ahead;
    try {
      for (let length = last.length; length < count; length += last.length) {
        if (last.length) kept.push(concat(last));
        last = NO_BYTES;
        const { done, value } = await this.chunks.next();
        if (done) break;
        last = value;
      }
    } catch (error) {
      this.failure = { error };
    }
    this.ahead = kept.length ? join([...kept, last]) : last;
    if (!this.ahead.length) this.throwIfFailed();
    return this.ahead;
  }

  /** For when the bytes before a failure are of no use. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  /** Consumes bytes that `peek` has shown. */
  advance(count: number): void {
    this.position += count;
    this.ahead = this.ahead.subarray(count);
  }

  /** Consumes `count` bytes and gives a copy of them, or `null` if the input ends first. */
  async take(count: number): Promise<Uint8Array | null> {
    const taken = new Uint8Array(count);
    for (let length = 0; length < count; ) {
      const part = await this.takeUpTo(count - length);
      if (!part.length) return null;
      taken.set(part, length);
      length += part.length;
    }
    return taken;
  }

  /** Consumes and passes on `count` bytes, and says whether there were that many. */
  async *pass(count: number): AsyncGenerator<Uint8Array, boolean> {
    for (const end = this.position + count; this.position < end; ) {
      const part = await this.takeUpTo(end - this.position);
      if (!part.length) return false;
      yield part;
    }
    return true;
  }

  /** Consumes bytes up to the first that `isWanted`, and says whether there is one. */
  async skipTo(isWanted: (byte: number) => boolean): Promise<boolean> {
    for (let bytes = await this.peek(); bytes.length; bytes = await this.peek()) {
      const index = bytes.findIndex(isWanted);
      this.advance(index < 0 ? bytes.length : index);
      if (index >= 0) return true;
    }
    return false;
  }

  async *rest(): Chunks {
    if (this.ahead.length) yield this.ahead;
    this.throwIfFailed();
    yield* this.chunks;
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }

  private async takeUpTo(count: number): Promise<Uint8Array> {
    const part = (await this.peek()).subarray(0, count);
    this.advance(part.length);
    return part;
  }
}

/** What `read` makes of the reader, which is closed however that ends. */
export async function* closing<Item, End>(
  reader: ByteReader,
  read: (reader: ByteReader) => AsyncGenerator<Item, End>,
): AsyncGenerator<Item, End> {
  try {
    return yield* read(reader);
  } finally {
    await reader.close();
  }
}
