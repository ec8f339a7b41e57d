/** What one column holds in the rows that pass the filter: how many have a value, its range and sum, its commonest values. */
import type { JSX } from 'preact';
import { Dialog } from '../common/dialog.tsx';
import { countOf, formatCount, formatNumber, shorten } from '../common/format.ts';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { kindOf } from '../records/misfits.ts';
import type { Query } from '../records/query.ts';
import { choiceOf, TYPE_LABELS } from './column-types.ts';
import { asDay, type TableColumn } from './table-column.ts';
import type { Tally } from './tally.ts';
import { useTally } from './use-tally.ts';

type Props = { query: Query; column: TableColumn; onClose: () => void };

const VALUES_SHOWN: number = 10;
const LONGEST_NAME: number = 80;

export function ColumnDialog({ query, column, onClose }: Props): JSX.Element {
  const { tally, misfits, pass } = useTally(query, asDay(column));
  const isOrdered = ['number', 'day', 'date'].includes(column.type) && tally.least !== null;
  const { value: sum, isExact } = tally.sum;
  // Times are taken by their day, as in a filter.
  const values = column.type === 'date' ? 'days' : 'values';
  const rows = countOf(tally.rows, query.isFiltered ? 'matching row' : 'row');
  const figures = [
    ['With a value', `${formatCount(tally.filled)} of ${rows}`],
    misfits.count > 0 && [`Not ${kindOf(column)}`, `${countOf(misfits.count, 'value')}, left out of these figures`],
    isOrdered && ['Range', `${show(tally.least)} to ${show(tally.most)}`],
    isOrdered && column.type === 'number' && ['Sum', `${isExact ? '' : 'about '}${show(sum)}`],
    tally.longValues === 0 && [
      `Different ${values}`,
      tally.isPruned ? 'too many to count' : formatCount(tally.counts.size),
    ],
    tally.longValues > 0 && ['Too long to compare', countOf(tally.longValues, 'value')],
  ].filter((figure) => figure !== false);
  return (
    <Dialog
      title={shorten(column.name, LONGEST_NAME)}
      class="column-dialog"
      note={TYPE_LABELS[choiceOf(column)]}
      onClose={onClose}
    >
      {pass.running && <ProgressBar label="Reading the column" pass={pass} />}
      <dl>
        {figures.map(([label, figure]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      <Commonest title={`Commonest ${values}`} tally={tally} />
      <p class="card-foot note" role="status">
        {pass.running && 'Still reading. These figures are of the rows so far.'}
        {pass.error.value && 'Reading stopped at a fault. These figures are of the rows before it.'}
        {pass.state.value === 'done' && `Of all ${query.isFiltered ? 'rows that match' : 'rows'}.`}
        {column.isList && ' Each item of a list is a value.'}
      </p>
    </Dialog>
  );
}

function Commonest({ title, tally }: { title: string; tally: Tally }): JSX.Element | null {
  // Among a great many, the values that came once are no commoner than those that are missing.
  const values = tally.commonest(VALUES_SHOWN).filter(([, count]) => count > 1 || tally.counts.size <= VALUES_SHOWN);
  if (values.length === 0 || (tally.isPruned && values[0][1] === 1)) return null;
  return (
    <section class="commonest">
      <h4>{title}</h4>
      <ol>
        {values.map(([value, count]) => (
          <li key={value} style={{ '--share': `${(100 * count) / values[0][1]}%` }}>
            <span>{show(value)}</span> <span>{`${tally.isPruned ? 'at least ' : ''}${formatCount(count)}`}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}

function show(value: unknown): string {
  return typeof value === 'number' ? formatNumber(value) : String(value);
}
