/**
 * One parse's dealings with the service: it takes a place on an engine, supplies the input, keeps pulls in flight, and
 * gives everything back however the parse ends. It holds none of the caller's callbacks; `reading.ts` says why.
 */
import { type Fault, XmlError } from '../../common/model/errors.ts';
import type { Declaration } from '../../common/model/events.ts';
import type { Settings } from '../../common/model/settings.ts';
import type { Delivery, ScannerChoice, Task } from '../../common/wire/protocol.ts';
import type { Joined, Segment } from '../../common/wire/segments.ts';
import { hasStringBuiltins } from '../decoding/string-maker.ts';
import { ChunkPump, type Piece, type SourceFailure } from '../sources/chunk-pump.ts';
import type { Input } from '../sources/source.ts';
import { Crew, type Leader } from './crew.ts';
import { abortError, ask, type Engine, type Pool, type ServiceHandle, type Tenant } from './pool.ts';

export type JobRequest = {
  pool: Pick<Pool, 'choose'> & Partial<Pool>;
  scanner: ScannerChoice;
  input: Input;
  settings: Settings;
  signal?: AbortSignal;
  /** Absent where a parse cannot be shared, for want of further workers. */
  segmentBytes?: number;
  /** For a job that reads segments of another: its first, and where it takes buffers from. */
  segment?: Segment;
  spares?: ArrayBuffer[];
};

/** Why a parse ended early. The reason is boxed because callers may throw or abort with anything, even `undefined`. */
type Failure = { reason: unknown; isOwn: boolean };

/** Enough to keep the worker busy while this thread decodes. */
const PULLS_AHEAD = 4;

let nextId = 1;

export class Job implements Tenant, Leader {
  /** Set once the caller has ended the parse. Nothing more may be delivered, not even what has already arrived. */
  stopped = false;
  failure: Failure | null = null;
  /** The items that the consumer has been given, which lags behind those that have arrived or been decoded. */
  handedOver = 0;
  /** How this parse's strings are made. Known once it is open. */
  usesBuiltins = false;
  private readonly id: number = nextId++;
  private readonly request: JobRequest;
  private readonly pump: ChunkPump | undefined;
  private readonly arrived: Delivery[] = [];
  private engine: Engine | null = null;
  private task!: Task;
  private crew: Crew | undefined;
  private phase: 'unopened' | 'open' | 'pulling' | 'released' = 'unopened';
  private sourceFailure: SourceFailure | null = null;
  private declared: Declaration | null | undefined;
  private pumped: Promise<void> | undefined;
  private pullsAhead = 0;
  private readonly waiters: (() => void)[] = [];

  constructor(request: JobRequest) {
    this.request = request;
    const { input, signal } = request;
    this.pump =
      input.openChunks &&
      new ChunkPump(input.openChunks, {
        push: (piece: Piece, onUsed: (buffer: ArrayBuffer | null) => void): void =>
          this.send((service) => service.push(this.id, piece), onUsed),
        end: (failure: SourceFailure | null): void => {
          this.sourceFailure = failure;
          this.send((service) => service.endInput(this.id, failure !== null));
        },
      });
    if (signal?.aborted) this.stop(signal.reason);
    else signal?.addEventListener('abort', this);
  }

  async declaration(): Promise<Declaration | null> {
    // Once pulls are in flight, the first delivery brings it.
    if (this.open()) {
      this.send(
        (service) => service.declaration(this.id),
        (outcome) => {
          if (outcome && 'value' in outcome) this.declared = outcome.value;
          else if (outcome && this.phase === 'open') this.failWith(outcome.fault);
        },
      );
    }
    while (this.declared === undefined) {
      if (this.failure) throw this.failure.reason;
      await this.change();
    }
    return this.declared;
  }

  start(task: Task): void {
    this.open();
    if (this.phase !== 'open') return;
    this.phase = 'pulling';
    this.task = task;
    this.send((service) => service.start(this.id, task));
    this.pump?.widen();
    // A small document goes ahead of its one pull, so that a single delivery can answer it.
    if (this.request.input.isSmall) this.pumped?.then(() => this.pull());
    else this.topUp();
  }

  /** The next delivery, or `null` after the last. A failure is thrown after all that arrived before it. */
  async next(): Promise<Delivery | null> {
    while (this.arrived.length === 0 && this.phase !== 'released') await this.change();
    const delivery = this.arrived.shift();
    // A crew may be waiting for room.
    this.notify();
    if (delivery) return delivery;
    this.ignoreSignal();
    if (this.failure) throw this.failure.reason;
    return null;
  }

  /** The delivery has been used, and its buffer goes back to be filled again. */
  recycle({ batch, isJoined }: Delivery): void {
    if (isJoined) this.crew?.spares.push(batch.buffer);
    else this.pullAgain(batch.buffer);
  }

  /** Asks for another delivery in place of one that has been taken. */
  pullAgain(spare?: ArrayBuffer): void {
    this.pullsAhead--;
    this.pull(spare);
    this.topUp();
  }

