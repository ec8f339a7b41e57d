/** Counts the elements of a picked file, with a progress bar and a button to cancel. */
import { type ChangeEvent, type ReactElement, useEffect, useState } from 'react';
import { type Progress, parse, type XmlEvent } from 'xmlfold';

export function XmlUpload(): ReactElement {
  const [file, setFile] = useState<File | null>(null);
  const [share, setShare] = useState(0);
  const [outcome, setOutcome] = useState('');

  // The effect owns the parse, so cancelling, picking another file and unmounting all end it the same way.
  useEffect(() => {
    if (!file) return;
    const controller = new AbortController();
    const finish = (message: string): void => {
      if (controller.signal.aborted) return;
      setOutcome(message);
      setFile(null);
    };
    const onProgress = ({ bytesRead }: Progress): void => setShare(bytesRead / (file.size || 1));
    parse(file, { signal: controller.signal, onProgress })
      .fold(countElement, 0)
      .then(
        (count) => finish(`${file.name} has ${count} elements.`),
        (error: Error) => finish(error.message),
      );
    return (): void => controller.abort();
  }, [file]);

  function pick({ target }: ChangeEvent<HTMLInputElement>): void {
    setFile(target.files?.[0] ?? null);
    setShare(0);
    setOutcome('');
    // Otherwise picking the same file again would be no change.
    target.value = '';
  }

  function cancel(): void {
    setFile(null);
    setOutcome('Cancelled.');
  }

  return (
    <section>
      <label>
        XML file <input type="file" onChange={pick} />
      </label>
      {file && (
        <p>
          <progress aria-label={`Reading ${file.name}`} value={share} />{' '}
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </p>
      )}
      <p role="status">{outcome}</p>
    </section>
  );
}

function countElement(count: number, event: XmlEvent): number {
  return event.type === 'start' ? count + 1 : count;
}
