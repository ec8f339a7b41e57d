/** The warnings about one kind's paths: late context at once, and at the end, doubtful comparisons and inner matches. */
import { shorten } from '../../../../common/model/errors.ts';
import type { Doubt } from '../../../../common/paths/captures.ts';
import type { Reason } from '../../../../common/paths/doubts.ts';
import { type CompiledField, FROM_ROOT } from '../../../../common/paths/plan.ts';
import type { Where } from '../../../xml/reporter.ts';
import type { OutputContext } from '../../context.ts';
import type { ValueKeeper } from '../value-keeper.ts';
import { describeField } from './near-misses.ts';

/** What happened to the value, and what to write instead. */
const DOUBTS: Record<Reason, [what: string, advice: string]> = {
  'not-a-number': [
    'is no number, but was compared as one',
    'Read it with field.number and its options, or with field.day, and filter with where.',
  ],
  'number-as-text': [
    'is a number, but was ordered as text',
    'Give a plain number such as 1000.5, or filter a field.number with where.',
  ],
  'date-as-text': [
    'was ordered as text, which is right only between ISO dates',
    'Read it with field.day or field.date, and filter with where.',
  ],
  precision: [
    'failed <= only for being a more precise date',
    'Read it with field.day and filter with where, or use < with the next day.',
  ],
  whitespace: [
    'failed = only for the whitespace around it',
    'Filter with where, which trims, or compare its normalize-space().',
  ],
};

/** One warning tells of the doubts of all kinds of record. */
export class DoubtCounter {
  private readonly context: OutputContext;
  private warn: (() => void) | null = null;

  constructor(context: OutputContext) {
    this.context = context;
  }

  add(doubts: Doubt[], keeper: ValueKeeper): void {
    for (const doubt of doubts) {
      if (doubt.count > 0) this.warn ??= this.describe(doubt, keeper);
      this.context.counters.doubts += doubt.count;
      doubt.count = 0;
      doubt.match.isDoubted = true;
    }
  }

  report(): void {
    this.warn?.();
    this.warn = null;
  }

  private describe({ match, reason, field }: Doubt, keeper: ValueKeeper): () => void {
    const { reporter } = this.context;
    const [what, advice] = DOUBTS[reason];
    const value = `'${shorten(keeper.textOf(match))}'`;
    const place = reporter.resolve(keeper.whereIs(match));
    const entry = reporter.currentEntry();
    return (): void => {
      const values =
        this.context.counters.doubts === 1 ? '1 value. It' : `${this.context.counters.doubts} values. The first`;
      const problem = `A test probably missed its aim for ${values} is ${value} in ${describePath(field)}, which ${what}`;
      reporter.warnAlways('invalid-value', problem, place, advice, entry);
    };
  }
}

export function warnOfInnerMatches({ reporter }: OutputContext, record: CompiledField, count: number): void {
  const elements = count === 1 ? '1 element matches' : `${count} elements match`;
  const problem = `${elements} ${describePath(record)} inside another match, and only the outermost is a record`;
  reporter.warn(
    'nested-match',
    problem,
    null,
    'Give records() the option { nested: true } to make each a row, or { nested: false } if that is meant.',
  );
}

/** `isInRecord` if the late match lies in a record. */
export function warnOfLateContext(
  { reporter }: OutputContext,
  field: CompiledField,
  where: Where,
  isInRecord: boolean,
): void {
  const problem = `A match of ${describeField(field)} came after a record that it would have changed`;
  const leadsIn = isInRecord && field.ancestors.some(({ levels }) => levels === FROM_ROOT);
  const hint = leadsIn
    ? " This path leads into a record. To read the record's own value, begin the path at the record, without /."
    : '';
  reporter.warn('late-context', problem, where, `Context is only what ends before a record begins.${hint}`);
}

function describePath(field: CompiledField): string {
  return describeField({ ...field, isInTest: false });
}
