/** Says how many rows the preview holds, and all that the table may be missing. */
import type { JSX } from 'preact';
import { countOf, formatBytes, formatCount } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import type { Table } from './table.ts';

export function PreviewSummary({ openFile, table }: { openFile: OpenFile; table: Table }): JSX.Element {
  const { pass } = table.preview.value;
  const [held, aboutTheRest] = describeRows(table);
  const remarks = [
    aboutTheRest,
    pass.running && `It is being read (${formatBytes(pass.meter.measurement.value.bytesRead)} so far).`,
    openFile.structure.value.truncated && 'Some values may have no column: the structure is too varied to list.',
    !table.subject.complete.value &&
      (openFile.pass.running ? 'More columns may turn up.' : 'The columns come from the part that was read.'),
  ];
  return (
    <p class="card-foot note">
      <strong>The preview holds {held}.</strong> {remarks.filter(Boolean).join(' ')}
    </p>
  );
}

function describeRows({ preview, subject }: Table): [held: string, aboutTheRest?: string] {
  const { rows, pass, exhausted } = preview.value;
  const count = rows.value.length;
  const total = subject.record.value.count;
  const complete = subject.complete.value;
  const held = countOf(count, 'row');
  if (pass.state.value === 'failed') return [`${held} from before the fault`];
  if (complete && count === total) return [count === 1 ? 'the only row' : `all ${held}`];
  if (exhausted.value) return [held, complete ? 'One more is left out, because the file ends inside it.' : undefined];
  const first = count === 0 ? 'no rows' : `the first ${held}`;
  if (total <= count) return [first];
  return [`${first} of ${formatCount(total)}${complete ? '' : ' so far'}`, 'An export has every row.'];
}
