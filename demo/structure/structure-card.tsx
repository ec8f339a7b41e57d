/** The outline as a tree that grows while the file is read. Choosing an element shows the table that has it. */
import type { JSX, TargetedEvent } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../common/card.tsx';
import { countOf } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { PassState } from '../reading/pass.ts';
import { matchingRows, treeRows } from './tree-rows.ts';
import { TreeView } from './tree-view.tsx';

const EXTENTS: Readonly<Record<PassState, string>> = {
  running: ' so far',
  done: '',
  cancelled: ' in the part that was read',
  failed: ' before the fault',
};

/** With fewer paths than this, they are as quickly seen as searched. */
const PATHS_WORTH_SEARCHING: number = 25;

export function StructureCard({ openFile }: { openFile: OpenFile }): JSX.Element {
  const { nodes, truncated } = openFile.structure.value;
  const chosen = openFile.chosenPath.value;
  const extent = countOf(nodes.length, 'path') + EXTENTS[openFile.pass.state.value];
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [query, setQuery] = useState('');
  const setOpen = (path: string, open: boolean): void => setToggled((before) => new Map(before).set(path, open));
  const leadsToChosen = (path: string): boolean => `${chosen}/`.startsWith(`${path}/`);
  const isOpen = (path: string): boolean => toggled.get(path) ?? leadsToChosen(path);
  const rows = query ? matchingRows(nodes, query.trim()) : treeRows(nodes, isOpen);

  const choose = (path: string): void => {
    // What is open stays open, so that nothing moves under the pointer.
    const next = new Map(toggled).set(path, true);
    for (const row of rows) if (row.open) next.set(row.id, true);
    for (const closed of next.keys()) if (`${path}/`.startsWith(`${closed}/`)) next.set(closed, true);
    setToggled(next);
    openFile.pick(path);
  };

  return (
    <Card title="Structure" class="structure" beside={<span class="note">{extent}</span>}>
      {nodes.length >= PATHS_WORTH_SEARCHING && (
        <input
          type="search"
          aria-label="Find an element"
          placeholder="Find an element"
          value={query}
          onInput={(event: TargetedEvent<HTMLInputElement>) => setQuery(event.currentTarget.value)}
        />
      )}
      {rows.length > 0 ? (
        <TreeView rows={rows} chosen={chosen} onChoose={choose} onToggle={setOpen} />
      ) : (
        <p class="empty">{query ? 'No element has that in its name.' : 'No element has been read.'}</p>
      )}
      <p class="card-foot note">
        {truncated
          ? 'The file has more kinds of element or attribute than fit here. Those left out are not counted.'
          : 'Choose an element to see its table, or the table that has it as a column.'}
      </p>
    </Card>
  );
}
