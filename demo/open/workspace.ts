/** What is open. Opening anything else stops all work on it. */
import { batch, type Signal, signal } from '@preact/signals';
import type { ParseOptions } from 'xmlfold/full';
import { without } from '../reading/input.ts';
import { type Contents, examine } from './examine.ts';
import type { Picked } from './folder.ts';
import { OpenFile } from './open-file.ts';

/** Why nothing is open yet. A lookalike waits for a person to ask for it. */
export type Waiting = { for: 'files' } | { for: 'consent'; contents: Contents } | { for: 'another'; error: Error };

export class Workspace {
  readonly current: Signal<OpenFile | null> = signal<OpenFile | null>(null);
  readonly waiting: Signal<Waiting | null> = signal<Waiting | null>(null);
  private opening: AbortController | undefined;

  /** Several files make one table. */
  async open(picked: Picked | Promise<Picked>): Promise<void> {
    this.opening?.abort();
    this.opening = new AbortController();
    const { signal } = this.opening;
    this.show(null, { for: 'files' });
    try {
      const contents = await examine(await picked, signal);
      signal.throwIfAborted();
      if (contents.lookalike) this.show(null, { for: 'consent', contents });
      else this.read(contents);
    } catch (error) {
      if (!signal.aborted) this.show(null, { for: 'another', error: error as Error });
    }
  }

  read(contents: Contents): void {
    this.show(new OpenFile(contents));
  }

  /** Reads what is open again, with these options in place of its present ones. */
  reopen(options: ParseOptions): void {
    const earlier = this.current.value;
    if (!earlier) return;
    // With `lookAhead`, a repaired file's structure, tables and rows all end an element in one place.
    const others = without(options, 'lookAhead');
    const input = { ...earlier.input, options: options.mode === 'recover' ? { ...others, lookAhead: true } : others };
    this.show(new OpenFile({ ...earlier.contents, input }, earlier));
  }

  private show(openFile: OpenFile | null, waiting: Waiting | null = null): void {
    batch(() => {
      this.current.value?.close();
      this.current.value = openFile;
      this.waiting.value = waiting;
    });
  }
}
