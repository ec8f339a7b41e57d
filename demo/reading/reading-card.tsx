/** The open file's name and options, and how the reading goes. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ParseOptions, ZipEntry } from 'xmlfold/full';
import { formatBytes, formatCount, formatDuration, formatSpeed } from '../common/format.ts';
import { toLiteral } from '../common/literal.ts';
import { Select } from '../common/select.tsx';
import type { OpenFile } from '../open/open-file.ts';
import { sizeOf, titleOf } from './input.ts';
import { SMALLEST_TIMED } from './meter.ts';
import type { PassState } from './pass.ts';
import { ProgressBar } from './progress-bar.tsx';
import { detectScanner, type Scanner } from './scanner.ts';
import { ThroughputPlot } from './throughput-plot.tsx';

type Props = { openFile: OpenFile; onReopen: (options: ParseOptions) => void };

const STATE_LABELS: Record<PassState, string> = {
  running: 'Reading',
  done: 'Done',
  cancelled: 'Cancelled',
  failed: 'Stopped',
};

/** A longer list would hold up the page. The entries are ranked, so those left out are the least likely. */
const MOST_ENTRIES: number = 2000;
/** No entry has this name. */
const ALL_ENTRIES: string = '';

export function ReadingCard({ openFile, onReopen }: Props): JSX.Element {
  const { input } = openFile;
  const { options } = input;
  const state = openFile.state.value;
  const heading = useRef<HTMLHeadingElement>(null);
  // The control that opened the file may be gone now, and the keyboard would be left nowhere.
  useEffect(() => heading.current?.focus({ preventScroll: true }), []);
  return (
    <section class="card reading" aria-label="Progress">
      <header>
        <h2 ref={heading} tabIndex={-1}>
          {titleOf(input)}
        </h2>
        <span class="note">{formatBytes(sizeOf(input))}</span>
        <span class={`badge ${state}`} role="status">
          {STATE_LABELS[state]}
        </span>
        <OptionChips options={options} onChange={onReopen} />
        <span class="actions">
          {openFile.entries.length > 1 && (
            <EntryChoice entries={openFile.entries} chosen={String(options.entry ?? ALL_ENTRIES)} onChange={onReopen} />
          )}
          {(state === 'running' || state === 'cancelled') && (
            <button type="button" onClick={() => (state === 'running' ? openFile.cancel() : onReopen(options))}>
              {state === 'running' ? 'Cancel' : 'Start over'}
            </button>
          )}
        </span>
      </header>
      <ProgressBar label="Reading the file" pass={openFile.suggesting} />
      <Figures openFile={openFile} />
    </section>
  );
}

function Figures({ openFile }: { openFile: OpenFile }): JSX.Element {
  const { pass, structure, events } = openFile;
  const measurement = pass.meter.measurement.value;
  const { bytesRead, totalBytes, bytesPerSecond, elapsed, timeLeft, framesPerSecond } = measurement;
  const scanner = useScanner();
  const timed = totalBytes >= SMALLEST_TIMED;
  const frameRate = framesPerSecond === null ? null : `${formatCount(framesPerSecond)} fps`;
  const counted = events.counting.value?.state.value === 'done';
  return (
    <div class="figures">
      <dl>
        <Figure label="Read" value={formatBytes(bytesRead)} />
        {timed && <Figure label="Speed" value={formatSpeed(bytesPerSecond)} />}
        {pass.running ? (
          <Figure label="Time left" value={timeLeft === null ? null : formatDuration(timeLeft)} />
        ) : (
          <Figure label="Time taken" value={formatDuration(elapsed)} />
        )}
        {timed && <Figure label="Frame rate" value={frameRate} />}
        <Figure label="Elements" value={formatCount(structure.value.elementCount)} />
        <Figure label="Attributes" value={formatCount(structure.value.attributeCount)} />
        <Figure label="Scanner" value={scanner} />
        {counted && <Figure label="Events" value={formatCount(events.count.value)} />}
      </dl>
      {timed && <ThroughputPlot measurement={measurement} />}
    </div>
  );
}

function Figure({ label, value }: { label: string; value: string | null }): JSX.Element {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{value ?? '–'}</dd>
    </div>
  );
}

let detection: Promise<Scanner> | undefined;

function useScanner(): Scanner | null {
  const [scanner, setScanner] = useState<Scanner | null>(null);
  useEffect(() => {
    detection ??= detectScanner();
    void detection.then(setScanner);
  }, []);
  return scanner;
}

type OnChange = (options: ParseOptions) => void;

/** The options that a fault led to, each of which can be taken back. */
function OptionChips({ options, onChange }: { options: ParseOptions; onChange: OnChange }): JSX.Element {
  const all = Object.entries(options);
  const chips = all
    .filter(([name]) => name !== 'entry' && name !== 'entries')
    .map(([name, value]) => (
      <button
        key={name}
        type="button"
        class="chip"
        onClick={(): void => onChange(Object.fromEntries(all.filter(([other]) => other !== name)))}
      >
        <span class="unseen">Remove </span>
        <code>{`${name}: ${toLiteral(value)}`}</code>
        <span aria-hidden="true">×</span>
      </button>
    ));
  return <>{chips}</>;
}

type EntryProps = { entries: readonly ZipEntry[]; chosen: string; onChange: OnChange };

function EntryChoice({ entries, chosen, onChange }: EntryProps): JSX.Element {
  const sizes = new Map(entries.slice(0, MOST_ENTRIES).map(({ name, size }) => [name, size]));
  const among = entries.length > MOST_ENTRIES ? ` (likeliest ${formatCount(MOST_ENTRIES)})` : '';
  return (
    <Select
      label={`Zip entry${among}`}
      value={chosen}
      choices={[ALL_ENTRIES, ...sizes.keys()]}
      describe={(name: string) =>
        name === ALL_ENTRIES ? 'Every XML entry' : `${name} (${formatBytes(sizes.get(name) ?? 0)})`
      }
      onChange={(entry: string) => onChange(entry === ALL_ENTRIES ? { entries: true } : { entry })}
    />
  );
}
