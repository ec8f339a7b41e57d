/**
 * The caller's side of one parse: it decodes deliveries, calls the callbacks, and allows only one consumer.
 *
 * An engine holds its jobs, but only the caller holds a reading, through a reader, a feed, an iterator or a pending
 * promise. So when a reading is collected, its job can be ended. Callbacks live here since they may refer to the reader.
 */
import type { InvalidValue, XmlWarning } from '../../common/model/errors.ts';
import type { Declaration } from '../../common/model/events.ts';
import { type Settings, settingsForTask, type TaskSettings } from '../../common/model/settings.ts';
import type { Delivery, Task } from '../../common/wire/protocol.ts';
import type { RowIndex } from '../../common/wire/row-index.ts';
import { type BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import type { ParseOptions } from '../options/options.ts';
import { isPauseDue, pause } from '../platform/pacing.ts';
import { Job, type JobRequest } from '../transport/job.ts';
import { IndexBuilder } from './index-builder.ts';

export type MakeDecoder<T> = (settings: TaskSettings) => BatchDecoder<T>;

/** The `onInvalid` of each kind of record. */
export type InvalidListeners = (((value: InvalidValue) => void) | undefined)[];

/** Emits the items of one more delivery or part of one, which may have none. False at the end. One call at a time. */
export type Advance<T> = (emit: (item: T) => void) => Promise<boolean>;

const PROGRESS_INTERVAL_MS = 50;
/** A loop takes all the items of an advance in one task, so they are kept to a few thousand. */
const STRETCHES_PER_ADVANCE = 16;

const dropped: FinalizationRegistry<Job> = /* @__PURE__ */ new FinalizationRegistry((job) => job.abandon());

export class Reading {
  readonly job: Job;
  readonly warnings: XmlWarning[] = [];
  readonly settings: Settings;
  private readonly onProgress: ParseOptions['onProgress'];
  private readonly onWarning: ParseOptions['onWarning'];
  private readonly indexBuilder: IndexBuilder = new IndexBuilder();
  private declared: Declaration | null | undefined;
  private totalBytes: number | null;
  private reportedAt: number = -Infinity;
  private claimed = false;
  private listeners: InvalidListeners = [];
  private isInCallback = false;
  private unfinished: { delivery: Delivery; batch: BatchReader } | null = null;

  constructor(request: JobRequest, { onProgress, onWarning }: ParseOptions) {
    this.job = new Job(request);
    this.settings = request.settings;
    this.totalBytes = request.input.totalBytes ?? null;
    this.onProgress = onProgress;
    this.onWarning = onWarning;
    dropped.register(this, this.job, this);
  }

  async declaration(): Promise<Declaration | null> {
    // Using `this` after the wait keeps the reading from being collected while the caller holds only the promise.
    this.declared ??= await this.job.declaration();
    return this.declared;
  }

  index(skip: number): RowIndex {
    return this.indexBuilder.build(this.job.handedOver, skip);
  }

  /** Makes the caller the only consumer. Nothing is read before the first advance. */
  claim<T>(task: Task, makeDecoder: MakeDecoder<T>, listeners: InvalidListeners): Advance<T> {
    if (this.claimed) throw new TypeError('This reader has already been consumed. Call parse() again to read again.');
    const decoder = makeDecoder(settingsForTask(this.settings, task.kind === 'events'));
    this.claimed = true;
    this.listeners = listeners;
    return (emit: (item: T) => void): Promise<boolean> => this.advance(task, decoder, emit);
  }

  private async advance<T>(task: Task, decoder: BatchDecoder<T>, emit: (item: T) => void): Promise<boolean> {
    const { job } = this;
    job.start(task);
    const delivery = this.unfinished?.delivery ?? (await this.nextDelivery());
    if (!delivery) return false;
    if (delivery.indexUpdate && !this.unfinished) this.indexBuilder.add(delivery.indexUpdate, decoder, job.handedOver);
    if (isPauseDue()) await pause();
    for (const warning of delivery.warnings.splice(0)) this.warn(warning);
    for (const [kind, value] of delivery.invalidValues.splice(0)) this.tell(this.listeners[kind], value);
    try {
      const batch = this.unfinished?.batch ?? new BatchReader(delivery.batch, job.usesBuiltins);
      this.unfinished = null;
      batch.resume();
      for (let stretches = 1; !job.stopped && batch.nextStretch(); stretches++) {
        decoder.decode(batch, emit);
        if (batch.isFinished || (stretches < STRETCHES_PER_ADVANCE && !isPauseDue())) continue;
        this.unfinished = { delivery, batch };
        return true;
      }
      job.recycle(delivery);
    } catch (error) {
      // The next advance throws it, so the items before it are delivered first.
      job.failHere(error, !this.isInCallback);
    }
    this.reportProgress(delivery);
    return true;
  }

  private async nextDelivery(): Promise<Delivery | null> {
    try {
      return await this.job.next();
    } catch (error) {
      // The error will carry `partial`, which the registry would keep alive through the job until a later task.
      dropped.unregister(this);
      throw error;
    }
  }

  private reportProgress({ bytesRead, done }: Delivery): void {
    if (!this.onProgress) return;
    const now = performance.now();
    if (!done && now - this.reportedAt < PROGRESS_INTERVAL_MS) return;
    this.reportedAt = now;
    // A response from another origin hides its Content-Encoding, so its length can turn out to be the compressed one.
    if (bytesRead > (this.totalBytes ?? Infinity)) this.totalBytes = null;
    this.tell(this.onProgress, { bytesRead, totalBytes: this.totalBytes });
  }

  /** Calls the caller's code while a batch is decoded. What it throws follows the items before it, unchanged. */
  call<T>(callback: () => T): T {
    this.isInCallback = true;
    const result = callback();
    this.isInCallback = false;
    return result;
  }

  warn(warning: XmlWarning): void {
    this.warnings.push(warning);
    this.tell(this.onWarning, warning);
  }

  /** Calls one of the caller's callbacks, unless the parse has been stopped. What it throws stops the parse. */
  tell<T>(callback: ((value: T) => void) | undefined, value: T): void {
    try {
      if (!this.job.stopped) callback?.(value);
    } catch (error) {
      this.job.stop(error);
    }
  }
}
