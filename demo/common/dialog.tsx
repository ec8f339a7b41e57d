/** A card over the page. Escape, its button and a click beside it close it. */
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

type Props = { title: string; class: string; note: string; onClose: () => void; children: ComponentChildren };

export function Dialog({ title, class: kind, note, onClose, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={`card dialog ${kind}`} aria-labelledby={titleId} closedby="any" onClose={onClose}>
      <header>
        <h3 id={titleId}>{title}</h3>
        <span class="note">{note}</span>
        <span class="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </span>
      </header>
      {children}
    </dialog>
  );
}
