/** A line for each condition on a column. Its tests and its inputs follow the column's type. */
import type { JSX, TargetedEvent } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { asText, type TableColumn } from '../columns/table-column.ts';
import type { Tally } from '../columns/tally.ts';
import { useTally } from '../columns/use-tally.ts';
import { shorten } from '../common/format.ts';
import { Select } from '../common/select.tsx';
import type { Query } from '../records/query.ts';
import { type Condition, type Operand, type Operator, operatorsFor, orderedAs, understand } from './filter.ts';

type Props = {
  number: number;
  condition: Condition;
  columns: readonly TableColumn[];
  query: Query;
  onChange: (changes: Partial<Condition>) => void;
  onRemove: () => void;
};

type FieldsProps = Pick<Props, 'condition' | 'query' | 'onChange'> & { column: TableColumn };

const LABELS: Record<Operator, string> = {
  is: 'is',
  not: 'is not',
  over: 'is over',
  under: 'is under',
  between: 'is between',
  contains: 'contains',
  empty: 'is empty',
  filled: 'is not empty',
};
const DATE_LABELS: Record<Operator, string> = { ...LABELS, over: 'is after', under: 'is before' };
const PRECISIONS = ['Day', 'Year or month'] as const;
const LONGEST_NAME: number = 60;
const FEW_VALUES: number = 30;

export function ConditionLine({ number, condition, columns, query, onChange, onRemove }: Props): JSX.Element {
  const byId = useMemo(() => {
    const shownFirst = columns.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden));
    return new Map(shownFirst.map((column) => [column.id, column]));
  }, [columns]);
  const column = byId.get(condition.column);
  const describe = (id: string): string => {
    const { name = id, isHidden = false } = byId.get(id) ?? {};
    return shorten(name, LONGEST_NAME) + (isHidden ? ' (hidden)' : '');
  };
  return (
    <fieldset class="controls condition" aria-label={`Filter ${number}`}>
      <Select
        label="Column"
        unlabelled
        value={condition.column}
        choices={[...byId.keys(), ...(column ? [] : [condition.column])]}
        describe={describe}
        onChange={(id: string) => onChange({ column: id, value: '', to: '' })}
      />
      {column ? (
        <Fields key={column.id} condition={condition} column={column} query={query} onChange={onChange} />
      ) : (
        <p class="note hint wrong">The table no longer has this column, so this filter does nothing.</p>
      )}
      <button type="button" onClick={onRemove}>
        Remove
      </button>
    </fieldset>
  );
}

function Fields({ condition, column, query, onChange }: FieldsProps): JSX.Element {
  const { operator, operand, remark, isWrong } = understand(condition, column);
  const labels = orderedAs(column)?.type === 'day' ? DATE_LABELS : LABELS;
  const [wantsDays, setWantsDays] = useState(true);
  // A date input would hide any other text, which would filter all the same.
  const areDays = [condition.value, condition.to].every((text) => /^(\d{4,}-\d\d-\d\d)?$/.test(text));
  const [precision] = wantsDays && areDays ? PRECISIONS : PRECISIONS.toReversed();
  const setPrecision = (choice: string): void => {
    setWantsDays(choice === 'Day');
    if (choice === 'Day' && !areDays) onChange({ value: '', to: '' });
  };
  const input = (label: string, name: 'value' | 'to'): JSX.Element => {
    const common = {
      'aria-label': label,
      'aria-invalid': isWrong,
      value: condition[name],
      onInput: (event: TargetedEvent<HTMLInputElement>): void => onChange({ [name]: event.currentTarget.value }),
    };
    if (operand === 'day' && precision === 'Day') return <input key={`${name} day`} type="date" {...common} />;
    const placeholder = placeholderOf(label, operand);
    return <input key={name} type="text" placeholder={placeholder} autocapitalize="off" {...common} />;
  };
  const isTyped = operand !== 'flag' && operand !== 'none';
  return (
    <>
      <Select
        label="Test"
        unlabelled
        value={operator}
        choices={operatorsFor(column)}
        describe={(each: Operator) => labels[each]}
        onChange={(each: Operator) => onChange({ operator: each })}
      />
      {operand === 'day' && (
        <Select label="Precision" unlabelled value={precision} choices={PRECISIONS} onChange={setPrecision} />
      )}
      {operand === 'flag' && (
        <Select
          label="Value"
          unlabelled
          value={condition.value === 'false' ? 'false' : 'true'}
          choices={['true', 'false']}
          onChange={(value: string) => onChange({ value })}
        />
      )}
      {isTyped && input(operator === 'between' ? 'From' : 'Value', 'value')}
      {operator === 'between' && input('To', 'to')}
      {(operand === 'text' || operand === 'number') && (operator === 'is' || operator === 'not') && (
        <FewValues condition={condition} column={column} query={query} onChange={onChange} />
      )}
      <p class={isWrong ? 'note hint wrong' : 'note hint'} aria-live="polite">
        {remark}
      </p>
    </>
  );
}

function placeholderOf(label: string, operand: Operand): string {
  if (operand === 'day') return '2012 or 2012-03';
  return label === 'Value' && operand === 'text' ? 'Text, in any letter case' : label;
}

/** The values of all rows, whatever the filter. The reading ends as soon as they turn out to be many. */
function FewValues({ condition, column, query, onChange }: FieldsProps): JSX.Element | null {
  const isMany = ({ counts, isPruned, longValues }: Tally): boolean =>
    counts.size > FEW_VALUES || isPruned || longValues > 0;
  const { tally, pass } = useTally({ ...query, tests: [], search: '' }, asText(column), isMany);
  if (isMany(tally) || tally.counts.size === 0) return null;
  const values = [...tally.counts.keys()].map(String).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const prompt = pass.state.value === 'done' ? 'Choose a value' : 'Values so far';
  return (
    <Select
      label="Choices"
      unlabelled
      value={values.includes(condition.value) ? condition.value : ''}
      choices={['', ...values]}
      describe={(value: string) => shorten(value, LONGEST_NAME) || prompt}
      onChange={(value: string) => onChange({ value })}
    />
  );
}
