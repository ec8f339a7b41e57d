/** An error's message, and its excerpt with the caret under the fault, among the lines around it. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { XmlError } from 'xmlfold/full';
import { formatCount } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import type { Faulty } from './document-text.ts';
import { agreesWith, type NearbyLines, readNearbyLines } from './nearby-lines.ts';
import { inPlainWords, unclosedElementOf } from './plain-words.ts';

type Props = {
  title: string;
  error: Error;
  faulty?: Faulty;
  /** The message is the one that a program gets, with the names of options. */
  isVerbatim?: boolean;
  children?: ComponentChildren;
};

type ExcerptProps = {
  label: string;
  /** A line, and below it a caret. */
  excerpt: string;
  /** Without it, the lines are not numbered. */
  line?: number;
  nearby?: NearbyLines | null;
};

/** A missing end tag may show only at the end of the file, so for that fault the lines are those of its element. */
export function FaultNotice({ title, error, faulty, isVerbatim, children }: Props): JSX.Element {
  const fault = error instanceof XmlError ? error : null;
  const unclosed = unclosedElementOf(error);
  const nearby = useNearbyLines(fault, faulty);
  const showsElement = unclosed && nearby?.right.startsWith('<');
  return (
    <div class="notice fault">
      <div role="alert">
        <p class="notice-title">
          {title} {fault && <code class="badge">{fault.code}</code>}
        </p>
        <p>{isVerbatim ? error.message : inPlainWords(error)}</p>
      </div>
      {showsElement && nearby && (
        <>
          <p class="note">The element that is not closed begins here:</p>
          <Excerpt
            label="The element that is not closed"
            excerpt={`${nearby.left}${nearby.right}\n${' '.repeat([...nearby.left].length)}^`}
            line={unclosed.line}
            nearby={nearby}
          />
          <p class="note">Reading stopped here:</p>
        </>
      )}
      {fault?.excerpt && (
        <Excerpt
          label={`${title}: excerpt`}
          excerpt={fault.excerpt}
          line={faulty && fault.line}
          nearby={!unclosed && nearby && agreesWith(fault.excerpt, nearby) ? nearby : null}
        />
      )}
      {children}
    </div>
  );
}

/** On a narrow screen it is scrolled to the caret. */
function Excerpt({ label, excerpt, line, nearby }: ExcerptProps): JSX.Element {
  const box = useRef<HTMLElement>(null);
  const [text, caret] = excerpt.split('\n');
  const { before = [], after = [] } = nearby ?? {};
  useEffect(() => {
    const mark = box.current?.querySelector<HTMLElement>('.caret');
    if (box.current && mark && caret) box.current.scrollLeft = mark.offsetWidth - box.current.clientWidth / 2;
  }, [caret]);
  const numbered = (lines: readonly string[], offset: number): JSX.Element[] =>
    lines.map((each, index) => {
      const number = formatCount((line ?? 0) + offset + index);
      return <span key={number} class="line" data-number={number}>{`${each}\n`}</span>;
    });
  const gutter = line ? formatCount(line + after.length).length + 2 : 0;
  return (
    <Scroller ref={box} label={label} class="excerpt">
      <pre style={{ '--gutter': `${gutter}ch` }}>
        {numbered(before, -before.length)}
        <strong class="line" data-number={line && formatCount(line)}>{`${text}\n`}</strong>
        <strong class="line caret">{`${caret}\n`}</strong>
        {numbered(after, 1)}
      </pre>
    </Scroller>
  );
}

function useNearbyLines(fault: XmlError | null, faulty: Faulty | undefined): NearbyLines | null {
  const [found, setFound] = useState<{ fault: XmlError; lines: NearbyLines | null } | null>(null);
  const { file, entry, encoding } = faulty ?? {};
  useEffect(() => {
    if (!file || !fault?.excerpt) return;
    const gone = new AbortController();
    void readNearbyLines({ file, entry, encoding }, unclosedElementOf(fault) ?? fault, gone.signal).then(
      (lines) => gone.signal.aborted || setFound({ fault, lines }),
    );
    return (): void => gone.abort();
  }, [fault, file, entry, encoding]);
  return found?.fault === fault ? found.lines : null;
}
