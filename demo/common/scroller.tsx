/** A box that scrolls. It has a name and takes the focus, so that it can be scrolled by keyboard. */
import type { ComponentChildren, JSX, Ref } from 'preact';

type Props = { label: string; class?: string; ref?: Ref<HTMLElement>; children: ComponentChildren };

export function Scroller({ label, class: kind = '', ref, children }: Props): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari does not let the keyboard into a scrolling box without it.
    <section ref={ref} class={`scroller ${kind}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
