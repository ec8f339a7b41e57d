/** Plots the speed of reading against the place in the file. */
import type { JSX } from 'preact';
import { formatSpeed } from '../common/format.ts';
import type { Measurement } from './meter.ts';

const WIDTH: number = 1000;
const HEIGHT: number = 100;
/** Leaves room above the peak for the line's width. */
const PEAK_HEIGHT: number = 92;

export function ThroughputPlot({ measurement: { samples, totalBytes } }: { measurement: Measurement }): JSX.Element {
  const peak = Math.max(1, ...samples.map(({ bytesPerSecond }) => bytesPerSecond));
  const points = samples.map(({ bytesRead, bytesPerSecond }) => [
    Math.round((bytesRead / totalBytes) * WIDTH),
    Math.round(HEIGHT - (bytesPerSecond / peak) * PEAK_HEIGHT),
  ]);
  const line = points.length > 0 ? `M0,${points[0][1]}L${points.join('L')}` : '';
  return (
    <figure class="plot">
      <figcaption>
        <span>Throughput</span>
        {line && <span>peak {formatSpeed(peak)}</span>}
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" role="img" aria-label="Speed along the file">
        <path class="area" d={line && `${line}V${HEIGHT}H0Z`} />
        <path class="line" d={line} />
      </svg>
    </figure>
  );
}
