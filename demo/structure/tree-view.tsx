/**
 * Draws tree rows, only those in sight, and moves among them by keyboard.
 *
 * @see https://www.w3.org/WAI/ARIA/apg/patterns/treeview/
 */
import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { formatCount, shorten } from '../common/format.ts';
import { useVirtual } from '../common/use-virtual.ts';
import type { TreeRow } from './tree-rows.ts';

type Props = {
  rows: readonly TreeRow[];
  chosen: string;
  onChoose: (path: string) => void;
  onToggle: (path: string, open: boolean) => void;
};

const ROW_HEIGHT: number = 28;
const LONGEST_TEXT: number = 120;

export function TreeView({ rows, chosen, onChoose, onToggle }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const { items, before, after, reveal } = useVirtual(scroller, { count: rows.length, sizes: ROW_HEIGHT });
  const [cursorId, setCursorId] = useState<string | null>(null);
  const indexOf = (id: string | undefined): number => rows.findIndex((row) => row.id === id);
  const cursor = Math.max(0, indexOf(cursorId ?? chosen));
  const idPrefix = useId();
  // The first guess is centred, so that what it holds is in sight too.
  const align = cursorId === null ? 'center' : 'auto';
  useEffect(() => reveal(cursor, { align }), [cursor, align, reveal]);

  const moveTo = (index: number): void => setCursorId((rows[index] ?? rows[cursor]).id);
  const onKeyDown = (event: KeyboardEvent): void => {
    const { id, node, open, isAttribute } = rows[cursor];
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => moveTo(cursor + 1),
      ArrowUp: () => moveTo(cursor - 1),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      ArrowRight: () => (open === false ? onToggle(id, true) : moveTo(open ? cursor + 1 : cursor)),
      ArrowLeft: () => (open ? onToggle(id, false) : moveTo(indexOf(isAttribute ? node.path : node.parent?.path))),
      Enter: () => onChoose(node.path),
      ' ': () => onChoose(node.path),
    };
    if (!actions[event.key] || event.altKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]?.();
  };
  const onRowClick = (event: MouseEvent, { id, node, open }: TreeRow): void => {
    setCursorId(id);
    if (open !== undefined && (event.target as Element).matches('.twisty')) onToggle(id, !open);
    else onChoose(node.path);
  };

  return (
    <div
      ref={scroller}
      class="tree scroller"
      role="tree"
      aria-label="Elements and attributes"
      aria-activedescendant={items.some(({ index }) => index === cursor) ? idPrefix + cursor : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ paddingBlock: `${before}px ${after}px` }}>
        {items.map(({ index }) => {
          const row = rows[index];
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: The tree keeps the focus, since a row is removed when it scrolls away.
            <div
              key={row.id}
              id={idPrefix + index}
              class={`tree-row ${row.isAttribute ? 'attribute' : 'element'} ${index === cursor ? 'cursor' : ''}`}
              style={{ height: `${ROW_HEIGHT}px`, '--depth': row.depth }}
              title={shorten(row.id, LONGEST_TEXT * 4)}
              role="treeitem"
              aria-level={row.depth + 1}
              aria-expanded={row.open}
              aria-selected={row.id === chosen}
              onClick={(event: MouseEvent) => onRowClick(event, row)}
            >
              <span class="twisty" />
              <span class="name">{shorten(row.label, LONGEST_TEXT)}</span>{' '}
              <span class="sample">{shorten(row.sample ?? '', LONGEST_TEXT)}</span>{' '}
              <span class="count">{formatCount(row.count)}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
