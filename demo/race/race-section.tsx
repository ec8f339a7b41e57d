/** Starts a race on request, and shows its results as bars. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatBytes, formatCount, formatDuration, MEGABYTE, shorten } from '../common/format.ts';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { OpenFile } from '../open/open-file.ts';
import { weather } from '../open/samples.ts';
import { titleOf } from '../reading/input.ts';
import { SMALLEST_TIMED } from '../reading/meter.ts';
import { CONTESTANTS } from './contestants.ts';
import { type Lap, Race } from './race.ts';
import { MOST_CHARACTERS } from './race-input.ts';

const LONGEST_FAILURE: number = 200;

export function RaceSection({ openFile }: { openFile: OpenFile | null }): JSX.Element {
  const [race, setRace] = useState<Race | null>(null);
  const start = (): void =>
    setRace(new Race(openFile?.input ?? { files: [weather(MOST_CHARACTERS / MEGABYTE - 1)], options: {} }));
  return (
    <section id="race" class="stack" aria-labelledby="race-title">
      <div class="section-head">
        <h2 id="race-title">Race</h2>
        <p>
          Four parsers count the elements of the same XML, on your device. So that none can crash the tab, they get a
          plain copy of at most the first {formatBytes(MOST_CHARACTERS)} or so. Watch the dot: it stops when the page
          freezes.
        </p>
      </div>
      <div class="card race">
        <header>
          <button type="button" class="primary" disabled={race?.running || openFile?.busy} onClick={start}>
            Start the race
          </button>
          <span class="note" role="status">
            {statusOf(race, openFile)}
          </span>
          <span class={race?.running ? 'pulse beating' : 'pulse'} />
        </header>
        {race?.error.value && <FaultNotice title="There is nothing to race on" error={race.error.value} />}
        <Results laps={race?.laps.value ?? []} />
      </div>
    </section>
  );
}

function statusOf(race: Race | null, openFile: OpenFile | null): string {
  if (openFile?.busy && !race?.running) return 'Available once the file has been read, so that the times are fair.';
  if (!race || race.error.value)
    return `On ${openFile ? titleOf(openFile.input) : 'a sample, or on a file that you open above'}.`;
  const raceInput = race.raceInput.value;
  if (!raceInput) return `Copying ${race.fileName}…`;
  if (race.running) return `Running ${CONTESTANTS[race.laps.value.length].name}…`;
  const size = formatBytes(raceInput.file.size);
  const caution = raceInput.file.size < SMALLEST_TIMED ? ' On so little, the times are mostly start-up and noise.' : '';
  return `Finished on ${raceInput.shortened ? 'the first' : 'all'} ${size} of ${race.fileName}.${caution}`;
}

function Results({ laps }: { laps: readonly Lap[] }): JSX.Element {
  const slowest = Math.max(1, ...laps.map((lap) => ('time' in lap ? lap.time : 0)));
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">Parser</th>
          <th scope="col">Time</th>
          <th scope="col">Longest freeze</th>
          <th scope="col">Elements</th>
        </tr>
      </thead>
      <tbody>
        {CONTESTANTS.map(({ name, manner }, index) => (
          <tr key={name}>
            <th scope="row">
              {name} <span class="note">{manner}</span>
            </th>
            <LapCells lap={laps[index]} slowest={slowest} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function LapCells({ lap, slowest }: { lap: Lap | undefined; slowest: number }): JSX.Element {
  if (lap && 'failure' in lap) return <td colSpan={3}>Failed: {shorten(lap.failure, LONGEST_FAILURE)}</td>;
  const bar = (kind: string, milliseconds: number | undefined): JSX.Element => (
    <td>
      {milliseconds === undefined ? '–' : formatDuration(milliseconds)}
      <span class={`bar ${kind}`} style={{ '--share': (milliseconds ?? 0) / slowest }} />
    </td>
  );
  return (
    <>
      {bar('time', lap?.time)}
      {bar('freeze', lap?.longestFreeze)}
      <td>{lap ? formatCount(lap.elements) : '–'}</td>
    </>
  );
}
