/** Starts a race on request, and shows its results as bars. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { countOf, formatBytes, formatCount, formatDuration, MEGABYTE, shorten } from '../common/format.ts';
import { FaultNotice } from '../faults/fault-notice.tsx';
import type { OpenFile } from '../open/open-file.ts';
import { weather } from '../open/samples.ts';
import { sizeOf, titleOf } from '../reading/input.ts';
import { SMALLEST_TIMED } from '../reading/meter.ts';
import { ToggleButton } from '../reading/toggle-button.tsx';
import { CONTESTANTS } from './contestants.ts';
import { type Lap, Race } from './race.ts';
import { MOST_CHARACTERS } from './race-input.ts';

const LONGEST_FAILURE: number = 200;

export function RaceSection({ openFile }: { openFile: OpenFile | null }): JSX.Element {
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
      <RaceCard key={openFile} openFile={openFile} />
    </section>
  );
}

/** It lasts as long as its file is open, so the results are never those of another. */
function RaceCard({ openFile }: { openFile: OpenFile | null }): JSX.Element {
  const [race, setRace] = useState<Race | null>(null);
  useEffect(() => (): void => race?.stop(), [race]);
  const running = race?.running ?? false;
  const waiting = !running && Boolean(openFile?.busy);
  const toggle = (): void => {
    if (running) race?.stop();
    else setRace(new Race(openFile?.input ?? { files: [weather(MOST_CHARACTERS / MEGABYTE - 1)], options: {} }));
  };
  return (
    <div class="card race">
      <header>
        <ToggleButton class={running ? '' : 'primary'} isOff={waiting} onClick={toggle}>
          {running ? 'Stop' : 'Start'} the race
        </ToggleButton>
        <span class="note" role="status">
          {race && !race.error.value ? statusOf(race) : invitationFor(openFile)}
          {waiting && ' A race can start once the file is no longer being read, so that the times are fair.'}
        </span>
        <span class={running ? 'pulse beating' : 'pulse'} />
      </header>
      {race?.error.value && <FaultNotice title="There is nothing to race on" error={race.error.value} />}
      <Results laps={race?.laps.value ?? []} />
    </div>
  );
}

function invitationFor(openFile: OpenFile | null): string {
  return `On ${openFile ? titleOf(openFile.input) : 'a sample, or on a file that you open above'}.`;
}

function statusOf({ input, raceInput: { value: copy }, laps, running, stopped }: Race): string {
  const title = titleOf(input);
  if (stopped.value) return `Stopped on ${title}.`;
  if (!copy) return `Copying ${title}…`;
  if (running) return `Running ${CONTESTANTS[laps.value.length].name}…`;
  const start = `the first ${countOf(copy.elements, 'element')} of ${title}`;
  const parts = { size: start, fault: `${start}, which come before a fault` };
  const caution = copy.file.size < SMALLEST_TIMED ? ' On so little, the times are mostly start-up and noise.' : '';
  return `Finished on ${copy.cutBy ? parts[copy.cutBy] : `all of ${title} (${formatBytes(sizeOf(input))})`}.${caution}`;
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
