/** A labelled switch. */
import type { JSX, TargetedEvent } from 'preact';

type Props = { label: string; checked: boolean | undefined; onChange: (checked: boolean) => void };

export function Checkbox({ label, checked = false, onChange }: Props): JSX.Element {
  return (
    <label class="field">
      <input
        type="checkbox"
        checked={checked}
        onChange={(event: TargetedEvent<HTMLInputElement>) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}
