/** Measures one reading of a file: how far it is, how fast it goes, and how smoothly the page draws meanwhile. */
import { type Signal, signal } from '@preact/signals';

export type SpeedSample = { bytesRead: number; bytesPerSecond: number };

export type Measurement = {
  bytesRead: number;
  totalBytes: number;
  elapsed: number;
  /** Since the start. */
  bytesPerSecond: number;
  /** `null` until there is a speed to go by. */
  timeLeft: number | null;
  /** Lately, while reading; over the whole reading, afterwards. `null` if that was too short to tell. */
  framesPerSecond: number | null;
  /** Each is the speed since the one before. */
  samples: readonly SpeedSample[];
};

type Mark = { time: number; bytesRead: number };

/** Below this, a speed would tell how long a worker takes to answer, and not how fast it reads. */
export const SMALLEST_TIMED: number = 1_000_000;

const MOST_MARKS: number = 160;
const RECENT_FRAMES: number = 30;
const FEWEST_FRAMES: number = 4;
/** In milliseconds. Each new figure is a frame to draw, which on two cores is taken from the reading. */
const CALM_INTERVAL: number = 250;

export class Meter {
  readonly measurement: Signal<Measurement>;
  private readonly totalBytes: number;
  private start: number = performance.now();
  private marks: Mark[] = [{ time: this.start, bytesRead: 0 }];
  private markInterval: number = 50;
  private bytesRead: number = 0;
  private frameCount: number = 0;
  private recentFrames: number[] = [];
  private frameRequest: number = 0;
  private readonly isDetailed: boolean;

  /** @param isDetailed Whether to count frames and publish every advance, as the reading card needs. */
  constructor(totalBytes: number, isDetailed: boolean) {
    this.isDetailed = isDetailed;
    this.totalBytes = totalBytes;
    this.measurement = signal(this.measure(null));
    if (isDetailed) this.watchFrames();
  }

  /** The time that a pass has waited for its turn does not count. */
  begin(): void {
    this.start = this.marks[0].time = performance.now();
  }

  advance(bytesRead: number): void {
    this.bytesRead = bytesRead;
    const time = performance.now();
    if (time - this.marks[this.marks.length - 1].time >= this.markInterval) this.mark(time);
    if (!this.isDetailed && time - this.start - this.measurement.peek().elapsed < CALM_INTERVAL) return;
    const frames = this.recentFrames;
    this.measurement.value = this.measure(frameRate(frames.length - 1, frames[frames.length - 1] - frames[0]));
  }

  stop(): void {
    if (this.isDetailed) cancelAnimationFrame(this.frameRequest);
    const time = performance.now();
    if (this.bytesRead > this.marks[this.marks.length - 1].bytesRead) this.mark(time);
    this.measurement.value = this.measure(frameRate(this.frameCount, time - this.start));
  }

  private watchFrames(): void {
    this.frameRequest = requestAnimationFrame((time) => {
      this.frameCount++;
      this.recentFrames = [...this.recentFrames.slice(1 - RECENT_FRAMES), time];
      this.watchFrames();
    });
  }

  /** When the marks are many, every other one goes and they come half as often, so a long reading costs no more. */
  private mark(time: number): void {
    this.marks.push({ time, bytesRead: this.bytesRead });
    if (this.marks.length <= MOST_MARKS) return;
    this.marks = this.marks.filter((_, index) => index % 2 === 0);
    this.markInterval *= 2;
  }

  private measure(framesPerSecond: number | null): Measurement {
    const { bytesRead, totalBytes, marks } = this;
    const elapsed = performance.now() - this.start;
    return {
      bytesRead,
      totalBytes,
      elapsed,
      bytesPerSecond: perSecond(bytesRead, elapsed),
      timeLeft: bytesRead > 0 ? (elapsed * (totalBytes - bytesRead)) / bytesRead : null,
      framesPerSecond,
      samples: marks.slice(1).map((mark, before) => ({
        bytesRead: mark.bytesRead,
        bytesPerSecond: perSecond(mark.bytesRead - marks[before].bytesRead, mark.time - marks[before].time),
      })),
    };
  }
}

function frameRate(frames: number, milliseconds: number): number | null {
  return frames < FEWEST_FRAMES ? null : perSecond(frames, milliseconds);
}

/** Browsers coarsen their clocks, so no time at all may seem to have passed. */
function perSecond(amount: number, milliseconds: number): number {
  return (amount * 1000) / Math.max(milliseconds, 1);
}
