/** Holds one kind's records, and their context, to `limits.tokenBytes` and `limits.expansion`. */
import { weighAll } from '../../../common/paths/captures.ts';
import type { Plan } from '../../../common/paths/plan.ts';
import type { Walker } from '../../../common/paths/walker.ts';
import type { KindCounters } from '../../xml/counters.ts';
import type { OutputContext } from '../context.ts';

const LEAST_BUDGET: number = 2 ** 20;
/** So that a low `tokenBytes` does not refuse ordinary depth. */
const LEAST_OPEN_MATCHES: number = 64 * 2 ** 20;
/** As for entities, so that small documents are never refused. */
const FREE_REPEATS: number = 8 * 2 ** 20;
/** Context is weighed from this size on, and not only at the limit, since the parser paces itself by it. */
const CONTEXT_SLACK = 4096;

/** `spent` only rises. When it passes `checkAt`, what is really kept is weighed, since matches are dropped too. */
type Account = { spent: number; checkAt: number; limit: number };

export class RecordLimits {
  private readonly context: OutputContext;
  private readonly walker: Walker;
  /** Of a record in the document, or `Infinity` if only its values count. */
  private readonly maxBytes: number;
  private readonly ofRecord: Account;
  private readonly ofContext: Account;
  /** The bytes read and expanded before the open record. */
  bytesBefore = 0;
  private readonly counters: KindCounters;

  constructor({ targets }: Plan, walker: Walker, counters: KindCounters, context: OutputContext, isBounded: boolean) {
    const { tokenBytes } = context.settings.limits;
    // Nested matches repeat their content, so values can far outgrow their record. Each path may reach the limit once.
    const limit = isBounded ? Math.max(tokenBytes, LEAST_BUDGET) * targets.length : tokenBytes;
    this.context = context;
    this.walker = walker;
    this.counters = counters;
    this.maxBytes = isBounded ? tokenBytes : Infinity;
    this.ofRecord = { spent: 0, checkAt: limit, limit };
    this.ofContext = { spent: 0, checkAt: 0, limit: tokenBytes };
  }

  /** Never too little, and seldom much too much. */
  get contextBytes(): number {
    return this.ofContext.spent;
  }

  beginRecord(at: number): void {
    this.bytesBefore = this.bytesUpTo(at);
    this.ofRecord.spent = 0;
    this.ofRecord.checkAt = this.ofRecord.limit;
  }

  /** Refuses the open record if it has grown too large by this address. */
  checkSize(at: number): void {
    if (this.bytesUpTo(at) - this.bytesBefore > this.maxBytes) this.refuse(false, at);
  }

  spend(bytes: number, isContext: boolean, at: number): void {
    const account = isContext ? this.ofContext : this.ofRecord;
    account.spent += bytes;
    if (account.spent <= account.checkAt) return;
    const { walker } = this;
    const tested = walker.openTests.map(({ condition }) => condition?.captures ?? null);
    const items = [walker, ...walker.outerRecords].map(({ record }) => record?.item ?? null);
    account.spent = 0;
    for (const captures of new Set([...items, ...walker.contexts(), ...tested])) {
      if (captures?.isContext === isContext) account.spent += weighAll(captures);
    }
    if (account.spent > account.limit) this.refuse(isContext, at);
    // Weighing is linear only if enough is spent in between.
    account.checkAt = Math.max(Math.min(account.limit, isContext ? CONTEXT_SLACK : Infinity), account.spent * 1.125);
  }

  /** A table spells out what objects share, such as a value of the record that each of its items repeats. */
  checkLine(bytes: number): void {
    if (bytes > 2 * Math.max(this.ofContext.limit, LEAST_BUDGET)) this.refuse(false, 0);
  }

  checkOpenMatches(bytes: number, at: number): void {
    if (bytes <= Math.max(this.ofContext.limit, LEAST_OPEN_MATCHES)) return;
    const problem = 'Paths that search nested elements again from each level keep more bytes than';
    this.context.reporter.exceed('tokenBytes', problem, at);
  }

  countRepeats(bytes: number, at: number): void {
    const { settings, window, reporter } = this.context;
    this.counters.repeatedBytes += bytes;
    if (
      this.counters.repeatedBytes <= FREE_REPEATS ||
      this.counters.repeatedBytes <= settings.limits.expansion * window.offsetOf(at)
    )
      return;
    reporter.exceed(
      'expansion',
      'Paths to context, later siblings or nested elements repeat more bytes per byte of input than',
      at,
    );
  }

  refuse(isContext: boolean, at: number): never {
    const { record } = this.walker;
    const problem =
      isContext || !record ? 'The context of a record has more bytes than' : 'A record has more bytes than';
    return this.context.reporter.exceed('tokenBytes', problem, isContext || !record ? at : record.where);
  }

  private bytesUpTo(at: number): number {
    return this.context.window.offsetOf(at) + this.context.state.expandedBytes;
  }
}
