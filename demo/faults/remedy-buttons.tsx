/** Buttons that read a document again in the way that its error or its warnings suggest. */
import type { JSX } from 'preact';
import type { ParseOptions, XmlWarning } from 'xmlfold/full';
import { remediesFor } from './remedies.ts';

/** `options` are the present ones. */
export type Rereading = { options: ParseOptions; isAmongMany?: boolean; onApply: (options: ParseOptions) => void };

type Props = Rereading & { error: Error | XmlWarning };

export function RemedyButtons({ error, options, isAmongMany, onApply }: Props): JSX.Element {
  return (
    <div class="controls">
      {remediesFor(error, options, isAmongMany).map((remedy, index) => (
        <button
          key={remedy.label}
          type="button"
          class={index > 0 ? '' : 'primary'}
          onClick={() => onApply(remedy.options)}
        >
          {remedy.label}
        </button>
      ))}
    </div>
  );
}
