/** What was tolerated or repaired, each with its place. */
import type { JSX } from 'preact';
import type { XmlWarning } from 'xmlfold/full';
import { countOf, formatCount } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import { isCapped } from './omissions.ts';
import { inPlainWords } from './plain-words.ts';
import { remediesFor } from './remedies.ts';
import { RemedyButtons, type Rereading } from './remedy-buttons.tsx';

type Props = {
  /** Read here, so that if it is a signal, a new warning redraws only this list. */
  warnings: { readonly value: readonly XmlWarning[] };
  label?: string;
  /** The parse has not come to its end, so there may be more. */
  isUnfinished?: boolean;
  /** Without it, no other way to read the file is offered. */
  rereading?: Rereading;
  /** The messages are those that a program gets, with the names of options. */
  isVerbatim?: boolean;
};

/** On a phone, an open list would push the rows out of sight. */
const STARTS_OPEN: boolean = matchMedia('(min-width: 761px)').matches;

export function WarningList(props: Props): JSX.Element | null {
  const { warnings, label = 'Warnings', isUnfinished, rereading, isVerbatim } = props;
  const all = warnings.value;
  if (all.length === 0) return null;
  const remediable = all.find((warning) => remediesFor(warning, rereading?.options ?? {}).length > 0);
  const count = all.reduce((sum, warning) => sum + (unlistedIn(warning) || 1), 0);
  const isLeast = isUnfinished && [...new Set(all.map(({ code }) => code))].some((code) => isCapped(all, code));
  return (
    <details class="notice warnings" open={STARTS_OPEN}>
      <summary class="notice-title">
        {isLeast && 'At least '}
        {countOf(count, 'warning')}
        {isUnfinished && ' in the part that was read'}
      </summary>
      <Scroller label={label}>
        <ul>
          {all.map((warning) => (
            <li key={warning}>
              <span class="place">
                {warning.line > 0 && `Line ${formatCount(warning.line)}, column ${formatCount(warning.column)}`}
              </span>
              <span>{describe(warning, isVerbatim)}</span>
            </li>
          ))}
        </ul>
      </Scroller>
      {remediable && rereading && <RemedyButtons error={remediable} {...rereading} />}
    </details>
  );
}

/** How many warnings this one stands for, or 0 if it is an ordinary one. */
function unlistedIn({ message }: XmlWarning): number {
  return Number(/^(\d+) more '[a-z-]+' warnings were left out\./.exec(message)?.[1] ?? 0);
}

function describe(warning: XmlWarning, isVerbatim?: boolean): string {
  const { code, line, column } = warning;
  const unlisted = unlistedIn(warning);
  if (unlisted > 0) return `And ${formatCount(unlisted)} more of the kind "${code}".`;
  return (isVerbatim ? warning.message : inPlainWords(warning)).replace(` (line ${line}, column ${column})`, '');
}
