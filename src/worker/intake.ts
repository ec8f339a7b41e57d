/** Brings input to a parser, and decides when a construct that was incomplete is worth another try. */
import type { OpenRequest } from '../common/wire/protocol.ts';
import { ChunkQueue } from './chunk-queue.ts';
import type { Formats } from './input/archive/context.ts';
import { CHUNK_BYTES } from './input/bytes.ts';
import type { DocumentInput, InputRequest } from './input/document-input.ts';
import { openInput } from './input/open-input.ts';
import type { DocumentParser } from './xml/document/parser.ts';

/** An incomplete construct this short is tried again after every chunk. */
const ALWAYS_RETRIED_BYTES = 512;
/** While the source is silent, a longer one is tried again at no more than this rate, a small part of what a try runs at. */
const RETRIED_BYTES_PER_MILLISECOND = 20_000;
/** Before the input asks whether a new document begins, the parser must catch up. That may read each byte this often. */
const EARLY_TRIES_PER_BYTE = 8;
/** A construct this far past `limits.tokenBytes` is tried at once, to be refused before it has doubled. */
const LIMIT_MARGIN = 1.01;

/** After a chunk of this size, the next is added while its last quarter is unread, so that few records are cut in two. */
const LEAST_OVERLAPPED_BYTES = 65_536;
const OVERLAP = 1 / 4;

type Arrival = { chunk: Uint8Array | null } | { error: unknown };

/**
 * An incomplete construct is read again from its start. Waiting until it has doubled keeps that linear: a comment of
 * 8 MB is tried at about 1, 2, 4 and 8 MB, and not after every chunk. Trying anyway when the source has fallen silent
 * keeps a live stream's events from being held up.
 */
export class Intake {
  readonly queue: ChunkQueue = new ChunkQueue(() => this.wake());
  readonly input: DocumentInput;
  /** Unpacked bytes so far. */
  received = 0;
  /** A chunk ends at this offset, so that a split parse can stop there. */
  cut = Infinity;
  /** The next chunk is wanted once only this many bytes are unread. 0 if the parser should read all that it has. */
  private overlap = 0;
  private isReading = false;
  private arrival: Arrival | null = null;
  private isPastLimit = false;
  /** What the parser had last time that it asked for more, and when that was. */
  private triedBytes = 0;
  private triedAt = 0;
  /** The bytes read so far under `EARLY_TRIES_PER_BYTE`. */
  private forcedBytes = 0;
  private wake: () => void = (): void => {};

  constructor(
    { blob, text, charset, settings }: OpenRequest,
    hooks: Pick<InputRequest, 'warn' | 'placeOfOpening' | 'zipEntries'>,
    formats: Formats,
  ) {
    this.input = openInput({ source: blob ?? this.queue, charset, settings, ...hooks }, formats);
    if (text === undefined) return;
    for (let at = 0; at < text.length; at += CHUNK_BYTES) this.queue.push(text.slice(at, at + CHUNK_BYTES));
    this.queue.end(false);
  }

  /** The parser has read all that it can. */
  noteTry({ window }: DocumentParser): void {
    this.triedBytes = window.unread;
    if (this.triedBytes > ALWAYS_RETRIED_BYTES) this.triedAt = performance.now();
  }

  /**
   * Takes one step, and says whether the parser should now try again. Throws a fault in the input once the parser has
   * tried all that came before it. Comes back at once from a silent source unless `waits` is set.
   */
  async supply(parser: DocumentParser, waits: boolean): Promise<boolean> {
    const { window, reporter } = parser;
    const isUntried = window.unread > this.triedBytes;
    if (this.isPastLimit) {
      return isUntried || reporter.exceed('inputBytes', 'The document has more bytes than', window.end);
    }
    this.beginRead();
    if (!this.arrival) {
      if (!this.queue.isStarved) await this.sleep(null);
      else if (waits) await this.sleep(isUntried ? this.retryDelay() : null);
      if (!this.arrival) return isUntried && this.queue.isStarved && this.retryDelay() <= 0;
    }
    if ('error' in this.arrival) {
      if (isUntried) return true;
      throw this.arrival.error;
    }
    const { chunk } = this.arrival;
    this.arrival = null;
    if (chunk) this.append(parser, chunk);
    else [window.isFinal, this.overlap] = [true, 0];
    const pending = window.unread;
    if (this.input.isAboutToAsk && this.forcedBytes < EARLY_TRIES_PER_BYTE * this.received) {
      this.forcedBytes += pending;
      return true;
    }
    return (
      !chunk ||
      this.triedBytes <= ALWAYS_RETRIED_BYTES ||
      pending >= 2 * this.triedBytes ||
      pending > reporter.limits.tokenBytes * LIMIT_MARGIN
    );
  }

