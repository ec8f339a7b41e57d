/** A button that turns into its opposite when it is pressed, as Cancel turns into Start over. */
import type { ComponentChildren, JSX } from 'preact';

type Props = { onClick: () => void; children: ComponentChildren };

/** The second click of a double click, or a key that is held down, would undo the first. */
export function ToggleButton({ onClick, children }: Props): JSX.Element {
  return (
    <button
      type="button"
      class="toggle"
      onClick={(event: MouseEvent) => event.detail <= 1 && onClick()}
      onKeyDown={(event: KeyboardEvent) => event.repeat && event.key === 'Enter' && event.preventDefault()}
    >
      {children}
    </button>
  );
}
