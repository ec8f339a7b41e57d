/** Waits until a table's columns are all known, then writes every row, no faster than the destination takes them. */
import { effect, type Signal, signal, untracked } from '@preact/signals';
import { XmlError, type XmlReader } from 'xmlfold/full';
import { Pass, type PassState } from '../reading/pass.ts';
import { Misfits } from '../records/misfits.ts';
import { recordsOf } from '../records/query.ts';
import type { Destination } from './destination.ts';
import type { ExportPlan } from './export-plan.ts';
import type { Format } from './formats.ts';
import { Remarks } from './remarks.ts';

type Run = { plan: ExportPlan; misfits: Misfits; remarks: Remarks };

/** In bytes. Each write costs the browser several messages between its processes, however small it is. */
const WRITE_SIZE: number = 1 << 21;

export class ExportJob {
  readonly destination: Destination;
  /** `null` while it waits. */
  readonly started: Signal<(Run & { pass: Pass }) | null> = signal(null);
  /** No signal, since the page shows it beside the meter's figures and need not be drawn more often than for those. */
  rowCount: number = 0;
  /** A file was saved. After a fault in the XML, it has the rows before the fault. */
  readonly saved: Signal<boolean> = signal(false);
  /** The person has closed its outcome. */
  readonly dismissed: Signal<boolean> = signal(false);
  private readonly format: Format;
  private readonly hasDecimalComma: boolean;
  private readonly gaveUp: Signal<boolean> = signal(false);

  /** @param planOf Reads signals, and gives `null` for as long as the columns may change. */
  constructor(format: Format, hasDecimalComma: boolean, destination: Destination, planOf: () => ExportPlan | null) {
    this.format = format;
    this.hasDecimalComma = hasDecimalComma;
    this.destination = destination;
    // Once it has returned early, it depends on nothing that changes again.
    effect(() => {
      if (this.started.value || this.gaveUp.value) return;
      const plan = planOf();
      if (!plan) return;
      const run = { plan, misfits: new Misfits(plan.query), remarks: new Remarks(plan.query.columns) };
      const pass = untracked(() => new Pass(plan.query.input, (reader) => this.run(reader, run)));
      this.started.value = { ...run, pass };
    });
  }

  get state(): PassState {
    return this.started.value?.pass.state.value ?? (this.gaveUp.value ? 'cancelled' : 'running');
  }

  cancel(): void {
    if (this.state !== 'running') return;
    this.gaveUp.value = true;
    if (this.started.value) this.started.value.pass.cancel();
    else void this.destination.abort();
  }

  private async run(reader: XmlReader, { plan: { query }, misfits, remarks }: Run): Promise<void> {
    const onRows = (count: number): void => {
      this.rowCount = count;
    };
    try {
      const records = recordsOf(reader, query, { onInvalid: misfits.onInvalid });
      await this.write(this.format.write({ query, records, hasDecimalComma: this.hasDecimalComma, onRows, remarks }));
    } catch (error) {
      if (error instanceof XmlError && this.rowCount > 0) await this.save();
      else await this.destination.abort();
      throw error;
    }
    await this.save();
  }

  /** The next chunks are made while the last are being written. */
  private async write(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    let writing = Promise.resolve();
    const gathered = new Uint8Array(WRITE_SIZE);
    let size = 0;
    const flush = async (): Promise<void> => {
      await writing;
      writing = this.destination.write(gathered.slice(0, size));
      size = 0;
      // A failure is met when it is next awaited, and until then must not count as unhandled.
      writing.catch(() => {});
    };
    try {
      for await (const bytes of chunks) {
        for (let at = 0; at < bytes.length; ) {
          const part = bytes.subarray(at, at + WRITE_SIZE - size);
          gathered.set(part, size);
          size += part.length;
          at += part.length;
          if (size === WRITE_SIZE) await flush();
        }
      }
    } finally {
      await flush();
      await writing;
    }
  }

  /** The last rows may have been read before a Cancel, and written after it. */
  private async save(): Promise<void> {
    if (this.gaveUp.value) return this.destination.abort();
    await this.destination.close();
    this.saved.value = true;
  }
}
