/** Which file is open. There is one at a time, and opening another stops all work on it. */
import { type Signal, signal } from '@preact/signals';
import type { ParseOptions } from 'xmlfold';
import { OpenFile } from './open-file.ts';
import { rankedEntries } from './zip-entries.ts';

export class Workspace {
  readonly current: Signal<OpenFile | null> = signal<OpenFile | null>(null);
  private latest: File | null = null;

  async open(file: File): Promise<void> {
    this.latest = file;
    const entries = await rankedEntries(file);
    if (this.latest !== file) return;
    const options = entries.length > 1 ? { entry: entries[0].name } : {};
    this.current.value?.close();
    this.current.value = new OpenFile({ file, options }, entries);
  }

  /** Reads the open file again, with these options in place of its present ones. */
  reopen(options: ParseOptions): void {
    const earlier = this.current.value;
    if (!earlier) return;
    earlier.close();
    this.current.value = new OpenFile({ file: earlier.input.file, options }, earlier.entries, earlier);
  }
}
