/** The controls above the rows: search, filters, the two switches, and going to a row. */
import type { JSX, TargetedEvent } from 'preact';
import { Checkbox } from '../common/checkbox.tsx';
import type { Filter } from '../filter/filter.ts';
import { ConditionList, SearchControls } from '../filter/filter-controls.tsx';
import type { Table } from './table.ts';

export function TableTools({ table, onUse }: { table: Table; onUse: () => void }): JSX.Element {
  const { choices } = table.subject;
  const columns = table.columns.all.value;
  const filtering = {
    filter: choices.typedFilter.value,
    columns,
    onChange: (filter: Filter): void => choices.typeFilter(filter),
  };
  const setTrims = (trims: boolean): void => {
    choices.trims.value = trims;
  };
  return (
    <div class="table-tools" onFocusInCapture={onUse}>
      <div class="controls">
        <SearchControls {...filtering} />
        {columns.some(({ inherited }) => inherited) && (
          <Checkbox
            label="Parent values"
            checked={choices.columns.changes.value.inherits}
            onChange={(inherits: boolean) => choices.columns.setInherits(inherits, columns)}
          />
        )}
        <Checkbox label="Trim values" checked={choices.trims.value} onChange={setTrims} />
        <GoToRow table={table} />
      </div>
      <ConditionList {...filtering} />
    </div>
  );
}

function GoToRow({ table }: { table: Table }): JSX.Element {
  const go = (event: TargetedEvent<HTMLFormElement>): void => {
    event.preventDefault();
    // The page writes its numbers with commas, so it takes them that way too.
    const digits = String(new FormData(event.currentTarget).get('row')).replace(/\D/g, '');
    table.subject.choices.applyFilter();
    table.goTo(Math.max(1, Number(digits)));
  };
  return (
    <form class="field go-to" onSubmit={go}>
      <input
        type="text"
        name="row"
        inputMode="numeric"
        pattern="[\d, ]{1,15}"
        required
        autocomplete="off"
        aria-label="Go to row"
        placeholder="Go to row"
        title="A row's number"
      />
      <button type="submit">Go</button>
    </form>
  );
}
