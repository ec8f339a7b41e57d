/** The buttons that start an export, and the line that tells how it goes. */
import type { JSX } from 'preact';
import { countOf, formatCount, formatDuration, formatSpeed, MEGABYTE } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { fieldCodeOf } from '../records/column.ts';
import type { Table } from '../records/table.ts';
import { chooseDestination } from './destination.ts';
import { ExportJob } from './export-job.ts';
import { CSV, type Format, JSON_LINES } from './formats.ts';

type Props = { openFile: OpenFile; table: Table };

const LARGE_FILE: number = 50 * MEGABYTE;
const ROWS_IN_A_SHEET: number = 1_048_576;

export function ExportButtons({ openFile, table }: Props): JSX.Element {
  const disabled = table.shown.value.length === 0 || openFile.exportJob.value?.pass.running;
  return (
    <>
      <button type="button" class="primary" disabled={disabled} onClick={() => startExport(openFile, table, CSV)}>
        Export CSV
      </button>
      <button type="button" disabled={disabled} onClick={() => startExport(openFile, table, JSON_LINES)}>
        Export JSON Lines
      </button>
    </>
  );
}

export function ExportStatus({ job, table }: { job: ExportJob; table: Table }): JSX.Element {
  const { pass } = job;
  return (
    <div class={`export-status ${pass.state.value}`}>
      {pass.running && <ExportProgress job={job} />}
      <div role="status">
        {!pass.running && <p>{outcomeOf(job)}</p>}
        {(pass.running || job.saved.value) && lacksColumns(job, table) && (
          <p>The table has columns now that this export lacks. Export again to include them.</p>
        )}
      </div>
    </div>
  );
}

function ExportProgress({ job: { pass, rowCount } }: { job: ExportJob }): JSX.Element {
  const { bytesPerSecond, timeLeft } = pass.meter.measurement.value;
  return (
    <div class="controls">
      <ProgressBar label="Exporting" pass={pass} />
      <span>
        {countOf(rowCount.value, 'row')}, {formatSpeed(bytesPerSecond)}
        {timeLeft !== null && `, ${formatDuration(timeLeft)} left`}
      </span>
      <button type="button" onClick={() => pass.cancel()}>
        Cancel export
      </button>
    </div>
  );
}

async function startExport(openFile: OpenFile, table: Table, format: Format): Promise<void> {
  const { input } = openFile;
  const [path, columns] = [table.path, table.shown.value];
  const stem = input.file.name.replace(/(\.\w+)?(\.gz)?$/, '');
  const name = `${stem}-${table.subject.record.value.name.replaceAll(':', '-')}${format.extension}`;
  const destination = await chooseDestination(name, format, mayBeLarge(openFile));
  if (destination) openFile.exportJob.value = new ExportJob({ input, path, columns, format, destination });
}

/** A small archive can unpack to a great deal. The entry's size or the count of elements gives that away. */
function mayBeLarge({ input, entries, structure }: OpenFile): boolean {
  const entry = entries.find(({ name }) => name === input.options.entry) ?? entries[0];
  return (entry ?? input.file).size > LARGE_FILE || structure.value.elementCount > ROWS_IN_A_SHEET;
}

/** An export that starts early misses the columns that turn up later in the file. */
function lacksColumns({ plan }: ExportJob, table: Table): boolean {
  const exported = new Set(plan.columns.map(fieldCodeOf));
  return plan.path === table.path && table.shown.value.some((column) => !exported.has(fieldCodeOf(column)));
}

function outcomeOf({ pass, plan, rowCount, saved }: ExportJob): string {
  const error = pass.error.value;
  if (!saved.value) return error ? `Nothing was saved. ${error.message}` : 'The export was cancelled.';
  const rows = countOf(rowCount.value, 'row');
  if (error) return `Saved only the ${rows} before a fault to ${plan.destination.name}. ${error.message}`;
  const overflows = plan.format === CSV && rowCount.value >= ROWS_IN_A_SHEET;
  const caution = overflows ? ` Excel opens only the first ${formatCount(ROWS_IN_A_SHEET)} lines of a file.` : '';
  return `Saved ${rows} to ${plan.destination.name}.${caution}`;
}
