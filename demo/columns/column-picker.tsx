/** Shows, hides, renames and adds columns. */
import type { JSX, TargetedEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { parse } from 'xmlfold/full';
import { useVirtual } from '../common/use-virtual.ts';
import { FaultNotice } from '../faults/fault-notice.tsx';
import { type Column, type ColumnType, idOf, isElement } from './column.ts';
import type { ColumnChoices, ColumnEdit } from './column-choices.ts';

const ROW_HEIGHT: number = 38;
const TYPE_LABELS: Record<ColumnType, string> = {
  text: 'Text',
  number: 'Number',
  flag: 'Is there',
  markup: 'XML',
  name: 'Tag',
  entry: 'File',
  key: 'Key',
};

export function ColumnPicker({ all, choices }: { all: readonly Column[]; choices: ColumnChoices }): JSX.Element {
  const [query, setQuery] = useState('');
  const wanted = query.trim().toLowerCase();
  const columns = all.filter((column) =>
    [idOf(column), column.name].some((text) => text.toLowerCase().includes(wanted)),
  );
  const scroller = useRef<HTMLDivElement>(null);
  const { items, before, after } = useVirtual(scroller, { count: columns.length, sizes: ROW_HEIGHT });
  return (
    <div class="column-picker">
      <div class="controls">
        <input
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
      </div>
      <div ref={scroller} class="scroller">
        <ul aria-label="Columns" style={{ paddingBlock: `${before}px ${after}px` }}>
          {items.map(({ index }) => (
            <ColumnRow
              key={idOf(columns[index])}
              column={columns[index]}
              onEdit={(edit: ColumnEdit) => choices.edit([columns[index]], edit)}
            />
          ))}
        </ul>
      </div>
      <AddColumn choices={choices} />
    </div>
  );
}

function ColumnRow({ column, onEdit }: { column: Column; onEdit: (edit: ColumnEdit) => void }): JSX.Element {
  const path = idOf(column);
  // The column may get another name, if this one is empty or taken, but not while it is being typed.
  const [draft, setDraft] = useState<string | null>(null);
  const rename = (name: string): void => {
    setDraft(name);
    onEdit({ name });
  };
  return (
    <li style={{ height: `${ROW_HEIGHT}px` }}>
      <label title={path}>
        <input
          type="checkbox"
          checked={column.shown}
          onChange={(event: TargetedEvent<HTMLInputElement>) => onEdit({ shown: event.currentTarget.checked })}
        />
        <code>{path}</code>
        {column.lists.length > 0 && <span class="badge">list</span>}
        {column.remark && <span class="badge">{column.remark}</span>}
      </label>
      <input
        type="text"
        aria-label={`Name of ${path}`}
        value={draft ?? column.name}
        onInput={(event: TargetedEvent<HTMLInputElement>) => rename(event.currentTarget.value)}
        onBlur={() => setDraft(null)}
      />
      <select
        aria-label={`Type of ${path}`}
        value={column.type}
        disabled={typesFor(column).length === 1}
        onChange={(event: TargetedEvent<HTMLSelectElement>) =>
          onEdit({ type: event.currentTarget.value as ColumnType })
        }
      >
        {typesFor(column).map((type) => (
          <option key={type} value={type}>
            {TYPE_LABELS[type]}
          </option>
        ))}
      </select>
    </li>
  );
}

function typesFor(column: Column): ColumnType[] {
  if (column.type === 'entry' || column.type === 'key') return [column.type];
  return isElement(column) ? ['text', 'number', 'flag', 'markup', 'name'] : ['text', 'number', 'flag'];
}

function AddColumn({ choices }: { choices: ColumnChoices }): JSX.Element {
  const [path, setPath] = useState('');
  const [error, setError] = useState<Error | null>(null);
  const add = async (event: Event): Promise<void> => {
    event.preventDefault();
    try {
      // Any document will do to have the path checked.
      await parse('<a/>').records('a', { column: path.trim() }).toArray();
      choices.add(path.trim());
      setPath('');
      setError(null);
    } catch (thrown) {
      setError(thrown as Error);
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
          value={path}
          onInput={(event: TargetedEvent<HTMLInputElement>) => setPath(event.currentTarget.value)}
        />
        <button type="submit">Add column</button>
      </form>
      {error && <FaultNotice title="That path cannot be used" error={error} />}
    </>
  );
}
