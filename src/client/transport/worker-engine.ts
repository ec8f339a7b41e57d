/**
 * An engine in a Web Worker. Comlink's calls never settle when a worker fails to load or dies, and a killed worker
 * fires no event, so this also keeps watch on it.
 */
import { PROTOCOL_VERSION } from 'virtual:protocol-version';
import { type Remote, releaseProxy, transfer, wrap } from 'comlink';
import { XmlError } from '../../common/model/errors.ts';
import type { Delivery, WorkerService } from '../../common/wire/protocol.ts';
import { noteNewTask } from '../platform/pacing.ts';
import type { Piece } from '../sources/chunk-pump.ts';
import type { Engine, ServiceHandle, Tenant } from './pool.ts';

// Time is counted in ticks of a timer, not read from a clock. A tab that is throttled, frozen or busy gets fewer
// ticks, so its worker always has this many real chances to answer.
const TICK_MS = 1000;
const IDLE_TICKS = 5;
const RESERVED_TICKS = 120;
const SILENT_TICKS = 10;

const WORKER_EVENTS = ['message', 'messageerror', 'error'] as const;

export class WorkerEngine implements Engine {
  readonly service: ServiceHandle;
  readonly tenants: Set<Tenant> = new Set();
  ended = false;
  started = false;
  isReserved = false;
  private readonly worker: Worker;
  private readonly remote: Remote<WorkerService>;
  private readonly file: string;
  private readonly startAdvice: string;
  private readonly timer: ReturnType<typeof setInterval>;
  /** Since the last message: ticks with a tenant waiting, and ticks with none. */
  private quietTicks = 0;
  private idleTicks = 0;

  /** `file` is the package's export that holds the worker. `startAdvice` ends the error for a worker that never starts. */
  constructor(createWorker: () => Worker, file: string, startAdvice: string) {
    this.file = file;
    this.startAdvice = startAdvice;
    try {
      this.worker = createWorker();
      for (const type of WORKER_EVENTS) this.worker.addEventListener(type, this);
    } catch (cause) {
      throw new XmlError('worker', this.explain(String(cause)), { cause });
    }
    this.remote = wrap<WorkerService>(this.worker);
    this.service = withTransfers(this.remote);
    this.timer = setInterval(() => this.tick(), TICK_MS);
    // Jobs need not wait for this answer: it comes before any of theirs.
    this.checkVersion();
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    clearInterval(this.timer);
    // Whoever still holds the worker must not keep this engine alive, or have it hear of anything more.
    for (const type of WORKER_EVENTS) this.worker.removeEventListener(type, this);
    this.remote[releaseProxy]();
    this.worker.terminate();
  }

  handleEvent(event: Event): void {
    if (event.type === 'message') {
      this.quietTicks = this.idleTicks = 0;
      noteNewTask();
    } else {
      // The jobs report it, so it is not also an uncaught error of the page.
      event.preventDefault();
      const unreadable = this.started ? 'a message from it could not be read' : 'its script did not load';
      this.fail(this.explain((event as ErrorEvent).message || unreadable));
    }
  }

  private tick(): void {
    if (this.tenants.size === 0) {
      if (++this.idleTicks > (this.isReserved ? RESERVED_TICKS : IDLE_TICKS)) this.end();
    } else if (++this.quietTicks > SILENT_TICKS) {
      this.fail(this.explain(`it gave no answer for ${SILENT_TICKS} seconds`));
    } else if (this.quietTicks > 1) {
      // A silent source or a stalled consumer also leaves the worker quiet. A live one answers this.
      this.checkVersion();
    }
  }

  private async checkVersion(): Promise<void> {
    const version = await this.remote.version().catch(() => 'none');
    this.started = version === PROTOCOL_VERSION;
    if (this.started) return;
    this.fail(
      `The worker file is from another build of xmlfold: expected protocol version ${PROTOCOL_VERSION}, but found ` +
        `version ${version}. Serve the '${this.file}' file of the installed package, and clear any cached copy.`,
    );
  }

  private explain(problem: string): string {
    const cause = problem.replace(/\.$/, '');
    return this.started ? `The worker failed: ${cause}.` : `The worker did not start: ${cause}. ${this.startAdvice}`;
  }

  private fail(message: string): void {
    // An error for each, because each gets its own `partial`.
    for (const tenant of this.tenants) tenant.fail(new XmlError('worker', message));
    this.end();
  }
}

function withTransfers(remote: Remote<WorkerService>): ServiceHandle {
  // Taken once, because Comlink makes a new proxy on each access.
  const { open, push, endInput, declaration, start, pull, join, assign, close, listEntries } = remote;
  return {
    open,
    push: (id: number, chunk: Piece): Promise<ArrayBuffer | null> =>
      push(id, typeof chunk === 'string' ? chunk : transfer(chunk, [chunk.buffer])),
    endInput,
    declaration,
    start,
    pull: (id: number, spare: ArrayBuffer | null): Promise<Delivery | null> =>
      pull(id, spare && transfer(spare, [spare])),
    join,
    assign,
    close,
    listEntries,
  };
}
