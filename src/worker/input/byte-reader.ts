/** Looks ahead in a run of chunks, so that headers can be read wherever the chunks split. */
import { type Chunks, concat, NO_BYTES } from './bytes.ts';
import { giveWay } from './give-way.ts';

export class ByteReader {
  /** How many bytes have been consumed. */
  position = 0;
  readonly #chunks: Chunks;
  #ahead: Uint8Array = NO_BYTES;

  constructor(chunks: Chunks) {
    this.#chunks = chunks;
  }

  /** All the bytes at hand, unconsumed: at least `count`, unless the input ends first. */
  async peek(count = 1): Promise<Uint8Array> {
    await giveWay();
    while (this.#ahead.length < count) {
      const kept = concat(this.#ahead);
      const { done, value } = await this.#chunks.next();
      this.#ahead = done ? kept : kept.length ? concat(kept, value) : value;
      if (done) break;
    }
    return this.#ahead;
  }

  /** Consumes bytes that `peek` has shown. */
  advance(count: number): void {
    this.position += count;
    this.#ahead = this.#ahead.subarray(count);
  }

  /** Consumes `count` bytes and gives a copy of them, or `null` if the input ends first. */
  async take(count: number): Promise<Uint8Array | null> {
    const taken = new Uint8Array(count);
    for (let length = 0; length < count; ) {
      const part = (await this.peek()).subarray(0, count - length);
      if (!part.length) return null;
      taken.set(part, length);
      length += part.length;
      this.advance(part.length);
    }
    return taken;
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
    if (this.#ahead.length) yield this.#ahead;
    yield* this.#chunks;
  }

  async close(): Promise<void> {
    await this.#chunks.return();
  }
}
