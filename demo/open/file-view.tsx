/** Lays out all that the page shows of an open file. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type ParseOptions, XmlError } from 'xmlfold/full';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { Faulty } from '../faults/nearby-lines.ts';
import { RemedyButtons } from '../faults/remedy-buttons.tsx';
import { WarningList } from '../faults/warning-list.tsx';
import { EventsCard } from '../reading/events-card.tsx';
import { ReadingCard } from '../reading/reading-card.tsx';
import { RecordsCard } from '../records/records-card.tsx';
import { SnippetCard } from '../records/snippet-card.tsx';
import type { Table } from '../records/table.ts';
import { StructureCard } from '../structure/structure-card.tsx';
import type { OpenFile } from './open-file.ts';

type Props = { openFile: OpenFile; onReopen: (options: ParseOptions) => void };

export function FileView({ openFile, onReopen }: Props): JSX.Element {
  const error = openFile.pass.error.value ?? openFile.suggesting.error.value;
  const { options } = openFile.input;
  const table = openFile.table.value;
  return (
    <>
      <ReadingCard openFile={openFile} onReopen={onReopen} />
      {error && (
        <FaultNotice
          error={error}
          faulty={faultyDocument(openFile, error)}
          title={table ? 'Reading stopped at a fault' : 'This file could not be read'}
        >
          <RemedyButtons error={error} options={options} onApply={onReopen} />
          {table && <p class="note">What came before the fault is shown below, and can be exported.</p>}
        </FaultNotice>
      )}
      <WarningList
        warnings={openFile.pass.warnings}
        onEncoding={(encoding: string) => onReopen({ ...options, encoding })}
      />
      {table && <Cards openFile={openFile} table={table} />}
    </>
  );
}

/** Among several files, an error's `entry` is the name of one of them, or else of an entry in one. */
function faultyDocument({ input: { files, options }, entries }: OpenFile, error: Error): Faulty | undefined {
  const named = (error instanceof XmlError && error.entry) || options.entry || entries[0]?.name;
  const file = files.length === 1 ? files[0] : files.find(({ name }) => name === named);
  return file && { file, entry: entries.length > 0 ? String(named) : undefined, encoding: options.encoding };
}

/** Each comes in a frame of its own, after the task that made the table: together they would be long enough to feel. */
function Cards({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  const choose = (path: string): void => openFile.pick(path);
  const cards = [
    <StructureCard
      key="structure"
      structure={openFile.structure}
      chosen={openFile.chosenPath.value}
      onChoose={choose}
    />,
    <RecordsCard key="records" openFile={openFile} table={table} />,
    <SnippetCard key="snippet" table={table} packed={openFile.packed} />,
    <EventsCard key="events" openFile={openFile} />,
  ];
  const [count, setCount] = useState(0);
  useEffect(() => setCount(Math.min(count + 1, cards.length)), [count, cards.length]);
  return <div class="file-grid">{cards.slice(0, count)}</div>;
}