  hire(segment: Segment, engine: Engine, spares: ArrayBuffer[]): Job {
    const own = { pool: { choose: (): Engine => engine }, input: { blob: this.blobOf(segment) }, signal: undefined };
    const job = new Job({ ...this.request, ...own, segment, spares });
    job.start(this.task);
    return job;
  }

  /** Of a list, a segment needs only its own files. */
  blobOf({ start, end }: Segment): Blob | Blob[] {
    const blob = this.request.input.blob as Blob | Blob[];
    return Array.isArray(blob) ? blob.slice(start, end) : blob;
  }

  assign(segment: Segment, blob: Blob | Blob[]): void {
    this.send((service) => service.assign(this.id, segment, blob));
  }

  async join(report: unknown): Promise<Joined | null> {
    while (this.arrived.length > PULLS_AHEAD && this.engine) await this.change();
    let joined: Joined | null | undefined;
    this.send(
      (service) => service.join(this.id, report),
      (answer) => {
        joined = answer;
      },
    );
    while (joined === undefined && this.engine) await this.change();
    return (this.engine && joined) ?? null;
  }

  deliver(delivery: Delivery): void {
    // The parse may have ended since the lead's answer.
    if (this.engine) this.arrived.push(delivery);
    this.notify();
  }

  /** Ends the parse after the deliveries that have arrived. */
  fail(error: XmlError): void {
    if (this.phase !== 'released') this.release({ reason: error, isOwn: true });
  }

  /** Ends the parse at a fault inside the delivery that is being decoded, ahead of any later one. */
  failHere(reason: unknown, isOwn: boolean): void {
    if (this.stopped) return;
    this.arrived.length = 0;
    this.release({ reason, isOwn });
  }

  /** Ends the parse at once, for a reason of the caller's. */
  stop(reason: unknown): void {
    if (this.stopped) return;
    this.stopped = true;
    this.arrived.length = 0;
    this.ignoreSignal();
    this.release({ reason, isOwn: false });
  }

  /** Nobody can ask for more. A source that was never touched is left for the caller to use. */
  abandon(): void {
    if (this.phase === 'unopened') this.ignoreSignal();
    else this.stop(abortError());
  }

  /** The signal's `abort` event. */
  handleEvent(): void {
    this.stop(this.request.signal?.reason);
  }

  /** True if this call opened the parse. */
  private open(): boolean {
    if (this.phase !== 'unopened') return false;
    this.phase = 'open';
    const { pool, scanner, input, settings, segment, segmentBytes } = this.request;
    try {
      if (input.refusal) throw input.refusal;
      this.engine = pool.choose();
    } catch (error) {
      this.fail(error as XmlError);
      return false;
    }
    this.engine.tenants.add(this);
    const { blob = null, text, charset = null } = input;
    const usesBuiltins = scanner !== 'portable' && hasStringBuiltins();
    this.usesBuiltins = usesBuiltins;
    const request = { blob, text, charset, settings, scanner, usesBuiltins, segmentBytes, segment };
    this.send((service) => service.open(this.id, request));
    this.pumped = this.pump?.run();
    return true;
  }

  private topUp(): void {
    while (this.pullsAhead < PULLS_AHEAD) this.pull();
  }

  private pull(spare?: ArrayBuffer): void {
    this.pullsAhead++;
    this.send(
      (service) => service.pull(this.id, spare ?? this.request.spares?.pop() ?? null),
      (delivery) => {
        if (!delivery) return;
        this.arrived.push(delivery);
        if (this.declared === undefined) this.declared = delivery.declaration;
        if (delivery.segments?.length) this.share(delivery.segments);
        if (!delivery.done) return;
        // The service has already let go of the parse, so it needs no `close`.
        this.leaveEngine();
        if (delivery.fault) this.failWith(delivery.fault);
        else this.release(null);
      },
    );
  }

  private share(segments: Segment[]): void {
    const crew = new Crew(this, this.request.pool as Pool, this.engine as Engine);
    this.crew = crew;
    crew.run(segments).then(
      () => crew.stop(),
      (error) => this.fail(error),
    );
  }

  private failWith(fault: Fault): void {
    if (fault.code === 'source' && this.sourceFailure) this.release({ ...this.sourceFailure, isOwn: false });
    else this.fail(new XmlError(fault.code, fault.message, fault));
  }

  /** Calls the service without waiting for it. Calls and answers after the job's release are dropped. */
  private send<T>(call: (service: ServiceHandle) => T, onAnswer?: (answer: Awaited<T>) => void): void {
    const { engine } = this;
    if (!engine) return;
    const receive = (answer: Awaited<T>): void => {
      if (!this.engine || !onAnswer) return;
      onAnswer(answer);
      this.notify();
    };
    ask(this, () => call(engine.service), receive);
  }

  private release(failure: Failure | null): void {
    this.phase = 'released';
    this.failure = failure;
    this.send((service) => service.close(this.id));
    this.leaveEngine();
    this.crew?.stop();
    this.crew = undefined;
    this.pump?.cancel(failure?.reason);
    this.notify();
  }

  private leaveEngine(): void {
    this.engine?.tenants.delete(this);
    this.engine = null;
  }

  private ignoreSignal(): void {
    this.request.signal?.removeEventListener('abort', this);
  }

  private change(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private notify(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }
}
