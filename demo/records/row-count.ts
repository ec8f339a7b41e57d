/** Counts the rows that pass a filter, over the whole file. No value of them leaves the worker. */
import { type Signal, signal } from '@preact/signals';
import { Pass } from '../reading/pass.ts';
import type { Selection } from './selection.ts';

export class RowCount {
  readonly selection: Selection;
  readonly count: Signal<number> = signal(0);
  readonly pass: Pass;

  constructor(selection: Selection) {
    this.selection = selection;
    this.pass = new Pass(selection.input, async (reader) => {
      for await (const rows of reader.records(selection.path, {}).batches()) this.count.value += rows.length;
    });
  }
}
