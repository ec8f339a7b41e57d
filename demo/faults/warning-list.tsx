/** What was tolerated or repaired, each with its place. */
import type { JSX } from 'preact';
import type { XmlWarning } from 'xmlfold/full';
import { countOf, formatCount } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { suggestedEncoding } from './remedies.ts';
import { EncodingChoice } from './remedy-buttons.tsx';

type Props = {
  /** Read here, so that if it is a signal, a new warning redraws only this list. */
  warnings: { readonly value: readonly XmlWarning[] };
  label?: string;
  /** Without it, no other encoding is offered. */
  onEncoding?: (label: string) => void;
};

export function WarningList({
  warnings: { value: warnings },
  label = 'Warnings',
  onEncoding,
}: Props): JSX.Element | null {
  if (warnings.length === 0) return null;
  const encoding = warnings.map(suggestedEncoding).find(Boolean);
  return (
    <details class="notice warnings" open>
      <summary class="notice-title">{countOf(warnings.length, 'warning')}</summary>
      <Scroller label={label}>
        <ul>
          {warnings.map(({ line, column, message }) => (
            <li key={message}>
              <span class="place">{line > 0 && `Line ${formatCount(line)}, column ${formatCount(column)}`}</span>
              <span>{message.replace(` (line ${line}, column ${column})`, '')}</span>
            </li>
          ))}
        </ul>
      </Scroller>
      {encoding && onEncoding && (
        <div class="controls">
          <EncodingChoice suggested={encoding} onApply={onEncoding} />
        </div>
      )}
    </details>
  );
}
