/** The figures of a reading. Its progress is that of the suggested tables, which take longest, as they examine every value. */
import type { JSX } from 'preact';
import { formatBytes, formatCount, formatDuration, formatSpeed } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { SMALLEST_TIMED } from './meter.ts';
import { scanner } from './scanner.ts';
import { ThroughputPlot } from './throughput-plot.tsx';

export function Figures({ openFile }: { openFile: OpenFile }): JSX.Element {
  const { pass, suggesting, structure, events } = openFile;
  const { bytesRead, totalBytes, timeLeft, elapsed, framesPerSecond } = suggesting.meter.measurement.value;
  // The speed is that of a pass that only scans: the outline, or while that waits, the count of rows.
  const ofOutline = pass.meter.measurement.value;
  const ofCount = openFile.table.value?.rows.value.whole.value?.pass.meter.measurement.value;
  const measurement = ofOutline.bytesRead > 0 ? ofOutline : (ofCount ?? ofOutline);
  const timed = totalBytes >= SMALLEST_TIMED;
  const speed = measurement.bytesRead > 0 ? formatSpeed(measurement.bytesPerSecond) : null;
  const frameRate = framesPerSecond === null ? null : `${formatCount(framesPerSecond)} fps`;
  const { elementCount, attributeCount, truncated } = structure.value;
  const more = pass.state.value !== 'done' || truncated ? '+' : '';
  const counted = events.counting.value?.state.value === 'done';
  return (
    <div class="figures detail">
      <dl>
        <Figure label="Read" value={formatBytes(bytesRead)} />
        {timed && <Figure label="Scan speed" value={speed} />}
        {suggesting.running ? (
          <Figure label="Time left" value={timeLeft === null ? null : formatDuration(timeLeft)} />
        ) : (
          <Figure label="Time taken" value={formatDuration(elapsed)} />
        )}
        {timed && <Figure label="Frame rate" value={frameRate} />}
        <Figure label="Elements" value={formatCount(elementCount) + more} />
        <Figure label="Attributes" value={formatCount(attributeCount) + more} />
        <Figure label="Scanner" value={scanner.value} />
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
