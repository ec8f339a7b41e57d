/** Says what became of an export: what was saved, what was left out, and what was changed. */
import { countOf } from '../common/format.ts';
import { describeOmissions } from '../faults/omissions.ts';
import { inPlainWords } from '../faults/plain-words.ts';
import { describeLateValues } from '../records/late-values.ts';
import type { ExportJob } from './export-job.ts';

/** The first sentence is the result, and the others qualify it. */
export function outcomeOf({ started, destination, rowCount, saved }: ExportJob): string[] {
  const error = started.value?.pass.error.value;
  if (!started.value || !saved.value)
    return [error ? `Nothing was saved. ${inPlainWords(error)}` : 'The export was cancelled.'];
  const { plan, pass, misfits, remarks } = started.value;
  const rows = countOf(rowCount, plan.query.isFiltered ? 'matching row' : 'row');
  return [
    error
      ? `Saved only the ${rows} before a fault to ${destination.name}. ${inPlainWords(error)}`
      : `Saved ${rows} to ${destination.name}.`,
    ...describeOmissions(pass),
    ...plan.caveats,
    ...describeLateValues(pass),
    ...misfits.describe(),
    ...remarks.describe(),
  ];
}
