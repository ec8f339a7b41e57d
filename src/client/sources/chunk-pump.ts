/**
 * Moves a source's chunks to the service, a bounded distance ahead of what it has used.
 *
 * Large chunks are cut and small ones gathered. What is gathered leaves as soon as the service has nothing else to
 * work on, so a live stream is never kept waiting and no timer is needed.
 */
import { isPauseDue, pause } from '../platform/pacing.ts';
import { asBytes, showValue } from '../platform/platform-types.ts';

/** In bytes, or in UTF-16 units for text. */
export const PIECE_SIZE = 262_144;
const PIECES_IN_FLIGHT = 3;

/** `return` is given the reason for stopping early. */
export type ChunkIterator = Iterator<unknown, unknown> | AsyncIterator<unknown, unknown>;

export type Piece = string | Uint8Array<ArrayBuffer>;

/** Boxed, because a source may throw anything, even `undefined`. */
export type SourceFailure = { reason: unknown };

export type PieceSink = {
  /** Calls `onUsed` once the service has used the piece, with its buffer if it has one. */
  push(piece: Piece, onUsed: (buffer: ArrayBuffer | null) => void): void;
  end(failure: SourceFailure | null): void;
};

export class ChunkPump {
  private readonly openChunks: () => ChunkIterator;
  private readonly sink: PieceSink;
  private readonly spares: ArrayBuffer[] = [];
  private chunks: ChunkIterator | null = null;
  /** What is gathered is either text or bytes, never both. */
  private text = '';
  private bytes: Uint8Array<ArrayBuffer> | null = null;
  private filled = 0;
  private inFlight = 0;
  /** One piece at a time while only the declaration is wanted. */
  private window = 1;
  private wake: (() => void) | null = null;
  private ended = false;

  constructor(openChunks: () => ChunkIterator, sink: PieceSink) {
    this.openChunks = openChunks;
    this.sink = sink;
  }

  async run(): Promise<void> {
    let failure: SourceFailure | null = null;
    try {
      this.chunks = this.openChunks();
      while (await this.hasRoom()) {
        const { done, value } = await this.chunks.next();
        if (done) break;
        // The next chunk is not asked for until this one is copied, so the producer may reuse its buffer.
        await (typeof value === 'string' ? this.addText(value) : this.addBytes(value));
        if (this.inFlight === 0) this.flush();
      }
    } catch (reason) {
      failure = { reason };
    }
    if (this.ended) return;
    this.flush();
    this.sink.end(failure);
    if (failure) this.cancel(failure.reason);
    this.ended = true;
  }

  /** Lets the pump run ahead of the service. */
  widen(): void {
    this.window = PIECES_IN_FLIGHT;
    this.wake?.();
  }

  /** Stops, and cancels the source unless it has ended. */
  async cancel(reason: unknown): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    this.wake?.();
    try {
      // A generator that cancels its own parse cannot be closed while it is running.
      await undefined;
      await (this.chunks ?? this.openChunks()).return?.(reason);
    } catch {
      // The parse already has its outcome, so a source that fails to close has nobody left to tell.
    }
  }

  /** Waits until another piece may be sent. False once the pump has been cancelled. */
  private async hasRoom(): Promise<boolean> {
    if (isPauseDue()) await pause();
    while (this.inFlight >= this.window && !this.ended) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return !this.ended;
  }

  private async addText(text: string): Promise<void> {
    if (this.bytes) this.flush();
    for (let start = 0; start < text.length && (start === 0 || (await this.hasRoom())); ) {
      const end = start + PIECE_SIZE - this.text.length;
      this.text += text.slice(start, end);
      if (this.text.length === PIECE_SIZE) this.flush();
      start = end;
    }
  }

  private async addBytes(chunk: unknown): Promise<void> {
    const bytes = asBytes(chunk);
    if (!bytes) throw new TypeError(`Expected each chunk to be a string or bytes, but found ${showValue(chunk)}.`);
    if (this.text) this.flush();
    const { length } = bytes;
    for (let start = 0; start < length && !this.ended && (start === 0 || (await this.hasRoom())); ) {
      // A chunk that will leave at once needs no room for others, which spares a small document a large buffer.
      const size = this.inFlight > 0 ? PIECE_SIZE : Math.min(length - start, PIECE_SIZE);
      this.bytes ??= new Uint8Array(this.spares.pop() ?? new ArrayBuffer(size));
      const part = bytes.subarray(start, start + this.bytes.length - this.filled);
      this.bytes.set(part, this.filled);
      this.filled += part.length;
      if (this.filled === this.bytes.length) this.flush();
      start += part.length;
    }
  }

  private flush(): void {
    const piece = this.bytes?.subarray(0, this.filled) ?? this.text;
    if (piece.length === 0 || this.ended) return;
    this.text = '';
    this.bytes = null;
    this.filled = 0;
    this.inFlight++;
    this.sink.push(piece, (buffer) => {
      if (buffer?.byteLength === PIECE_SIZE) this.spares.push(buffer);
      if (--this.inFlight === 0) this.flush();
      this.wake?.();
    });
  }
}
