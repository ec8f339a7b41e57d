/** Says how many rows there are, which of them the preview holds, and all that the table may be missing. */
import type { JSX } from 'preact';
import { countOf, formatBytes, formatCount } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { Table } from './table.ts';

export function PreviewSummary({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  const { pass, selection } = table.preview.value;
  const [held, aboutTheRest] = describeRows(table);
  const growing = openFile.outlining.value || table.columns.surveying.value;
  const late = table.columns.all.value.filter(({ remark }) => remark === 'after the rows').length;
  const remarks = [
    aboutTheRest,
    pass.running && `It is being read (${formatBytes(pass.meter.measurement.value.bytesRead)} so far).`,
    table.subject.suggestion.value.truncated && 'Some values may have no column: the structure is too varied to list.',
    growing && 'More columns may turn up.',
    !growing && openFile.readOnlyPart && 'The columns come from the part that was read.',
    late > 0 && `The rows cannot carry ${countOf(late, 'parent value')} that the file has after them.`,
  ];
  return (
    <p class="card-foot note">
      {selection.isFiltered && <MatchCount table={table} />} <strong>The preview holds {held}.</strong>{' '}
      {remarks.filter(Boolean).join(' ')}
    </p>
  );
}

function MatchCount({ table }: { table: Table }): JSX.Element {
  const { count, isFinal } = table.total.value;
  const [pass] = table.passes;
  const { bytesRead = 0, totalBytes = 1 } = pass?.meter.measurement.value ?? {};
  const sofar = pass ? ` so far (${Math.floor((100 * bytesRead) / totalBytes)}% read)` : ' in the part that was read';
  return (
    <strong class={isFinal ? 'match-count final' : 'match-count'}>
      {countOf(count, 'row')} {count === 1 ? 'matches' : 'match'}
      {!isFinal && sofar}.
    </strong>
  );
}

function describeRows({ preview, total }: Table): [held: string, aboutTheRest?: string] {
  const { rows, pass, exhausted, skip, selection } = preview.value;
  const count = rows.value.length;
  const { count: all, isFinal } = total.value;
  const held = countOf(count, 'row');
  const among = selection.isFiltered ? '' : ` of ${formatCount(all)}${isFinal ? '' : ' so far'}`;
  if (skip > 0 && count > 0) return [`rows ${formatCount(skip + 1)} to ${formatCount(skip + count)}${among}`];
  if (pass.state.value === 'failed') return [`${held} from before the fault`];
  if (skip > 0) return ['no rows', exhausted.value ? `There is no row ${formatCount(skip + 1)}.` : undefined];
  if (count > 0 && isFinal && count === all) return [count === 1 ? 'the only row' : `all ${held}`];
  if (exhausted.value) {
    const missing = isFinal ? all - count : 0;
    if (missing <= 0) return [held];
    const left = missing === 1 ? 'One more is' : `${formatCount(missing)} more are`;
    const has = (code: string): boolean => pass.warnings.value.some((warning) => warning.code === code);
    const ends = has('unexpected-end') ? [`the file ends inside ${missing === 1 ? 'it' : 'them'}`] : [];
    const causes = [...ends, ...(has('mismatched-tag') || ends.length === 0 ? ['an end tag is missing'] : [])];
    return [held, `${left} left out, because ${causes.join(' or ')}.`];
  }
  const first = count === 0 ? 'no rows' : `the first ${held}`;
  return all <= count ? [first] : [first + among, `An export has every ${selection.isFiltered ? 'match' : 'row'}.`];
}
