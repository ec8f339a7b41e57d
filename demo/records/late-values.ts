/** Tells of a parent's value that came too late for some of its rows. */
import { formatCount } from '../common/format.ts';
import type { Pass } from '../reading/pass.ts';

/** One sentence or none. `pass` has read the shown columns. */
export function describeLateValues(pass: Pass): string[] {
  const late = pass.warnings.value.find(({ code }) => code === 'late-context');
  if (!late) return [];
  const place = `line ${formatCount(late.line)}${late.entry ? ` of ${late.entry}` : ''}`;
  return [`Some rows lack a parent value because the file has it after them, first on ${place}.`];
}
