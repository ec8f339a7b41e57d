/** One row with its values in full, for those that are too long for a cell. */
import type { JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import { formatCount, shorten } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { type Column, cellText, fieldCodeOf, type Row } from './column.ts';

type Props = { number: number; row: Row; columns: readonly Column[]; onClose: () => void };

/** Laying out megabytes of text would hold up the page. */
const LONGEST_VALUE: number = 10_000;

export function RowDialog({ number, row, columns, onClose }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="card row-dialog" aria-labelledby={titleId} onClose={onClose}>
      <header>
        <h3 id={titleId}>Row {formatCount(number)}</h3>
        <span class="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </span>
      </header>
      <Scroller label="The row's values">
        <dl>
          {columns.map((column) => {
            const text = cellText(row[fieldCodeOf(column)]);
            return (
              <div key={column.name}>
                <dt>{column.name}</dt>
                <dd>
                  {shorten(text, LONGEST_VALUE)}
                  {text.length > LONGEST_VALUE && (
                    <p class="note">An export has all {formatCount(text.length)} characters.</p>
                  )}
                </dd>
              </div>
            );
          })}
        </dl>
      </Scroller>
    </dialog>
  );
}
