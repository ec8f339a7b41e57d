/** The buttons that start an export, and the line that tells how it goes. */
import type { JSX } from 'preact';
import { cellKeyOf } from '../columns/column.ts';
import { countOf, formatDuration, formatSpeed, MEGABYTE } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { sizeOf, titleOf } from '../reading/input.ts';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { cautionsAbout } from '../records/cautions.ts';
import type { Table } from '../records/table.ts';
import { chooseDestination } from './destination.ts';
import { ExportJob, type ExportPlan } from './export-job.ts';
import { FORMATS, type Format } from './formats.ts';

type Props = { openFile: OpenFile; table: Table };

const LARGE_FILE: number = 50 * MEGABYTE;
const MANY_ELEMENTS: number = 1_000_000;

export function ExportButtons({ openFile, table }: Props): JSX.Element {
  const disabled = table.columns.shown.value.length === 0 || openFile.exportJob.value?.state === 'running';
  return (
    <>
      {FORMATS.map((format, index) => (
        <button
          key={format.label}
          type="button"
          class={index === 0 ? 'primary' : ''}
          disabled={disabled}
          onClick={() => startExport(openFile, table, format)}
        >
          Export {format.label}
        </button>
      ))}
    </>
  );
}

export function ExportStatus({ job, table }: { job: ExportJob; table: Table }): JSX.Element {
  const running = job.state === 'running';
  return (
    <div class={`export-status ${job.state}`}>
      {running && <ExportProgress job={job} />}
      <div role="status">
        {!running && <p>{outcomeOf(job)}</p>}
        {(running || job.saved.value) && lacksColumns(job, table) && (
          <p>The table has columns now that this export lacks. Export again to include them.</p>
        )}
      </div>
    </div>
  );
}

function ExportProgress({ job }: { job: ExportJob }): JSX.Element {
  const pass = job.started.value?.pass;
  const { bytesPerSecond = 0, timeLeft = null } = pass?.meter.measurement.value ?? {};
  return (
    <div class="controls">
      {pass ? (
        <>
          <ProgressBar label="Exporting" pass={pass} />
          <span>
            {countOf(job.rowCount, 'row')}, {formatSpeed(bytesPerSecond)}
            {timeLeft !== null && `, ${formatDuration(timeLeft)} left`}
          </span>
        </>
      ) : (
        <p>The export starts once the whole file has been looked through, so that no column is missed.</p>
      )}
      <button type="button" onClick={() => job.cancel()}>
        Cancel export
      </button>
    </div>
  );
}

async function startExport(openFile: OpenFile, table: Table, format: Format): Promise<void> {
  openFile.keepTable();
  table.subject.choices.applyFilter();
  const stem = titleOf(openFile.input).replace(/(\.\w+)?(\.(gz|bz2|xz|zst))?$/, '');
  const name = `${stem}-${table.subject.suggestion.value.name.replaceAll(':', '-')}${format.extension}`;
  // A browser opens its dialog only straight after a click, so this cannot wait for the columns.
  const destination = await chooseDestination(name, format, mayBeLarge(openFile));
  if (destination) openFile.exportJob.value = new ExportJob(format, destination, () => planOf(openFile));
}

/** Of the table as it is by then, since a repair may have put another in the place of the one that was clicked. */
function planOf(openFile: OpenFile): ExportPlan | null {
  const table = openFile.table.value;
  if (!table || openFile.outlining.value || table.columns.surveying.value) return null;
  return { selection: table.selection.value, columns: table.columns.shown.value, fromPart: openFile.wasCancelled };
}

/** A small archive can unpack to a great deal. The sizes of its entries or the count of elements give that away. */
function mayBeLarge({ input, entries, structure }: OpenFile): boolean {
  const read = entries.filter(({ name }) => name === (input.options.entry ?? name));
  const unpacked = read.reduce((sum, { size }) => sum + size, 0);
  return (unpacked || sizeOf(input)) > LARGE_FILE || structure.value.elementCount > MANY_ELEMENTS;
}

function lacksColumns(job: ExportJob, table: Table): boolean {
  const plan = job.started.value?.plan;
  if (plan?.selection.path !== table.selection.value.path) return false;
  const exported = new Set(plan.columns.map(cellKeyOf));
  return table.columns.shown.value.some((column) => !exported.has(cellKeyOf(column)));
}

function outcomeOf({ started, destination, rowCount, saved, remarks }: ExportJob): string {
  const error = started.value?.pass.error.value;
  if (!started.value || !saved.value)
    return error ? `Nothing was saved. ${error.message}` : 'The export was cancelled.';
  const { plan, pass } = started.value;
  const rows = countOf(rowCount, plan.selection.isFiltered ? 'matching row' : 'row');
  return [
    error
      ? `Saved only the ${rows} before a fault to ${destination.name}. ${error.message}`
      : `Saved ${rows} to ${destination.name}.`,
    ...remarks,
    ...cautionsAbout(plan.columns, pass),
    ...(plan.fromPart ? ['Reading was cancelled, so any column that first appears later is missing.'] : []),
  ].join(' ');
}
