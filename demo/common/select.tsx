/** A labelled choice among strings. */
import type { JSX, TargetedEvent } from 'preact';
import { useId } from 'preact/hooks';

type Props<T extends string> = {
  label: string;
  value: T;
  choices: readonly T[];
  describe?: (choice: T) => string;
  onChange: (choice: T) => void;
};

export function Select<T extends string>({ label, value, choices, describe, onChange }: Props<T>): JSX.Element {
  const id = useId();
  return (
    <span class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={value}
        onChange={(event: TargetedEvent<HTMLSelectElement>) => onChange(event.currentTarget.value as T)}
      >
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {describe?.(choice) ?? choice}
          </option>
        ))}
      </select>
    </span>
  );
}
