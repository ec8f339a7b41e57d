/** Writes every row of a table to a destination, reading no faster than the destination takes them. */
import { type Signal, signal } from '@preact/signals';
import { XmlError, type XmlReader } from 'xmlfold';
import { type Input, Pass } from '../reading/pass.ts';
import { type Column, type Row, shapeOf } from '../records/column.ts';
import type { Destination } from './destination.ts';
import type { Format } from './formats.ts';

export type ExportPlan = {
  input: Input;
  path: string;
  columns: readonly Column[];
  format: Format;
  destination: Destination;
};

/** Every write is a round trip to another process, so lines are gathered into this many characters first. */
const WRITE_SIZE: number = 500_000;

export class ExportJob {
  readonly plan: ExportPlan;
  readonly rowCount: Signal<number> = signal(0);
  /** A file was saved. After a fault in the XML, it has the rows before the fault. */
  readonly saved: Signal<boolean> = signal(false);
  readonly pass: Pass;
  private unwritten: string = '';

  constructor(plan: ExportPlan) {
    this.plan = plan;
    this.pass = new Pass(plan.input, (reader) => this.run(reader));
  }

  private async run(reader: XmlReader): Promise<void> {
    try {
      await this.writeRows(reader);
    } catch (error) {
      if (error instanceof XmlError && this.rowCount.value > 0) await this.save();
      else await this.plan.destination.abort();
      throw error;
    }
    await this.save();
  }

  private async writeRows(reader: XmlReader): Promise<void> {
    const { path, columns, format } = this.plan;
    const names = columns.map(({ name }) => name);
    const shape = shapeOf(columns, ({ name }) => name);
    this.unwritten = format.header(names);
    for await (const rows of reader.records(path, shape).batches()) {
      for (const row of rows as Row[]) this.unwritten += format.line(row, names);
      this.rowCount.value += rows.length;
      if (this.unwritten.length >= WRITE_SIZE) await this.flush();
    }
  }

  private async flush(): Promise<void> {
    await this.plan.destination.write(this.unwritten);
    this.unwritten = '';
  }

  private async save(): Promise<void> {
    await this.flush();
    await this.plan.destination.close();
    this.saved.value = true;
  }
}
