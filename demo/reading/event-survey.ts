/** A file's first events, and on request how many it has in all. */
import { type Signal, signal } from '@preact/signals';
import type { XmlEvent } from 'xmlfold/full';
import type { Input } from './input.ts';
import { Pass } from './pass.ts';

const FIRST_EVENTS: number = 20;

export class EventSurvey {
  readonly first: Signal<readonly XmlEvent[]> = signal<readonly XmlEvent[]>([]);
  readonly count: Signal<number> = signal(0);
  readonly counting: Signal<Pass | null> = signal<Pass | null>(null);
  private readonly input: Input;
  private readonly firstPass: Pass;

  /** @param after The first events are read once it has resolved. */
  constructor(input: Input, after?: Promise<void>) {
    this.input = input;
    this.firstPass = new Pass(
      input,
      async (reader) => {
        for await (const events of reader.batches()) {
          this.first.value = [...this.first.value, ...events.slice(0, FIRST_EVENTS - this.first.value.length)];
          if (this.first.value.length === FIRST_EVENTS) break;
        }
      },
      { after },
    );
  }

  /** A pass of its own: an outline is made in the worker, and no event of it ever reaches the page. */
  countAll(): void {
    this.counting.value?.cancel();
    this.count.value = 0;
    this.counting.value = new Pass(this.input, async (reader) => {
      for await (const events of reader.batches()) this.count.value += events.length;
    });
  }

  cancel(): void {
    this.firstPass.cancel();
    this.counting.value?.cancel();
  }
}
