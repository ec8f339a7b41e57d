/** The ways in: pick files, drop them anywhere on the page, or take a sample. */
import type { JSX, TargetedEvent } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { prepareParsers } from '../reading/parsers.ts';
import { SAMPLES } from './samples.ts';

type OnFiles = (files: readonly File[]) => void;

export function Opener({ compact, onFiles }: { compact: boolean; onFiles: OnFiles }): JSX.Element {
  const dragging = useFileDrop(onFiles);
  const takePicked = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // Or picking the same file again, perhaps after mending it, would not count as a change.
    input.value = '';
  };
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
        <label class={compact ? 'button' : 'button primary large'}>
          Choose a file
          <input
            type="file"
            class="unseen"
            multiple
            onClick={prepareParsers}
            onChange={(event: TargetedEvent<HTMLInputElement>) => takePicked(event.currentTarget)}
          />
        </label>
        <p>
          or drop some here: XML, plain or in an archive.{' '}
          <strong>Your file never leaves your device: this page sends nothing anywhere.</strong>
        </p>
      </div>
      <fieldset class="samples">
        <legend>Try a sample</legend>
        {SAMPLES.map(({ label, create }) => (
          <button key={label} type="button" class="chip" onClick={() => onFiles([create()])}>
            {label}
          </button>
        ))}
      </fieldset>
    </div>
  );
}

/** The whole window takes drops, since a near miss would make the browser try to display the file. */
function useFileDrop(onFiles: OnFiles): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragenter' || event.type === 'dragover');
      if (event.type === 'dragenter') prepareParsers();
      const files = [...event.dataTransfer.files];
      if (event.type !== 'drop' || files.length === 0) return;
      onFiles(files);
      scrollTo({ top: 0 });
    };
    const listening = new AbortController();
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, handle, { signal: listening.signal });
    }
    return (): void => listening.abort();
  }, [onFiles]);
  return dragging;
}