  /** Adds one more chunk if it comes within the time. For an error's excerpt, so faults are ignored. */
  async supplyWithin(parser: DocumentParser, milliseconds: number): Promise<boolean> {
    this.beginRead();
    const deadline = performance.now() + milliseconds;
    while (!this.arrival && performance.now() < deadline) await this.sleep(deadline - performance.now());
    return this.takeChunk(parser);
  }

  /** How far the parser may read before `supplyEarly` is due: 0 if it is due now, and `Infinity` if it never will be. */
  bytesBeforeOverlap({ window }: DocumentParser): number {
    return this.overlap > 0 ? Math.max(0, window.unread - this.overlap) : Infinity;
  }

  /** Adds one more chunk before the parser has asked for it, unless the source is silent. */
  async supplyEarly(parser: DocumentParser): Promise<void> {
    this.overlap = 0;
    this.beginRead();
    if (!this.arrival && !this.queue.isStarved) await this.sleep(null);
    this.takeChunk(parser);
  }

  /** Goes on with the `rest` of a plain file, from this offset. No read may be under way. */
  seek(rest: Blob, offset: number): void {
    this.input.seek(rest, offset);
    this.received = offset;
    this.arrival = null;
    this.overlap = this.triedBytes = 0;
  }

  /** Drops the rest of the current document. */
  async skipDocument({ window }: DocumentParser): Promise<void> {
    this.input.skipDocument();
    while (!window.isFinal) {
      this.beginRead();
      while (!this.arrival) await this.sleep(null);
      window.isFinal = 'chunk' in this.arrival && !this.arrival.chunk;
      this.arrival = null;
    }
  }

  close(): void {
    this.input.cancel();
    this.queue.close();
    this.arrival = { chunk: null };
    this.wake();
  }

  /** A fault, and the end of the document, stay where they are until the parser has read all that comes before them. */
  private takeChunk(parser: DocumentParser): boolean {
    const chunk = this.arrival && 'chunk' in this.arrival && !this.isPastLimit ? this.arrival.chunk : null;
    if (!chunk) return false;
    this.arrival = null;
    this.append(parser, chunk);
    return true;
  }

  private append(parser: DocumentParser, whole: Uint8Array): void {
    const chunk = this.cut > this.received ? whole.subarray(0, this.cut - this.received) : whole;
    if (chunk.length < whole.length) this.arrival = { chunk: whole.subarray(chunk.length) };
    const room = parser.reporter.limits.inputBytes - this.received;
    this.isPastLimit = chunk.length > room;
    this.received += chunk.length;
    const mustCatchUp = this.input.isAboutToAsk || this.received === this.cut;
    this.overlap = chunk.length < LEAST_OVERLAPPED_BYTES || mustCatchUp ? 0 : chunk.length * OVERLAP;
    parser.append(this.isPastLimit ? chunk.subarray(0, room) : chunk);
  }

  private beginRead(): void {
    if (this.isReading || this.arrival) return;
    this.isReading = true;
    const arrive = (arrival: Arrival): void => {
      this.isReading = false;
      this.arrival ??= arrival;
      this.wake();
    };
    this.input.read().then(
      (chunk) => arrive({ chunk }),
      (error) => arrive({ error }),
    );
  }

  private retryDelay(): number {
    return this.triedAt + this.triedBytes / RETRIED_BYTES_PER_MILLISECOND - performance.now();
  }

  /** Until something happens, or the time is up. */
  private sleep(milliseconds: number | null): Promise<void> {
    return new Promise((resolve) => {
      const timer = milliseconds === null ? undefined : setTimeout(resolve, milliseconds);
      this.wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
