/** The ways in: pick a file, drop one anywhere on the page, or take a sample. */
import type { JSX, TargetedEvent } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SAMPLES } from './samples.ts';

type OnFile = (file: File) => void;

export function Opener({ compact, onFile }: { compact: boolean; onFile: OnFile }): JSX.Element {
  const dragging = useFileDrop(onFile);
  const takePicked = (input: HTMLInputElement): void => {
    if (input.files?.[0]) onFile(input.files[0]);
    // Or picking the same file again, perhaps after mending it, would not count as a change.
    input.value = '';
  };
  return (
    <div class={compact ? 'opener compact' : 'opener'}>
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
            onChange={(event: TargetedEvent<HTMLInputElement>) => takePicked(event.currentTarget)}
          />
        </label>
        <p>
          or drop one here: XML, gzip or zip.{' '}
          <strong>Your file never leaves your device: this page sends nothing anywhere.</strong>
        </p>
      </div>
      <fieldset class="samples">
        <legend>Try a sample</legend>
        {SAMPLES.map(({ label, create }) => (
          <button key={label} type="button" class="chip" onClick={() => onFile(create())}>
            {label}
          </button>
        ))}
      </fieldset>
    </div>
  );
}

/** The whole window takes drops, since a near miss would make the browser try to display the file. */
function useFileDrop(onFile: OnFile): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      const [file] = event.dataTransfer.files;
      if (event.type !== 'drop' || !file) return;
      onFile(file);
      scrollTo({ top: 0 });
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, handle, { signal: listening.signal });
    }
    return (): void => listening.abort();
  }, [onFile]);
  return dragging;
}
