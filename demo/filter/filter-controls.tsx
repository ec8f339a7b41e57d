/** The search box, and a line for each condition on a column. */
import type { JSX, TargetedEvent } from 'preact';
import { type Column, idOf } from '../columns/column.ts';
import { shorten } from '../common/format.ts';
import { Select } from '../common/select.tsx';
import { type Condition, canFilter, type Filter, type Operator } from './filter.ts';

type Props = { filter: Filter; columns: readonly Column[]; onChange: (filter: Filter) => void };

const OPERATORS: Record<Operator, string> = {
  equals: 'equals',
  contains: 'contains',
  starts: 'starts with',
  range: 'is between',
};
const LONGEST_NAME: number = 60;

export function SearchControls({ filter, columns, onChange }: Props): JSX.Element {
  const first = columns.find((column) => column.shown && canFilter(column));
  const add = (column: Column): void => {
    const key = (filter.conditions.at(-1)?.key ?? 0) + 1;
    const condition: Condition = { key, column: idOf(column), operator: 'equals', value: '', to: '' };
    onChange({ ...filter, conditions: [...filter.conditions, condition] });
  };
  return (
    <>
      <input
        type="search"
        aria-label="Search all columns"
        placeholder="Search all columns (matches case)"
        autocapitalize="off"
        value={filter.search}
        onInput={(event: TargetedEvent<HTMLInputElement>) => onChange({ ...filter, search: event.currentTarget.value })}
      />
      <button type="button" disabled={!first} onClick={() => first && add(first)}>
        Add filter
      </button>
    </>
  );
}

export function ConditionList({ filter, columns, onChange }: Props): JSX.Element {
  const replace = (index: number, ...replacement: Condition[]): void =>
    onChange({ ...filter, conditions: filter.conditions.toSpliced(index, 1, ...replacement) });
  return (
    <>
      {filter.conditions.map((condition, index) => (
        <fieldset key={condition.key} class="controls condition" aria-label={`Filter ${index + 1}`}>
          <ConditionFields
            condition={condition}
            columns={columns}
            onChange={(changes: Partial<Condition>) => replace(index, { ...condition, ...changes })}
          />
          <button type="button" onClick={() => replace(index)}>
            Remove
          </button>
        </fieldset>
      ))}
    </>
  );
}

type FieldsProps = {
  condition: Condition;
  columns: readonly Column[];
  onChange: (changes: Partial<Condition>) => void;
};

function ConditionFields({ condition, columns, onChange }: FieldsProps): JSX.Element {
  // A column that is hidden after it was chosen still filters.
  const offered = columns.filter((column) => canFilter(column) && (column.shown || idOf(column) === condition.column));
  const byId = new Map(offered.map((column) => [idOf(column), column]));
  const input = (label: string, name: 'value' | 'to'): JSX.Element => (
    <input
      type="text"
      aria-label={label}
      placeholder={label}
      autocapitalize="off"
      spellcheck={false}
      value={condition[name]}
      onInput={(event: TargetedEvent<HTMLInputElement>): void => onChange({ [name]: event.currentTarget.value })}
    />
  );
  return (
    <>
      <Select
        label="Column"
        value={condition.column}
        choices={[...byId.keys()]}
        describe={(id: string) => shorten(byId.get(id)?.name ?? id, LONGEST_NAME)}
        onChange={(column: string) => onChange({ column })}
      />
      {byId.get(condition.column)?.type === 'flag' ? (
        <Select
          label="is"
          value={condition.value === 'false' ? 'false' : 'true'}
          choices={['true', 'false']}
          onChange={(value: string) => onChange({ value })}
        />
      ) : (
        <>
          <Select
            label="Test"
            unlabelled
            value={condition.operator}
            choices={Object.keys(OPERATORS) as Operator[]}
            describe={(operator: Operator) => OPERATORS[operator]}
            onChange={(operator: Operator) => onChange({ operator })}
          />
          {input(condition.operator === 'range' ? 'From' : 'Value', 'value')}
          {condition.operator === 'range' && input('To', 'to')}
        </>
      )}
    </>
  );
}
