/** How far a pass has come through its file. */
import type { JSX } from 'preact';
import type { Pass } from './pass.ts';

export function ProgressBar({ label, pass }: { label: string; pass: Pass }): JSX.Element {
  const { bytesRead, totalBytes } = pass.meter.measurement.value;
  const state = pass.state.value;
  // Of a zip, only one entry is read, so the bytes may never add up to the whole.
  const value = state === 'done' ? 1 : bytesRead / Math.max(totalBytes, 1);
  return <progress class={state} aria-label={label} value={value} />;
}
