/** The chunks that the client has pushed and the input stage has yet to read. */
import { XmlError } from '../common/model/errors.ts';
import type { ChunkSource } from './input/document-input.ts';

type Pushed = { chunk: string | Uint8Array<ArrayBuffer>; giveBack: (buffer: ArrayBuffer | null) => void };

export class ChunkQueue implements ChunkSource {
  private readonly waiting: Pushed[] = [];
  private inUse: Pushed | undefined;
  private ending: 'ended' | 'failed' | null = null;
  private wake: (() => void) | null = null;
  private readonly onStarved: () => void;

  constructor(onStarved: () => void) {
    this.onStarved = onStarved;
  }

  /** A read is waiting on the client, which may be waiting on a silent source. */
  get isStarved(): boolean {
    return this.wake !== null;
  }

  push(chunk: Pushed['chunk']): Promise<ArrayBuffer | null> {
    return new Promise((giveBack) => {
      this.waiting.push({ chunk, giveBack });
      this.wakeReader();
    });
  }

  end(failed: boolean): void {
    this.ending ??= failed ? 'failed' : 'ended';
    this.wakeReader();
  }

  async read(): Promise<string | Uint8Array | null> {
    if (this.inUse) this.inUse.giveBack(typeof this.inUse.chunk === 'string' ? null : this.inUse.chunk.buffer);
    this.inUse = undefined;
    if (!this.waiting.length && !this.ending) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.onStarved();
      });
    }
    this.inUse = this.waiting.shift();
    if (!this.inUse && this.ending === 'failed') throw new XmlError('source', 'The source failed.');
    return this.inUse?.chunk ?? null;
  }

  close(): void {
    for (const pushed of [this.inUse, ...this.waiting.splice(0)]) pushed?.giveBack(null);
    this.end(false);
  }

  private wakeReader(): void {
    this.wake?.();
    this.wake = null;
  }
}
