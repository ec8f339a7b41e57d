/** Runs the contestants one after another, timing each and watching how long it keeps the page from answering. */
import { type Signal, signal } from '@preact/signals';
import type { Input } from '../reading/input.ts';
import { CONTESTANTS, type Contestant } from './contestants.ts';
import { ADDED_ELEMENTS, prepareRaceInput, type RaceInput } from './race-input.ts';

export type Lap = { time: number; longestFreeze: number; elements: number } | { failure: string };

/** Lets the page draw the last result, and collect some of the last contestant's garbage, off the clock. */
const REST: number = 300;
/** The shortest interval that browsers keep to. */
const HEARTBEAT: number = 4;

export class Race {
  readonly input: Input;
  readonly raceInput: Signal<RaceInput | null> = signal<RaceInput | null>(null);
  /** In the order of `CONTESTANTS`. */
  readonly laps: Signal<readonly Lap[]> = signal<readonly Lap[]>([]);
  /** Why there was nothing to race on. */
  readonly error: Signal<Error | null> = signal<Error | null>(null);
  readonly stopped: Signal<boolean> = signal(false);
  private readonly abort: AbortController = new AbortController();

  constructor(input: Input) {
    this.input = input;
    this.run(this.abort.signal).catch((error: Error) => {
      if (!this.stopped.value) this.error.value = error;
    });
  }

  get running(): boolean {
    return !this.stopped.value && this.error.value === null && this.laps.value.length < CONTESTANTS.length;
  }

  /** The laps that were finished stay. */
  stop(): void {
    this.stopped.value = this.running || this.stopped.value;
    this.abort.abort();
  }

  private async run(stop: AbortSignal): Promise<void> {
    const raceInput = await prepareRaceInput(this.input, stop);
    this.raceInput.value = raceInput;
    for (const contestant of CONTESTANTS) {
      await new Promise((resolve) => setTimeout(resolve, REST));
      const lap = await runLap(contestant, raceInput.file, stop);
      stop.throwIfAborted();
      this.laps.value = [...this.laps.value, lap];
    }
  }
}

/** A freeze is a gap between the beats of a timer, which every browser can measure. */
async function runLap({ countElements }: Contestant, file: Blob, stop: AbortSignal): Promise<Lap> {
  const start = performance.now();
  let lastBeat = start;
  let longestFreeze = 0;
  const beat = (): void => {
    const now = performance.now();
    longestFreeze = Math.max(longestFreeze, now - lastBeat);
    lastBeat = now;
  };
  const heart = setInterval(beat, HEARTBEAT);
  try {
    const elements = (await countElements(file, stop)) - ADDED_ELEMENTS;
    beat();
    return { time: lastBeat - start, longestFreeze, elements };
  } catch (error) {
    return { failure: (error as Error).message };
  } finally {
    clearInterval(heart);
  }
}
