/** Shares a parser's jobs among its engines. An engine serves many jobs at once, so a stalled one starves no other. */
import { XmlError } from '../../common/model/errors.ts';
import type { Service } from '../../common/wire/protocol.ts';

/** The service as a client sees it, on whichever thread: any answer may be late. */
export type ServiceHandle = {
  [Name in keyof Service]: (
    ...parameters: Parameters<Service[Name]>
  ) => ReturnType<Service[Name]> | Promise<Awaited<ReturnType<Service[Name]>>>;
};

/** Whoever is waiting for an engine's answers, and so must be told if there will be none. */
export interface Tenant {
  /** The engine broke. */
  fail(error: XmlError): void;
  /** The caller closed the parser. */
  stop(reason: unknown): void;
}

/** A running service, in a worker or on this thread. */
export interface Engine {
  readonly service: ServiceHandle;
  /** Tenants add and remove themselves. */
  readonly tenants: Set<Tenant>;
  readonly ended: boolean;
  /** Its worker has answered, and is of this build. */
  readonly started?: boolean;
  /** It is kept for the next parse, and waits longer than an idle one would. */
  isReserved?: boolean;
  end(): void;
}

const USUAL_SEGMENTS = 40;
const LEAST_SEGMENT_BYTES = 8e6;
const MOST_SEGMENT_BYTES = 24e6;

export class Pool {
  readonly capacity: number;
  private readonly startEngine: () => Engine;
  private engines: Engine[] = [];
  private closed = false;

  constructor(capacity: number, startEngine: () => Engine) {
    this.capacity = capacity;
    this.startEngine = startEngine;
  }

  /**
   * How much of a source each worker takes at a time. A segment costs Chromium about 5 ms to open, but its rows wait in
   * memory, and the first and last few are read by one worker alone.
   */
  segmentBytesFor(sourceBytes: number): number | undefined {
    if (this.capacity < 2) return;
    return Math.min(Math.max(Math.round(sourceBytes / USUAL_SEGMENTS), LEAST_SEGMENT_BYTES), MOST_SEGMENT_BYTES);
  }

  get hasFreeEngine(): boolean {
    return this.engines.filter(({ tenants }) => tenants.size > 0).length < this.capacity;
  }

  /** The reserved engine, an idle one, a new one, or else the least busy. Throws a `worker` error if none can be had. */
  choose(): Engine {
    if (this.closed) throw new XmlError('worker', 'This parser has been closed. Make another with createParser().');
    this.engines = this.engines.filter((engine) => !engine.ended).sort((a, b) => a.tenants.size - b.tenants.size);
    const reserved = this.engines.find((engine) => engine.isReserved);
    if (reserved) {
      reserved.isReserved = false;
      return reserved;
    }
    if (this.engines[0]?.tenants.size !== 0 && this.engines.length < this.capacity) {
      this.engines.unshift(this.startEngine());
    }
    return this.engines[0];
  }

  close(): void {
    this.closed = true;
    for (const engine of this.engines.splice(0)) {
      for (const tenant of engine.tenants) tenant.stop(abortError('The parser was closed.'));
      engine.end();
    }
  }
}

/** Hands on a call's answer. The service returns faults as data, so a call that throws means that it is broken. */
export async function ask<T>(tenant: Tenant, call: () => T, onAnswer: (answer: Awaited<T>) => void): Promise<void> {
  try {
    onAnswer(await call());
  } catch (cause) {
    tenant.fail(cause instanceof XmlError ? cause : new XmlError('worker', `The parser failed: ${cause}`, { cause }));
  }
}

export function abortError(message = 'The parse was cancelled.'): DOMException {
  return new DOMException(message, 'AbortError');
}
