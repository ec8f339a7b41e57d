/** Shows, hides, renames, retypes, adds and removes columns. */
import { type Signal, signal } from '@preact/signals';
import type { JSX, TargetedEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Checkbox } from '../common/checkbox.tsx';
import { Select } from '../common/select.tsx';
import { useVirtual } from '../common/use-virtual.ts';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { Table } from '../records/table.ts';
import { toColumnPath } from './added-path.ts';
import type { ColumnEdit } from './column-choices.ts';
import { choiceOf, choicesFor, TYPE_LABELS, type TypeChoice } from './column-types.ts';
import type { TableColumn } from './table-column.ts';

/** In pixels. On a narrow screen a column has two lines, so that its path and its name are both legible. */
const ONE_LINE: number = 38;
const TWO_LINES: number = 68;
const NARROW: MediaQueryList = matchMedia('(max-width: 700px)');
const REMARKS: Record<string, string | undefined> = { base64: 'base64', late: 'after the rows' };

const isNarrow: Signal<boolean> = signal(NARROW.matches);
NARROW.onchange = (): void => {
  isNarrow.value = NARROW.matches;
};

export function ColumnPicker({ table }: { table: Table }): JSX.Element {
  const { columns: choices, trims } = table.subject.choices;
  const all = table.columns.value;
  const [query, setQuery] = useState('');
  const wanted = query.trim().toLowerCase();
  // A column that has been found stays so until the next search, or renaming it would take it from under the cursor.
  const found = useRef({ wanted, ids: new Set<string>() });
  if (found.current.wanted !== wanted) found.current = { wanted, ids: new Set() };
  for (const { id, name } of all) if (`${id}\n${name}`.toLowerCase().includes(wanted)) found.current.ids.add(id);
  const columns = all.filter(({ id, isAdded }) => found.current.ids.has(id) || (isAdded && wanted === ''));
  const scroller = useRef<HTMLDivElement>(null);
  const finder = useRef<HTMLInputElement>(null);
  const height = isNarrow.value ? TWO_LINES : ONE_LINE;
  const { items, before, after } = useVirtual(scroller, { count: columns.length, sizes: height });
  const remove = (column: TableColumn): void => {
    finder.current?.focus();
    choices.remove(column);
  };
  const setTrims = (checked: boolean): void => {
    trims.value = checked;
  };
  return (
    <div class="column-picker">
      <div class="controls">
        <input
          ref={finder}
          type="search"
          aria-label="Find a column"
          placeholder="Find a column"
          value={query}
          onInput={(event: TargetedEvent<HTMLInputElement>) => setQuery(event.currentTarget.value)}
        />
        <button type="button" onClick={() => choices.edit(columns, { shown: true })}>
          Show all
        </button>
        <button type="button" onClick={() => choices.edit(columns, { shown: false })}>
          Hide all
        </button>
        {all.some(({ isInherited }) => isInherited) && (
          <Checkbox
            label="Parent values"
            checked={choices.inherits.value}
            onChange={(inherits: boolean) => choices.setInherits(inherits, all)}
          />
        )}
        <Checkbox label="Trim values" checked={trims.value} onChange={setTrims} />
      </div>
      <div ref={scroller} class="scroller">
        <ul
          aria-label="Columns"
          class={isNarrow.value ? 'narrow' : undefined}
          style={{ paddingBlock: `${before}px ${after}px`, '--row-height': `${height}px` }}
        >
          {items.map(({ index }) => (
            <ColumnRow
              key={columns[index].id}
              column={columns[index]}
              onEdit={(edit: ColumnEdit) => choices.edit([columns[index]], edit)}
              onRemove={() => remove(columns[index])}
            />
          ))}
        </ul>
        {columns.length === 0 && <p class="note">No column has that in its name or its path.</p>}
      </div>
      <AddColumn table={table} onAdded={() => setQuery('')} />
    </div>
  );
}

type RowProps = { column: TableColumn; onEdit: (edit: ColumnEdit) => void; onRemove: () => void };

function ColumnRow({ column, onEdit, onRemove }: RowProps): JSX.Element {
  const { id } = column;
  // The column may get another name, if this one is empty or taken, but not while it is being typed.
  const [draft, setDraft] = useState<string | null>(null);
  const rename = (name: string): void => {
    setDraft(name);
    onEdit({ name });
  };
  const remark = REMARKS[column.hiddenAs ?? ''];
  return (
    <li>
      <div>
        <label title={id}>
          <input
            type="checkbox"
            checked={!column.isHidden}
            onChange={(event: TargetedEvent<HTMLInputElement>) => onEdit({ shown: event.currentTarget.checked })}
          />
          <code class="loses-front">
            <bdi>{id}</bdi>
          </code>
          {column.isList && <span class="badge">list</span>}
          {remark && <span class="badge">{remark}</span>}
        </label>
        {column.isAdded && (
          <button type="button" class="chip" aria-label={`Remove ${id}`} onClick={onRemove}>
            Remove
          </button>
        )}
      </div>
      <input
        type="text"
        aria-label={`Name of ${id}`}
        value={draft ?? column.name}
        onInput={(event: TargetedEvent<HTMLInputElement>) => rename(event.currentTarget.value)}
        onBlur={() => setDraft(null)}
      />
      <Select
        label={`Type of ${id}`}
        unlabelled
        value={choiceOf(column)}
        choices={choicesFor(column)}
        describe={(type: TypeChoice) => TYPE_LABELS[type]}
        onChange={(type: TypeChoice) => onEdit({ type })}
      />
    </li>
  );
}

function AddColumn({ table, onAdded }: { table: Table; onAdded: () => void }): JSX.Element {
  const [typed, setTyped] = useState('');
  const [outcome, setOutcome] = useState<Error | string>('');
  const add = async (event: Event): Promise<void> => {
    event.preventDefault();
    try {
      const path = await toColumnPath(typed.trim(), table.path);
      table.subject.choices.columns.add(path, table.columns.value);
      setOutcome(path === typed.trim() ? '' : `A column's path starts at its row, so that was read as ${path}.`);
      setTyped('');
      onAdded();
    } catch (thrown) {
      setOutcome(thrown as Error);
    }
  };
  return (
    <>
      <form class="controls" onSubmit={add}>
        <input
          type="text"
          aria-label="Path of a new column"
          placeholder='Another path, such as tag[@k="name"]/@v'
          autocapitalize="off"
          spellcheck={false}
          required
          value={typed}
          onInput={(event: TargetedEvent<HTMLInputElement>) => setTyped(event.currentTarget.value)}
        />
        <button type="submit">Add column</button>
        <p class="note hint" aria-live="polite">
          {typeof outcome === 'string' && outcome}
        </p>
      </form>
      {outcome instanceof Error && <FaultNotice title="That path cannot be used" error={outcome} />}
    </>
  );
}
