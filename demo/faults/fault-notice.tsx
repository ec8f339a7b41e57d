/** An error's message, and its excerpt with the caret under the fault, among the lines around it. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { XmlError } from 'xmlfold/full';
import { formatCount } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { type Faulty, type NearbyLines, readNearbyLines } from './nearby-lines.ts';

type Props = { title: string; error: Error; faulty?: Faulty; children?: ComponentChildren };

export function FaultNotice({ title, error, faulty, children }: Props): JSX.Element {
  const fault = error instanceof XmlError ? error : null;
  return (
    <div class="notice fault">
      <div role="alert">
        <p class="notice-title">
          {title} {fault && <code class="badge">{fault.code}</code>}
        </p>
        <p>{error.message}</p>
      </div>
      {fault?.excerpt && <Excerpt label={`${title}: excerpt`} fault={fault} faulty={faulty} />}
      {children}
    </div>
  );
}

/** On a narrow screen it is scrolled to the caret. */
function Excerpt({ label, fault, faulty }: { label: string; fault: XmlError; faulty?: Faulty }): JSX.Element {
  const box = useRef<HTMLElement>(null);
  const nearby = useNearbyLines(fault, faulty);
  const [line, caret] = fault.excerpt.split('\n');
  useEffect(() => {
    const mark = box.current?.querySelector<HTMLElement>('.caret');
    if (box.current && mark && caret) box.current.scrollLeft = mark.offsetWidth - box.current.clientWidth / 2;
  }, [caret]);
  const numbered = (lines: readonly string[], first: number): JSX.Element[] =>
    lines.map((text, index) => {
      const number = formatCount(first + index);
      return <span key={number} class="line" data-number={number}>{`${text}\n`}</span>;
    });
  const gutter = faulty ? formatCount(fault.line + (nearby?.after.length ?? 0)).length + 2 : 0;
  return (
    <Scroller ref={box} label={label} class="excerpt">
      <pre style={{ '--gutter': `${gutter}ch` }}>
        {nearby && numbered(nearby.before, fault.line - nearby.before.length)}
        <strong class="line" data-number={faulty && formatCount(fault.line)}>{`${line}\n`}</strong>
        <strong class="line caret">{`${caret}\n`}</strong>
        {nearby && numbered(nearby.after, fault.line + 1)}
      </pre>
    </Scroller>
  );
}

function useNearbyLines(fault: XmlError, faulty: Faulty | undefined): NearbyLines | null {
  const [found, setFound] = useState<{ fault: XmlError; lines: NearbyLines | null } | null>(null);
  const { file, entry, encoding } = faulty ?? {};
  useEffect(() => {
    if (!file) return;
    const gone = new AbortController();
    void readNearbyLines({ file, entry, encoding }, fault, gone.signal).then(
      (lines) => gone.signal.aborted || setFound({ fault, lines }),
    );
    return (): void => gone.abort();
  }, [fault, file, entry, encoding]);
  return found?.fault === fault ? found.lines : null;
}
