/** A text area that colours XML and numbers its lines. Tab leaves it, as it does any other field. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { createEditor } from 'prism-code-editor';
import 'prism-code-editor/prism/languages/xml';

/** A new value of either starts the editor afresh. */
type Props = { initialValue: string; onChange: (value: string) => void };

export function Editor({ initialValue, onChange }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const editor = createEditor(host.current, { language: 'xml', value: initialValue, wordWrap: true });
    editor.textarea.setAttribute('aria-label', 'XML to parse');
    editor.on('update', onChange);
    return editor.remove;
  }, [initialValue, onChange]);
  return <div ref={host} class="editor" />;
}
