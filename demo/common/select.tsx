/** A labelled choice among strings. */
import type { JSX, TargetedEvent } from 'preact';
import { useId } from 'preact/hooks';

type Props<T extends string> = {
  label: string;
  /** The label is only for screen readers, where the choices speak for themselves. */
  unlabelled?: boolean;
  value: T;
  choices: readonly T[];
  describe?: (choice: T) => string;
  onChange: (choice: T) => void;
};

export function Select<T extends string>(props: Props<T>): JSX.Element {
  const { label, unlabelled, value, choices, describe, onChange } = props;
  const id = useId();
  return (
    <span class="field">
      <label for={id} class={unlabelled ? 'unseen' : undefined}>
        {label}
      </label>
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
