/** An error's message, and its excerpt with the caret under the fault. */
import type { ComponentChildren, JSX } from 'preact';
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
      {fault?.excerpt && (
        <Scroller label={`${title}: excerpt`} class="excerpt">
          <pre>{fault.excerpt}</pre>
        </Scroller>
      )}
      {children}
    </div>
  );
}
