/**
 * Hands out gathered items one at a time. An async generator would cost several promises for each, and its `return`
 * would wait behind a pending `next`, which may be for ever on a silent source.
 */
import type { Job } from '../transport/job.ts';
import { abortError } from '../transport/pool.ts';

export class FeedIterator<T> implements AsyncIterableIterator<T> {
  private readonly job: Job;
  private readonly refill: () => Promise<T[] | null>;
  private readonly givesBatches: boolean;
  private items: T[] = [];
  private index = 0;
  private done = false;
  /** The latest `next` that had to wait. Later ones queue behind it, to keep their order. */
  private waiting: Promise<IteratorResult<T>> | null = null;

  /** `refill` gives at least one item, or `null` at the end, and throws once the job has been stopped. */
  constructor(job: Job, refill: () => Promise<T[] | null>, givesBatches = false) {
    this.givesBatches = givesBatches;
    this.job = job;
    this.refill = refill;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.waiting === null && this.hasItem()) return Promise.resolve(this.take());
    const wait = async (): Promise<IteratorResult<T>> => {
      try {
        while (!this.done && !this.hasItem()) await this.fill();
        return this.done ? { done: true, value: undefined } : this.take();
      } finally {
        if (this.waiting === result) this.waiting = null;
      }
    };
    const result: Promise<IteratorResult<T>> = (this.waiting ?? Promise.resolve()).then(wait, wait);
    this.waiting = result;
    return result;
  }

  async return(value?: unknown): Promise<IteratorResult<T>> {
    this.done = true;
    this.items = [];
    this.job.stop(abortError());
    return { done: true, value };
  }

  /** Whether `take` may be called, if no `next` is pending. */
  hasItem(): boolean {
    return this.index < this.items.length && !this.job.stopped;
  }

  take(): IteratorYieldResult<T> {
    const value = this.items[this.index++];
    this.job.handedOver += this.givesBatches ? (value as unknown[]).length : 1;
    return { done: false, value };
  }

  private async fill(): Promise<void> {
    this.items = [];
    this.index = 0;
    try {
      const items = await this.refill();
      if (items) this.items = items;
      else this.done = true;
    } catch (error) {
      // A `return` during the wait is no failure.
      if (this.done) return;
      this.done = true;
      throw error;
    }
  }
}
