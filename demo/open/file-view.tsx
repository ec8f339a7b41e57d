/** Lays out all that the page shows of an open file. */
import type { JSX } from 'preact';
import type { ParseOptions } from 'xmlfold';
import { FaultNotice } from '../faults/fault-notice.tsx';
import { RemedyButtons } from '../faults/remedy-buttons.tsx';
import { WarningList } from '../faults/warning-list.tsx';
import { EventsCard } from '../reading/events-card.tsx';
import { ReadingCard } from '../reading/reading-card.tsx';
import { RecordsCard } from '../records/records-card.tsx';
import { SnippetCard } from '../records/snippet-card.tsx';
import { StructureCard } from '../structure/structure-card.tsx';
import type { OpenFile } from './open-file.ts';

type Props = { openFile: OpenFile; onReopen: (options: ParseOptions) => void };

export function FileView({ openFile, onReopen }: Props): JSX.Element {
  const error = openFile.pass.error.value;
  const table = openFile.table.value;
  return (
    <>
      <ReadingCard openFile={openFile} onReopen={onReopen} />
      {error && (
        <FaultNotice error={error} title={table ? 'Reading stopped at a fault' : 'This file could not be read'}>
          <RemedyButtons error={error} options={openFile.input.options} onApply={onReopen} />
          {table && <p class="note">What came before the fault is shown below, and can be exported.</p>}
        </FaultNotice>
      )}
      <WarningList warnings={openFile.warnings} />
      {table && (
        <div class="file-grid">
          <StructureCard
            structure={openFile.structure}
            chosen={table.path}
            onChoose={(path: string) => openFile.pick(path)}
          />
          <RecordsCard openFile={openFile} table={table} />
          <SnippetCard table={table} />
          <EventsCard openFile={openFile} />
        </div>
      )}
    </>
  );
}
