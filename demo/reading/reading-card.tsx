/** The open file's name and options, and how the reading goes. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ParseOptions } from 'xmlfold/full';
import { countOf, formatBytes } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { Figures } from './figures.tsx';
import { sizeOf, titleOf } from './input.ts';
import type { PassState } from './pass.ts';
import { ProgressBar } from './progress-bar.tsx';
import { ReadingOptions } from './reading-options.tsx';
import { ToggleButton } from './toggle-button.tsx';

type Props = { openFile: OpenFile; onReopen: (options: ParseOptions) => void };

const STATE_LABELS: Record<PassState, string> = {
  running: 'Reading',
  done: 'Done',
  cancelled: 'Cancelled',
  failed: 'Stopped',
};

export function ReadingCard({ openFile, onReopen }: Props): JSX.Element {
  const { input, entries } = openFile;
  const state = openFile.state.value;
  // On a phone, whatever is a `detail` is folded away, to leave room for the rows.
  const [isUnfolded, setUnfolded] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  // The control that began this reading may be gone now, and the keyboard would be left nowhere.
  useEffect(() => {
    const isInCard = heading.current?.closest('section')?.contains(document.activeElement);
    if (openFile && !isInCard) heading.current?.focus({ preventScroll: true });
  }, [openFile]);
  const files = input.folder && input.files.length > 1 ? `${countOf(input.files.length, 'file')}, ` : '';
  return (
    <section class={isUnfolded ? 'card reading' : 'card reading folded'} aria-label="Progress">
      <header>
        <h2 ref={heading} tabIndex={-1} title={titleOf(input)}>
          {titleOf(input)}
        </h2>
        <span class="note detail">{files + formatBytes(sizeOf(input))}</span>
        <span class={`badge ${state}`} role="status">
          {STATE_LABELS[state]}
        </span>
        {(state === 'running' || state === 'cancelled') && (
          <ToggleButton onClick={() => (state === 'running' ? openFile.cancel() : onReopen(input.options))}>
            {state === 'running' ? 'Cancel' : 'Start over'}
          </ToggleButton>
        )}
        <button type="button" class="unfold" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
          Details
        </button>
        <ReadingOptions options={input.options} entries={entries} onChange={onReopen} />
      </header>
      <ProgressBar label="Reading the file" pass={openFile.suggesting} />
      <Figures openFile={openFile} />
    </section>
  );
}
