/** The buttons that start an export, and the lines that tell how it goes. */
import { type Signal, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Checkbox } from '../common/checkbox.tsx';
import { countOf, formatDuration, formatSpeed } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { ProgressBar } from '../reading/progress-bar.tsx';
import { ToggleButton } from '../reading/toggle-button.tsx';
import type { Table } from '../records/table.ts';
import type { ExportJob } from './export-job.ts';
import { FORMATS } from './formats.ts';
import { outcomeOf } from './outcome.ts';
import { startExport } from './start-export.ts';

type Props = { openFile: OpenFile; table: Table };

/** It depends on the person's spreadsheet and not on the file, so it outlasts the file. */
const hasDecimalComma: Signal<boolean> = signal(false);

export function ExportButtons({ openFile, table }: Props): JSX.Element {
  const isOff = table.query.value.columns.length === 0 || openFile.exportJob.value?.state === 'running';
  return (
    <>
      {FORMATS.map((format, index) => (
        <ToggleButton
          key={format.label}
          class={index === 0 ? 'export primary' : 'export'}
          isOff={isOff}
          onClick={() => startExport(openFile, table, format, hasDecimalComma.value)}
        >
          Export {format.label}
        </ToggleButton>
      ))}
      <Checkbox
        label="Decimal comma in CSV"
        checked={hasDecimalComma.value}
        onChange={(isOn: boolean) => {
          hasDecimalComma.value = isOn;
        }}
      />
    </>
  );
}

export function ExportStatus({ job, table }: { job: ExportJob; table: Table }): JSX.Element | null {
  if (job.dismissed.value) return null;
  const running = job.state === 'running';
  const [result, ...remarks] = running ? [] : outcomeOf(job);
  if (job.saved.value && lacksColumns(job, table))
    remarks.push('The table has columns now that this export lacks. Export again to include them.');
  // One button serves both, so that the focus stays, and nothing else comes under the second half of a double click.
  const end = (button: HTMLElement): void => {
    if (running) job.cancel();
    else {
      button.closest('.card')?.querySelector<HTMLElement>('button.export')?.focus();
      job.dismissed.value = true;
    }
  };
  return (
    <div class={`export-status ${job.state}`}>
      {running && <ExportProgress job={job} />}
      <div role="status">
        {result && <p>{result} </p>}
        {remarks.map((remark) => (
          <p key={remark}>{remark} </p>
        ))}
      </div>
      <ToggleButton class="" onClick={end}>
        {running ? 'Cancel export' : 'Dismiss'}
      </ToggleButton>
    </div>
  );
}

function ExportProgress({ job }: { job: ExportJob }): JSX.Element {
  const pass = job.started.value?.pass;
  if (!pass) return <p>The export starts once the whole file has been looked through, so that no column is missed.</p>;
  const { bytesPerSecond, timeLeft } = pass.meter.measurement.value;
  return (
    <div class="controls">
      <ProgressBar label="Exporting" pass={pass} />
      <span>
        {countOf(job.rowCount, 'row')}, {formatSpeed(bytesPerSecond)}
        {timeLeft !== null && `, ${formatDuration(timeLeft)} left`}
      </span>
    </div>
  );
}

function lacksColumns(job: ExportJob, { query: { value: shown } }: Table): boolean {
  const exported = job.started.value?.plan.query;
  const ids = new Set(exported?.columns.map(({ id }) => id));
  return exported?.path === shown.path && shown.columns.some(({ id }) => !ids.has(id));
}
