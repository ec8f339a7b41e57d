/** What a person should know about values that are not as their column promises. */
import type { Column } from '../columns/column.ts';
import { countOf, formatCount } from '../common/format.ts';
import type { Pass } from '../reading/pass.ts';

/** `pass` has read these columns. Of its warnings, the outline has given all but those about context. */
export function cautionsAbout(columns: readonly Column[], pass: Pass): string[] {
  const numbers = columns.flatMap(({ name, strays }) => {
    if (!strays?.count) return [];
    const [verb, keep] = strays.count === 1 ? ['is not a number', 'keeps its'] : ['are not numbers', 'keep their'];
    return [`${countOf(strays.count, 'value')} of ${name} ${verb}, such as "${strays.example}", and ${keep} text.`];
  });
  const late = pass.warnings.value.find(({ code }) => code === 'late-context');
  if (!late) return numbers;
  const place = `line ${formatCount(late.line)}${late.entry ? ` of ${late.entry}` : ''}`;
  return [...numbers, `Some rows lack a parent value because the file has it after them, first on ${place}.`];
}
