/** A titled panel, with room for a note and controls beside the title. */
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

type Props = { title: string; class?: string; beside?: ComponentChildren; children: ComponentChildren };

export function Card({ title, class: kind = '', beside, children }: Props): JSX.Element {
  const id = useId();
  return (
    <section class={`card ${kind}`} aria-labelledby={id}>
      <header>
        <h3 id={id}>{title}</h3>
        {beside}
      </header>
      {children}
    </section>
  );
}
