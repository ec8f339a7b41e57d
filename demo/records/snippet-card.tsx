/** The code for the current table, ready to copy. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Card } from '../common/card.tsx';
import { Highlighted } from '../common/highlighted.tsx';
import { Scroller } from '../common/scroller.tsx';
import { Select } from '../common/select.tsx';
import { RUNTIMES, type Runtime, snippetFor } from './snippet.ts';
import type { Table } from './table.ts';

export function SnippetCard({ table, packed }: { table: Table; packed: boolean }): JSX.Element {
  const [runtime, setRuntime] = useState<Runtime>('Browser');
  const code = snippetFor(table.query.value, packed, runtime);
  const [outcome, setOutcome] = useState({ code: '', message: '' });
  const listing = useRef<HTMLPreElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code);
      setOutcome({ code, message: 'Copied' });
    } catch {
      // A page served without HTTPS has no clipboard.
      if (listing.current) getSelection()?.selectAllChildren(listing.current);
      setOutcome({ code, message: 'Selected: copy it with the keyboard' });
    }
  };
  const beside = (
    <span class="actions">
      <span class="note" role="status">
        {outcome.code === code && outcome.message}
      </span>
      <Select label="Runs in" unlabelled value={runtime} choices={RUNTIMES} onChange={setRuntime} />
      <button type="button" onClick={copy}>
        Copy code
      </button>
    </span>
  );
  return (
    <Card title="This table in your app" class="snippet" beside={beside}>
      <Scroller label="Code for this table" class="source">
        <pre ref={listing}>
          <Highlighted code={code} />
        </pre>
      </Scroller>
    </Card>
  );
}
