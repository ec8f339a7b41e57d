/** Tells of a row's invalid and missing values: by an error, by warnings, or to the caller's `onInvalid`. */
import { composeMessage, inEntry, shorten } from '../../../../common/model/errors.ts';
import type { Place } from '../../../../common/model/events.ts';
import type { Problem } from '../../../../common/paths/host.ts';
import type { OutputContext } from '../../context.ts';
import type { ValueKeeper } from '../value-keeper.ts';

/** Of an invalid value's text, in UTF-16 units. */
const LONGEST_TEXT = 65_536;

export function warnOrFail(problems: Problem[], { reporter }: OutputContext, keeper: ValueKeeper): void {
  let isLeftOut = false;
  for (const { invalid, match, isMissing, isNull } of problems) {
    if (isMissing && isLeftOut) continue;
    const where = keeper.whereIs(match);
    if (!isNull && reporter.mode !== 'recover') reporter.fail('invalid-value', invalid.problem, where, invalid.advice);
    reporter.warn(
      'invalid-value',
      invalid.problem,
      where,
      isMissing ? 'The record was left out.' : 'It was read as null.',
    );
    isLeftOut ||= isMissing;
  }
}

/** `kind` is the index of the kind of record whose `onInvalid` is to be called. */
export function passToCaller(
  problems: Problem[],
  kind: number,
  { reporter }: OutputContext,
  keeper: ValueKeeper,
): void {
  keeper.place(problems.map(({ match }) => match));
  const entry = reporter.currentEntry();
  problems.forEach(({ field, match, invalid, isMissing, cell }, index) => {
    // A required value that is invalid is one fault, not two.
    if (isMissing && problems[index - 1]?.cell === cell) return;
    const place = match.where as Place;
    const { message } = inEntry(
      { code: 'invalid-value', message: composeMessage(invalid.problem, place), ...place },
      entry,
    );
    const text = isMissing ? '' : shorten(keeper.textOf(match), LONGEST_TEXT);
    reporter.invalidValues.push([kind, { key: field.name, text, message, ...place, entry }]);
  });
}
