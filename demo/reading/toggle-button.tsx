/** A button that turns into its opposite when it is pressed, as Cancel turns into Start over. */
import type { ComponentChildren, JSX } from 'preact';

type Props = {
  class?: string;
  /** Unlike `disabled`, this leaves the focus on a button that was just pressed. */
  isOff?: boolean;
  onClick: (button: HTMLElement) => void;
  children: ComponentChildren;
};

/** The second click of a double click, or a key that is held down, would undo the first. */
export function ToggleButton({ class: kind = 'toggle', isOff, onClick, children }: Props): JSX.Element {
  return (
    <button
      type="button"
      class={kind}
      aria-disabled={isOff}
      onClick={(event: MouseEvent) => event.detail <= 1 && !isOff && onClick(event.currentTarget as HTMLElement)}
      onKeyDown={(event: KeyboardEvent) => event.repeat && event.key === 'Enter' && event.preventDefault()}
    >
      {children}
    </button>
  );
}
