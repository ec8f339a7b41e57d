/** Lays out all that the page shows of an open file. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type ParseOptions, XmlError } from 'xmlfold/full';
import type { Faulty } from '../faults/document-text.ts';
import { FaultNotice } from '../faults/fault-notice.tsx';
import { RemedyButtons } from '../faults/remedy-buttons.tsx';
import { WarningList } from '../faults/warning-list.tsx';
import { EventsCard } from '../reading/events-card.tsx';
import { hasManyDocuments } from '../reading/input.ts';
import { ReadingCard } from '../reading/reading-card.tsx';
import { RecordsCard } from '../records/records-card.tsx';
import { SnippetCard } from '../records/snippet-card.tsx';
import type { Table } from '../records/table.ts';
import { StructureCard } from '../structure/structure-card.tsx';
import { TablesCard } from '../structure/tables-card.tsx';
import type { OpenFile } from './open-file.ts';

type Props = { openFile: OpenFile; onReopen: (options: ParseOptions) => void };

/** The reading card outlasts a new reading of the same file, so that its controls keep the focus. */
export function FileView({ openFile, onReopen }: Props): JSX.Element {
  return (
    <>
      <ReadingCard openFile={openFile} onReopen={onReopen} />
      <Findings key={openFile} openFile={openFile} onReopen={onReopen} />
    </>
  );
}

function Findings({ openFile, onReopen }: Props): JSX.Element {
  const { input, suggesting, contents } = openFile;
  const error = openFile.error.value;
  const table = openFile.table.value;
  const title =
    openFile.structure.value.nodes.length > 0 ? 'Reading stopped at a fault' : 'This file could not be read';
  const rereading = { options: input.options, isAmongMany: hasManyDocuments(input), onApply: onReopen };
  return (
    <>
      {contents.lookalike && <p class="notice lookalike">{contents.lookalike.caution}</p>}
      {error && (
        <FaultNotice title={title} error={error} faulty={faultyDocument(openFile, error)}>
          <RemedyButtons error={error} {...rereading} />
          {table && <p class="note">What came before the fault is shown below, and can be exported.</p>}
        </FaultNotice>
      )}
      <WarningList
        warnings={suggesting.warnings}
        isUnfinished={suggesting.running || openFile.wasCancelled}
        rereading={rereading}
      />
      {table && <Cards openFile={openFile} table={table} />}
      {!table && openFile.state.value === 'done' && <p class="empty">There is nothing here to make a table of.</p>}
    </>
  );
}

/** Among several files, an error's `entry` is the name of one of them, or else of an entry in one. */
function faultyDocument({ input, entries }: OpenFile, error: Error): Faulty | undefined {
  const { files, options } = input;
  const named = (error instanceof XmlError && error.entry) || options.entry || entries[0]?.name;
  const file = files.length === 1 ? files[0] : files.find(({ name }) => name === named);
  return file && { file, entry: entries.length > 0 ? String(named) : undefined, encoding: options.encoding };
}

/** Each comes in a frame of its own, after the task that made the table: together they would be long enough to feel. */
function Cards({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  // This is also their order on a narrow screen, where the rows must be in sight at once.
  const cards = [
    <TablesCard key="tables" openFile={openFile} />,
    <RecordsCard key="records" openFile={openFile} table={table} />,
    <StructureCard key="structure" openFile={openFile} />,
    <SnippetCard key="snippet" table={table} packed={openFile.contents.packed} />,
    <EventsCard key="events" openFile={openFile} />,
  ];
  const [count, setCount] = useState(0);
  useEffect(() => setCount(Math.min(count + 1, cards.length)), [count, cards.length]);
  return <div class="file-grid">{cards.slice(0, count)}</div>;
}
