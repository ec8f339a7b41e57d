/** The ways in: pick files or a folder, drop them anywhere on the page, or take a sample. */
import type { JSX, TargetedEvent } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { prepareParsers } from '../reading/parsers.ts';
import { type Picked, readDrop, readPickedFolder } from './folder.ts';
import { SAMPLES } from './samples.ts';

type OnPick = (picked: Picked | Promise<Picked>) => void;

export function Opener({ compact, onPick }: { compact: boolean; onPick: OnPick }): JSX.Element {
  const dragging = useFileDrop(onPick);
  const takePicked = ({ currentTarget: input }: TargetedEvent<HTMLInputElement>): void => {
    const files = [...(input.files ?? [])];
    if (input.webkitdirectory) onPick(readPickedFolder(files));
    else if (files.length > 0) onPick({ files });
    // Or picking the same file again, perhaps after mending it, would not count as a change.
    input.value = '';
  };
  const picker = { type: 'file', class: 'unseen', onClick: prepareParsers, onChange: takePicked } as const;
  return (
    <div
      class={compact ? 'opener compact' : 'opener'}
      onPointerEnter={prepareParsers}
      onFocusInCapture={prepareParsers}
    >
      <div class={compact ? 'unseen' : 'pitch'}>
        <h1>Open any XML file. Leave with a CSV.</h1>
        <p>See what a multi-gigabyte export holds as soon as you drop it, pick your columns, and save every row.</p>
      </div>
      <div class={dragging ? 'drop-zone dragging' : 'drop-zone'}>
        <div class="pickers">
          <label class={compact ? 'button' : 'button primary large'}>
            Choose a file
            <input {...picker} multiple />
          </label>
          <label class={compact ? 'button' : 'button large'}>
            Choose a folder
            <input {...picker} ref={pickFolders} />
          </label>
        </div>
        <p>
          or drop them here: XML, plain or in an archive.{' '}
          <strong>Your file never leaves your device: this page sends nothing anywhere.</strong>
        </p>
      </div>
      <fieldset class="samples">
        <legend>Try a sample</legend>
        {SAMPLES.map(({ label, create }) => (
          <button key={label} type="button" class="chip" onClick={() => onPick({ files: [create()] })}>
            {label}
          </button>
        ))}
      </fieldset>
    </div>
  );
}

/** Preact's types lack this property. */
function pickFolders(input: HTMLInputElement | null): void {
  if (input) input.webkitdirectory = true;
}

/** The whole window takes drops, since a near miss would make the browser try to display the file. */
function useFileDrop(onPick: OnPick): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragenter' || event.type === 'dragover');
      if (event.type === 'dragenter') prepareParsers();
      if (event.type !== 'drop') return;
      onPick(readDrop(event.dataTransfer));
      scrollTo({ top: 0 });
    };
    const listening = new AbortController();
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, handle, { signal: listening.signal });
    }
    return (): void => listening.abort();
  }, [onPick]);
  return dragging;
}
