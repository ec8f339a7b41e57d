/** The parses under way, by id. It knows nothing of threads: the worker exposes it, and `xmlfold/direct` calls it. */
import { toFault } from '../common/model/errors.ts';
import type { Declaration } from '../common/model/events.ts';
import { nextTask } from '../common/next-task.ts';
import type { Delivery, OpenRequest, Outcome, Service, Task } from '../common/wire/protocol.ts';
import type { Joined, Segment } from '../common/wire/segments.ts';
import type { Formats } from './input/archive/context.ts';
import { listEntries } from './input/archive/unpack.ts';
import { Session } from './session.ts';
import type { Report } from './splitting/brief.ts';

/** `formats` are read besides gzip and zip. */
export function createService(formats: Formats = {}): Service {
  const sessions = new Map<number, Session>();
  /** For each parse with pulls to answer, the answer to the last. */
  const lastPulls = new Map<number, Promise<unknown>>();

  function close(id: number): void {
    sessions.get(id)?.close();
    sessions.delete(id);
  }

  async function answer(id: number, spare: ArrayBuffer | null, earlier?: Promise<unknown>): Promise<Delivery | null> {
    await earlier;
    // The earlier batch is posted, and other messages are heard, before work on this one begins.
    if (earlier && sessions.has(id)) await nextTask();
    const delivery = (await sessions.get(id)?.pull(spare)) ?? null;
    if (delivery?.done) close(id);
    return delivery;
  }

  return {
    open(id: number, request: OpenRequest): void {
      sessions.set(id, new Session(request, formats));
    },
    async push(id: number, chunk: string | Uint8Array<ArrayBuffer>): Promise<ArrayBuffer | null> {
      return (await sessions.get(id)?.intake.queue.push(chunk)) ?? null;
    },
    endInput(id: number, failed: boolean): void {
      sessions.get(id)?.intake.queue.end(failed);
    },
    async declaration(id: number): Promise<Outcome<Declaration | null> | null> {
      return (await sessions.get(id)?.declaration()) ?? null;
    },
    start(id: number, task: Task): void {
      sessions.get(id)?.start(task);
    },
    pull(id: number, spare: ArrayBuffer | null): Promise<Delivery | null> {
      const answered = answer(id, spare, lastPulls.get(id)).finally(() => {
        if (lastPulls.get(id) === answered) lastPulls.delete(id);
      });
      lastPulls.set(id, answered);
      return answered;
    },
    join(id: number, report: unknown): Joined | null {
      return sessions.get(id)?.join(report as Report | undefined) ?? null;
    },
    assign(id: number, segment: Segment, blob: OpenRequest['blob']): void {
      sessions.get(id)?.segmentReader?.assign(segment, blob);
    },
    close,
    listEntries(zip: Blob): ReturnType<Service['listEntries']> {
      return listEntries(zip, formats).then(
        (value) => ({ value }),
        (error) => ({ fault: toFault(error) }),
      );
    },
  };
}
