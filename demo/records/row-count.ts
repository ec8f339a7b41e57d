/** Counts the rows that pass a filter, over the whole file. No value of them leaves the worker. */
import { computed, type ReadonlySignal } from '@preact/signals';
import { Pass } from '../reading/pass.ts';
import type { Selection } from './selection.ts';

export class RowCount {
  readonly selection: Selection;
  /** Follows the meter, so that the page is not drawn again for every batch. */
  readonly count: ReadonlySignal<number> = computed(() => this.pass.meter.measurement.value && this.counted);
  readonly pass: Pass;
  private counted: number = 0;

  constructor(selection: Selection) {
    this.selection = selection;
    this.pass = new Pass(selection.input, async (reader) => {
      for await (const rows of reader.records(selection.path, {}, selection.options).batches())
        this.counted += rows.length;
    });
  }
}
