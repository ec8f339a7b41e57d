/** An error's message, and its excerpt with the caret under the fault. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { XmlError } from 'xmlfold';
import { Scroller } from '../common/scroller.tsx';

type Props = { title: string; error: Error; children?: ComponentChildren };

export function FaultNotice({ title, error, children }: Props): JSX.Element {
  const fault = error instanceof XmlError ? error : null;
  return (
    <div class="notice fault">
      <div role="alert">
        <p class="notice-title">
          {title} {fault && <code class="badge">{fault.code}</code>}
        </p>
        <p>{error.message}</p>
      </div>
      {fault?.excerpt && <Excerpt label={`${title}: excerpt`} text={fault.excerpt} />}
      {children}
    </div>
  );
}

/** On a narrow screen it is scrolled to the caret. */
function Excerpt({ label, text }: { label: string; text: string }): JSX.Element {
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!box.current) return;
    const lineEnd = text.lastIndexOf('\n');
    const share = (text.length - lineEnd) / Math.max(lineEnd, 1);
    box.current.scrollLeft = share * box.current.scrollWidth - box.current.clientWidth / 2;
  }, [text]);
  return (
    <Scroller ref={box} label={label} class="excerpt">
      <pre>{text}</pre>
    </Scroller>
  );
}
