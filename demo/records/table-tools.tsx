/** The controls above the rows: search, filters, and going to a row. */
import type { JSX, TargetedEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Condition } from '../filter/filter.ts';
import { ConditionLine } from '../filter/filter-controls.tsx';
import type { Table } from './table.ts';

export function TableTools({ table, onUse }: { table: Table; onUse: () => void }): JSX.Element {
  const { choices } = table.subject;
  const columns = table.columns.value;
  const filter = choices.typedFilter.value;
  const tools = useRef<HTMLDivElement>(null);
  const adder = useRef<HTMLButtonElement>(null);
  const hasAdded = useRef(false);
  useLayoutEffect(() => {
    if (hasAdded.current) tools.current?.querySelector<HTMLElement>('.condition:last-of-type select')?.focus();
    hasAdded.current = false;
  });
  const replace = (index: number, ...replacement: Condition[]): void =>
    choices.typeFilter({ ...filter, conditions: filter.conditions.toSpliced(index, 1, ...replacement) });
  const add = (): void => {
    const key = (filter.conditions.at(-1)?.key ?? 0) + 1;
    const { id } = table.query.value.columns[0] ?? columns[0];
    hasAdded.current = true;
    replace(filter.conditions.length, { key, column: id, operator: 'is', value: '', to: '' });
  };
  const remove = (index: number): void => {
    adder.current?.focus();
    replace(index);
  };
  return (
    <div ref={tools} class="table-tools" onFocusInCapture={onUse}>
      <div class="controls">
        <input
          type="search"
          aria-label="Search all columns"
          placeholder="Search all columns"
          autocapitalize="off"
          value={filter.search}
          onInput={(event: TargetedEvent<HTMLInputElement>) =>
            choices.typeFilter({ ...filter, search: event.currentTarget.value })
          }
        />
        <button ref={adder} type="button" disabled={columns.length === 0} onClick={add}>
          Add filter
        </button>
        <GoToRow table={table} />
      </div>
      {filter.conditions.map((condition, index) => (
        <ConditionLine
          key={condition.key}
          number={index + 1}
          condition={condition}
          columns={columns}
          query={table.query.value}
          onChange={(changes: Partial<Condition>) => replace(index, { ...condition, ...changes })}
          onRemove={() => remove(index)}
        />
      ))}
    </div>
  );
}

function GoToRow({ table }: { table: Table }): JSX.Element {
  const go = (event: TargetedEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const digits = String(new FormData(event.currentTarget).get('row')).replace(/\D/g, '');
    table.subject.choices.applyFilter();
    table.target.value = { row: Math.max(1, Number(digits)) };
  };
  return (
    <form class="field go-to" onSubmit={go}>
      <input
        type="text"
        name="row"
        inputMode="numeric"
        pattern="\s*(\d{1,15}|\d{1,3}([,. ]\d{3}){1,4})\s*"
        required
        autocomplete="off"
        aria-label="Go to row"
        placeholder="Go to row"
        title="A row's number, such as 1500 or 1,500"
      />
      <button type="submit">Go</button>
    </form>
  );
}
