/** Everything that crosses between the client and the service, whether a thread lies between them or not. */

import type { Fault, InvalidValue, XmlWarning } from '../model/errors.ts';
import type { Declaration } from '../model/events.ts';
import type { Settings } from '../model/settings.ts';
import type { Batch } from './batch.ts';
import type { ElementsTask } from './matches.ts';
import type { RecordsTask } from './records.ts';
import type { IndexUpdate } from './row-index.ts';
import type { Joined, Segment } from './segments.ts';

export type ScannerChoice = 'auto' | 'simd' | 'portable';

/** From a Response's Content-Type. Only that of text or XML `outranks` a declaration (RFC 7303). */
export type Charset = { label: string; outranks: boolean };

export type OpenRequest = {
  /** A Blob, or a list of them, is read by the service. Without that or `text`, the client pushes chunks. */
  blob: Blob | Blob[] | null;
  /** The whole document, where `lookAhead` must read a string twice. */
  text?: string;
  charset: Charset | null;
  settings: Settings;
  scanner: ScannerChoice;
  /** The client makes single strings cheaply, so batches need no JSON pools. */
  usesBuiltins: boolean;
  /** Present if the parser has more than one worker. */
  segmentBytes?: number;
  /** The parse reads only this part of another, and then those that it is assigned. For a list, `blob` has only its files. */
  segment?: Segment;
};

/** What to make of the document. `tree` is `events` with a tree's defaults. */
export type Task = { kind: 'events' } | { kind: 'tree' } | RecordsTask | ElementsTask | { kind: 'outline' };

/** A fault is returned rather than thrown, so that it keeps its fields. */
export type Outcome<T> = { value: T } | { fault: Fault };

/** The answer to one pull. */
export type Delivery = {
  /** May be empty: a delivery also reports progress while nothing matches. */
  batch: Batch;
  /** Those since the last delivery. */
  warnings: XmlWarning[];
  /** For `onInvalid`, each with the index of its kind of record. */
  invalidValues: [number, InvalidValue][];
  /** For a task with rows. */
  indexUpdate: IndexUpdate | undefined;
  /** If there are any, the parse waits after this delivery until `join` has ended the offer. */
  segments?: Segment[];
  /** With the last delivery of a segment that could be joined. After any other, the parse is `done`. */
  report?: unknown;
  /** Set by the client on what it hands on from a segment. No pull of the parse's own has brought it. */
  isJoined?: boolean;
  /** Of the source's own bytes. */
  bytesRead: number;
  /** `undefined` only if the parse failed before the declaration was read. */
  declaration: Declaration | null | undefined;
  /** The last delivery. The service has released the parse. */
  done: boolean;
  /** What ended the parse, after everything in `batch`. */
  fault: Fault | null;
};

/**
 * Parses are named by ids that the client picks. Calls are taken in the order that they were made, so the client need
 * not wait for one before making the next. A call for an unknown or finished id is harmless, and pending calls settle
 * when their parse is closed.
 */
export interface Service {
  /** Reads nothing yet. */
  open(id: number, request: OpenRequest): void;
  /** Settles once the chunk has been used, and gives its buffer back. Chunks should be at most about 256 KiB. */
  push(id: number, chunk: string | Uint8Array<ArrayBuffer>): Promise<ArrayBuffer | null>;
  /** No more chunks. If the source `failed`, all that was pushed is delivered and then a `source` fault. */
  endInput(id: number, failed: boolean): void;
  /** Reads just far enough. `null` for an unknown or finished id. */
  declaration(id: number): Promise<Outcome<Declaration | null> | null>;
  /** Once, before the first pull. */
  start(id: number, task: Task): void;
  /** Several may be pending; they are answered in order. `null` after the last delivery. */
  pull(id: number, spare: ArrayBuffer | null): Promise<Delivery | null>;
  /** Takes the report on the next segment that was offered. `null` ends the offer, and is the answer if there is no report. */
  join(id: number, report: unknown): Joined | null;
  /** After a `report`: the next segment to read, with `blob` as in the request. */
  assign(id: number, segment: Segment, blob: OpenRequest['blob']): void;
  close(id: number): void;
  listEntries(zip: Blob): Promise<Outcome<{ name: string; size: number }[]>>;
}

/** The service as a worker offers it. A self-hosted worker file can be from another build than the client. */
export interface WorkerService extends Service {
  /**
   * Answers with `PROTOCOL_VERSION`, or with 1 in releases up to 0.2.0. Every build must keep this call, so that any
   * client can refuse any worker. It also serves to ask whether the worker is still alive.
   */
  version(): string | number;
}
