/** The suggested tables by name and count, with the likeliest first. */
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { Card } from '../common/card.tsx';
import { formatCount } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { PassState } from '../reading/pass.ts';

/** Up to a fault, the row that it cuts short is counted too, so those counts are only near the tables' own. */
const HEADINGS: Readonly<Record<PassState, string>> = {
  running: 'rows so far',
  done: 'rows',
  cancelled: 'rows in the part that was read',
  failed: 'rows begun before the fault',
};

export function TablesCard({ openFile }: { openFile: OpenFile }): JSX.Element {
  const group = useId();
  const state = openFile.suggesting.state.value;
  const isSlice = openFile.input.options.structure === 'slice';
  const heading = state === 'done' && isSlice ? 'rows begun in this slice' : HEADINGS[state];
  const chosen = openFile.table.value?.path;
  return (
    <Card title="Tables" class="tables" beside={<span class="note">{heading}</span>}>
      <div class="scroller" role="radiogroup" aria-label="Table to show">
        {openFile.suggestions.value.map(({ name, path, count }) => (
          <label key={path} title={path}>
            <input type="radio" name={group} checked={path === chosen} onChange={() => openFile.pickTable(path)} />
            <span class="name">{name}</span> <span class="count">{formatCount(count)}</span>
          </label>
        ))}
      </div>
    </Card>
  );
}
