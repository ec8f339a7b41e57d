/** Shares a parser's jobs among its engines. An engine serves many jobs at once, so a stalled one starves no other. */
import { XmlError } from '../../common/model/errors.ts';
import type { Service } from '../../common/wire/protocol.ts';
import { SEGMENT_BYTES } from '../../common/wire/segments.ts';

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

export class Pool {
  readonly capacity: number;
  /** How much of a source a worker takes at a time, where several share it. */
  segmentBytes: number = SEGMENT_BYTES;
  private readonly startEngine: () => Engine;
  private engines: Engine[] = [];
  private closed = false;

  constructor(capacity: number, startEngine: () => Engine) {
    this.capacity = capacity;
    this.startEngine = startEngine;
  }

  get hasFreeEngine(): boolean {
    return this.engines.filter(({ tenants }) => tenants.size > 0).length < this.capacity;
  }

  /** The reserved engine, an idle one, a new one, or else the least busy. Throws a `worker` error if none can be had. */
  choose(): Engine {
    const reserved = this.engines.find(({ isReserved, ended }) => isReserved && !ended);
    if (!reserved) return this.chooseBy(({ tenants }) => tenants.size);
    reserved.isReserved = false;
    return reserved;
  }

  /** An engine without load, a new one, or else the one with the least. */
  chooseBy(loadOf: (engine: Engine) => number): Engine {
    if (this.closed) throw new XmlError('worker', 'This parser has been closed. Make another with createParser().');
    const engines = this.engines.filter(({ ended }) => !ended).sort((a, b) => loadOf(a) - loadOf(b));
    this.engines = engines;
    if ((!engines[0] || loadOf(engines[0])) && engines.length < this.capacity) engines.unshift(this.startEngine());
    return engines[0];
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
