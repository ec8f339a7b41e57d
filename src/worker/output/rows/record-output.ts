/** Passes a document to a finder for each kind of record, and writes the rows that they keep. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import type { Match } from '../../../common/paths/captures.ts';
import { RowReader } from '../../../common/paths/read-row.ts';
import type { Kind, RecordsTask, TableFormat } from '../../../common/wire/records.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import { refusesTable } from '../fast-rows/eligibility.ts';
import { FastRows } from '../fast-rows/fast-rows.ts';
import type { KindSetup } from '../fast-rows/kind-table.ts';
import { ObjectSink } from '../tables/object-sink.ts';
import { TableSink } from '../tables/table-sink.ts';
import { NO_TEMPLATE, templateFor } from '../tables/template.ts';
import { writeRow } from '../tables/write-row.ts';
import { RecordFinder } from './record-finder.ts';
import { replayRun, type SelectiveOutput } from './replay-run.ts';
import { DoubtCounter } from './reports/path-warnings.ts';

export class RecordOutput implements SelectiveOutput {
  private readonly context: OutputContext;
  readonly finders: RecordFinder[];
  private readonly skip: number;
  private readonly isCount: boolean | undefined;
  /** `null` on the portable scanner, and for a table that the kernel does not take. */
  private readonly fastRows: FastRows | null;

  constructor({ kinds, skip, table, isCount }: RecordsTask, context: OutputContext) {
    this.context = context;
    this.skip = skip;
    this.isCount = isCount;
    const doubts = new DoubtCounter(context);
    const setups = kinds.map((kind) => this.setUp(kind, table, doubts));
    this.finders = setups.map(({ finder }) => finder);
    const isFast = context.kernel && !refusesTable(kinds.map(({ plan }) => plan));
    this.fastRows = isFast ? new FastRows(setups, table !== null, skip, context) : null;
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

  start(tag: Tag, values: number, at: number, isInRun?: boolean): void {
    for (const finder of this.finders) finder.start(tag, values, at, isInRun);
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
    return this.fastRows === null ? from : this.fastRows.write(from, to);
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

  private setUp(kind: Kind, table: TableFormat | null, doubts: DoubtCounter): KindSetup {
    const { context } = this;
    const { plan } = kind;
    // A record that holds others may be as large as the document, so only its values are held to the limit.
    const isBounded = kind.name === null && plan.innerMatches !== 'records';
    const finder = new RecordFinder(plan, context, doubts, isBounded, (record: Match): boolean => {
      const isSkipped = context.counters.rows < this.skip;
      // A row that would be dropped is not one of those to pass over, and only reading it tells.
      const isRead = !isSkipped || mayDrop;
      const isKept = !isRead || row.read(record, isSkipped);
      if (isKept && !isSkipped && !this.isCount) {
        if (table) finder.limits.checkLine(row.size);
        writeRow(template, row, sink);
      }
      if (isKept) context.counters.rows++;
      return !(isKept && isSkipped);
    });
    const row = new RowReader(plan, finder, finder.walker.evaluator, context.reporter.mode === 'recover');
    const { mayDrop } = row;
    const template = this.isCount ? NO_TEMPLATE : templateFor(kind, table);
    const sink = table
      ? new TableSink(context, finder.keeper, table, kind.layout)
      : new ObjectSink(context, finder.keeper);
    return { finder, template, sink, mayDrop };
  }
}
