/** The figures of a reading. Speed and counts are the outline's, and the times are of the tables, which take longer. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatBytes, formatCount, formatDuration, formatSpeed } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { SMALLEST_TIMED } from './meter.ts';
import { detectScanner, type Scanner } from './scanner.ts';
import { ThroughputPlot } from './throughput-plot.tsx';

export function Figures({ openFile }: { openFile: OpenFile }): JSX.Element {
  const { pass, suggesting, structure, events } = openFile;
  const measurement = pass.meter.measurement.value;
  const { bytesRead, totalBytes, bytesPerSecond, framesPerSecond } = measurement;
  const ofTables = suggesting.meter.measurement.value;
  const scanner = useScanner();
  const timed = totalBytes >= SMALLEST_TIMED;
  const frameRate = framesPerSecond === null ? null : `${formatCount(framesPerSecond)} fps`;
  const { elementCount, attributeCount, truncated } = structure.value;
  const more = pass.state.value !== 'done' || truncated ? '+' : '';
  const counted = events.counting.value?.state.value === 'done';
  return (
    <div class="figures detail">
      <dl>
        <Figure label="Scanned" value={formatBytes(bytesRead)} />
        {timed && <Figure label="Scan speed" value={formatSpeed(bytesPerSecond)} />}
        {suggesting.running ? (
          <Figure label="Time left" value={ofTables.timeLeft === null ? null : formatDuration(ofTables.timeLeft)} />
        ) : (
          <Figure label="Time taken" value={formatDuration(Math.max(measurement.elapsed, ofTables.elapsed))} />
        )}
        {timed && <Figure label="Frame rate" value={frameRate} />}
        <Figure label="Elements" value={formatCount(elementCount) + more} />
        <Figure label="Attributes" value={formatCount(attributeCount) + more} />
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
