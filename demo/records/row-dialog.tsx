/** One row with its values in full, its XML, and where that is in the file. */
import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { cellText, type Row } from '../columns/cell.ts';
import { type Column, cellKeyOf } from '../columns/column.ts';
import { formatCount, shorten } from '../common/format.ts';
import { Highlighted } from '../common/highlighted.tsx';
import { Scroller } from '../common/scroller.tsx';
import { hasManyDocuments } from '../reading/input.ts';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { RowSource } from './row-source.ts';
import type { Selection } from './selection.ts';

type Props = { selection: Selection; number: number; row: Row; columns: readonly Column[]; onClose: () => void };

/** Laying out megabytes of text would hold up the page. */
const LONGEST_VALUE: number = 10_000;
const LONGEST_XML: number = 50_000;

export function RowDialog({ selection, number, row, columns, onClose }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [source] = useState(() => new RowSource(selection, number));
  useEffect(() => {
    dialog.current?.showModal();
    return (): void => source.pass.cancel();
  }, [source]);
  const { place, entry } = source.found.value ?? {};
  return (
    <dialog ref={dialog} class="card row-dialog" aria-labelledby={titleId} onClose={onClose}>
      <header>
        <h3 id={titleId}>Row {formatCount(number)}</h3>
        <span class="note" role="status">
          {place && `Line ${formatCount(place.line)}, column ${formatCount(place.column)}`}
          {entry && hasManyDocuments(selection.input) && ` of ${entry}`}
        </span>
        <span class="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </span>
      </header>
      <div class="row-panes">
        <Scroller label="The row's values">
          <dl>
            {columns.map((column) => (
              <Value key={column.name} name={column.name} text={cellText(row[cellKeyOf(column)])} />
            ))}
          </dl>
        </Scroller>
        <Scroller label="The row's XML" class="row-xml">
          <Markup source={source} />
        </Scroller>
      </div>
    </dialog>
  );
}

function Value({ name, text }: { name: string; text: string }): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        {shorten(text, LONGEST_VALUE)}
        {text.length > LONGEST_VALUE && <p class="note">A CSV export has all {formatCount(text.length)} characters.</p>}
      </dd>
    </div>
  );
}

function Markup({ source: { found, pass } }: { source: RowSource }): JSX.Element {
  const xml = found.value?.xml;
  if (!xml) {
    return pass.running ? <ProgressBar label="Finding the row" pass={pass} /> : <p>{pass.error.value?.message}</p>;
  }
  return (
    <>
      <pre>
        <Highlighted language="xml" code={outdent(shorten(xml, LONGEST_XML))} />
      </pre>
      {xml.length > LONGEST_XML && <p class="note">This is the start of {formatCount(xml.length)} characters.</p>}
    </>
  );
}

/** The start tag has lost its indent, so the lines after it lose as much as the end tag has. */
function outdent(xml: string): string {
  const indent = /\n([ \t]+)<\/[^<]*$/.exec(xml)?.[1];
  return indent ? xml.replaceAll(`\n${indent}`, '\n') : xml;
}
