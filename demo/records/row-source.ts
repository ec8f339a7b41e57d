/** Reads one row's XML and place. A preview leaves them out, since they would double what it holds. */
import { type Signal, signal } from '@preact/signals';
import { field } from 'xmlfold/full';
import { Pass } from '../reading/pass.ts';
import type { Selection } from './selection.ts';

type Found = { xml: string | null; place: { line: number; column: number } | null; entry: string | null };

export class RowSource {
  readonly found: Signal<Found | null> = signal<Found | null>(null);
  readonly pass: Pass;

  /** `row` counts from 1. */
  constructor({ input, path, options: rowOptions }: Selection, row: number) {
    const shape = { xml: field.xml('.'), place: field.place(), entry: field.entry() };
    const options = { ...input.options, include: ['cdata', 'comment', 'instruction'] as const };
    this.pass = new Pass({ ...input, options }, async (reader) => {
      for await (const found of reader.records(path, shape, { ...rowOptions, skip: row - 1 })) {
        this.found.value = found;
        break;
      }
    });
  }
}
