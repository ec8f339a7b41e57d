/** What is open. Opening anything else stops all work on it. */
import { type Signal, signal } from '@preact/signals';
import type { ParseOptions } from 'xmlfold/full';
import { examine } from './archive.ts';
import { OpenFile } from './open-file.ts';

export class Workspace {
  readonly current: Signal<OpenFile | null> = signal<OpenFile | null>(null);
  private latest: readonly File[] = [];

  /** Several files make one table. */
  async open(files: readonly File[]): Promise<void> {
    this.latest = files;
    const { options, ...contents } = await examine(files);
    if (this.latest !== files) return;
    this.current.value?.close();
    this.current.value = new OpenFile({ files, options }, contents);
  }

  /** Reads what is open again, with these options in place of its present ones. */
  reopen(options: ParseOptions): void {
    const earlier = this.current.value;
    if (!earlier) return;
    earlier.close();
    this.current.value = new OpenFile({ files: earlier.input.files, options }, earlier, earlier);
  }
}
