/** The result of `count()`. Each word of a batch is a number of rows, which the client adds up. */
import type { OutputContext } from '../context.ts';

export class RowCount {
  private readonly context: OutputContext;
  /** The rows that were skipped, or have been sent. */
  private done: number;

  constructor(context: OutputContext, skip: number) {
    this.context = context;
    this.done = skip;
  }

  flush(): void {
    const { batch, counters } = this.context;
    const rows = counters.rows - counters.joinedRows;
    if (rows <= this.done) return;
    batch.word(rows - this.done);
    this.done = rows;
  }
}
