/** Passes a document to a finder for each kind of record, and writes the rows that they keep. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import type { Match } from '../../../common/paths/captures.ts';
import { fieldsOf, type Layout } from '../../../common/paths/plan.ts';
import { RowReader } from '../../../common/paths/read-row.ts';
import type { Kind, RecordsTask, TableFormat } from '../../../common/wire/records.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import { whyNotTable } from '../fast-rows/eligibility.ts';
import { FastRows } from '../fast-rows/fast-rows.ts';
import { ObjectSink } from '../tables/object-sink.ts';
import { TableSink } from '../tables/table-sink.ts';
import { templateFor } from '../tables/template.ts';
import { writeRow } from '../tables/write-row.ts';
import { DoubtCounter } from './path-warnings.ts';
import { RecordFinder } from './record-finder.ts';
import { replayRun, type SelectiveOutput } from './replay-run.ts';

export class RecordOutput implements SelectiveOutput {
  private readonly context: OutputContext;
  private readonly finders: RecordFinder[];
  private readonly skip: number;
  /** `null` with kinds, and on the portable scanner. */
  private fastRows: FastRows | null = null;

  constructor({ kinds, skip, table }: RecordsTask, context: OutputContext) {
    this.context = context;
    this.skip = skip;
    const doubts = new DoubtCounter(context);
    this.finders = kinds.map((kind) => this.createFinder(kind, table, doubts));
  }

  get recordsBegun(): number {
    return this.finders.reduce((sum, { counters }) => sum + counters.candidates, 0);
  }

  get contextBytes(): number {
    return this.finders.reduce((sum, { contextBytes }) => sum + contextBytes, 0);
  }

  beginsRecord(tag: Tag, values: number): number {
    return this.maskOf((finder) => finder.wouldBegin(tag, values));
  }

  namesRecord(tag: Tag): number {
    return this.maskOf((finder) => finder.couldName(tag));
  }

  ignores(tag: Tag, values: number): boolean {
    for (const finder of this.finders) if (!finder.ignores(tag, values)) return false;
    return true;
  }

  start(tag: Tag, values: number, at: number): void {
    this.fastRows?.beforeElement();
    for (const finder of this.finders) finder.start(tag, values, at);
  }

  end(tag: Tag, at: number): void {
    for (const finder of this.finders) finder.end(tag, at);
  }

  text(start: number, end: number, escaping: number, _blank: boolean, at: number): void {
    for (const finder of this.finders) finder.text(start, end, escaping, at);
  }

  run(from: number, to: number): void {
    replayRun(this, this.context, from, to);
  }

  takeElements(from: number, to: number): number {
    return this.fastRows === null ? from : this.fastRows.write(from, to, this.skip);
  }

  cdata(opens: boolean): void {
    for (const finder of this.finders) finder.cdata(opens);
  }

  node(event: XmlIncludedEvent, at: number): void {
    for (const finder of this.finders) finder.node(event, at);
  }

  flush(): void {
    for (const finder of this.finders) finder.keeper.flush();
  }

  cutOff(): void {
    for (const finder of this.finders) finder.cutOff();
  }

  finish(failed: boolean): void {
    if (!failed) for (const finder of this.finders) finder.finish();
  }

  /** Past the thirtieth, kinds share their bits. */
  private maskOf(has: (finder: RecordFinder) => boolean): number {
    return this.finders.reduce((mask, finder, index) => (has(finder) ? mask | (1 << (index % 30)) : mask), 0);
  }

  private createFinder(kind: Kind, table: TableFormat | null, doubts: DoubtCounter): RecordFinder {
    const { context } = this;
    const { plan } = kind;
    // A record that would be left out is not one of those to pass over, and only reading it tells.
    const mayLeaveOut = context.reporter.mode === 'recover' && fieldsOf(plan).some(({ isRequired }) => isRequired);
    const finder = new RecordFinder(plan, context, doubts, kind.name === null, (record: Match): boolean => {
      const isSkipped = context.counters.rows < this.skip;
      if ((!isSkipped || mayLeaveOut) && !row.read(plan.record, record)) return true;
      context.counters.rows++;
      if (isSkipped) return false;
      if (table) finder.limits.checkLine(row.size);
      writeRow(template, row.cells, 0, sink);
      this.fastRows?.afterRow(record);
      return true;
    });
    const row = new RowReader(finder, finder.walker.evaluator);
    const template = templateFor(kind, table);
    const sink = table
      ? new TableSink(context, finder.keeper, table, plan.record.item?.layout as Layout)
      : new ObjectSink(context, finder.keeper);
    if (context.kernel && !whyNotTable(kind, template, mayLeaveOut && this.skip > 0))
      this.fastRows = new FastRows(finder, template, sink, table !== null, context);
    return finder;
  }
}
