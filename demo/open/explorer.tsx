/** The page's first section: the ways in, and below them what was opened, or why nothing was. */
import type { JSX } from 'preact';
import type { ParseOptions } from 'xmlfold/full';
import { FaultNotice } from '../faults/fault-notice.tsx';
import { titleOf } from '../reading/input.ts';
import type { Contents } from './examine.ts';
import { FileView } from './file-view.tsx';
import type { Picked } from './folder.ts';
import { Opener } from './opener.tsx';
import type { Workspace } from './workspace.ts';

export function Explorer({ workspace }: { workspace: Workspace }): JSX.Element {
  const [openFile, waiting] = [workspace.current.value, workspace.waiting.value];
  return (
    <div id="explore" class="stack">
      <Opener
        compact={openFile !== null || waiting !== null}
        onPick={(picked: Picked | Promise<Picked>) => workspace.open(picked)}
      />
      {waiting?.for === 'files' && <p class="opening note">Looking into what you chose…</p>}
      {waiting?.for === 'another' && <FaultNotice title="Nothing was opened" error={waiting.error} />}
      {waiting?.for === 'consent' && (
        <LookalikeNotice contents={waiting.contents} onRead={() => workspace.read(waiting.contents)} />
      )}
      {openFile && <FileView openFile={openFile} onReopen={(options: ParseOptions) => workspace.reopen(options)} />}
    </div>
  );
}

function LookalikeNotice({ contents, onRead }: { contents: Contents; onRead: () => void }): JSX.Element {
  const { input, lookalike } = contents;
  return (
    <div class="notice lookalike">
      <div role="alert">
        <p class="notice-title">{lookalike?.title}</p>
        <p>
          <strong>{titleOf(input)}</strong> is not an XML export. {lookalike?.advice}
        </p>
      </div>
      <div class="controls">
        <button type="button" onClick={onRead}>
          {lookalike?.secondChoice}
        </button>
      </div>
    </div>
  );
}
