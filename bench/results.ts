/** What one run of the benchmark found, and the arithmetic on it. */
import { STREAMING_PEERS, TREE_PEERS } from './jobs.ts';
import type { Form } from './page/contender.ts';
import type { Seeking } from './page/seeking.ts';
import type { Trial } from './trials.ts';

export type Race = {
  heat: string;
  shape: string;
  form?: Form;
  /** Of the XML as UTF-8. */
  megabytes: number;
  /** The same for the contenders that read a file of their own. */
  ownMegabytes?: Record<string, number | undefined>;
  /** In a row. */
  fields: number;
  /** Each contender's runs, in milliseconds. */
  times: Record<string, number[] | undefined>;
  trials: Trial[];
};

export type ScalePoint = { megabytes: number; speed: number; peakMegabytes: number };

export type SeekingPoint = Seeking & { shape: string; megabytes: number };

/** In milliseconds. All but `clock` are processor time, and `browser` is that of the process that reads the file. */
export type SharedRun = { clock: number; busiestWorker: number; browser: number; allThreads: number };

export type SharingPoint = { name: string; megabytes: number; byWorkers: Record<number, SharedRun[] | undefined> };

/** What was not measured is missing, and is NaN in every sum made of it. */
export type Results = {
  /** The browsers' versions. */
  browsers: string[];
  /** The native parsers that were found, with their versions. */
  natives?: string[];
  runs: number;
  races: Race[];
  /** By shape, in milliseconds for each run. The first run starts the worker. */
  longestTasks: Record<string, number[]>;
  scale: ScalePoint[];
  seeking?: SeekingPoint[];
  sharing?: SharingPoint[];
};

export function racesOf({ races }: Results, ...heats: string[]): Race[] {
  return races.filter((race) => heats.includes(race.heat));
}

export function time(race: Race, contender: string): number {
  return median(race.times[contender] ?? []);
}

/** In MB/s. */
export function speed(race: Race, contender: string): number {
  return (race.ownMegabytes?.[contender] ?? race.megabytes) / (time(race, contender) / 1000);
}

/** Half the gap between the slowest and the fastest run, as a share of the median. */
export function spread(race: Race, contender: string): number {
  const times = race.times[contender] ?? [];
  return times.length < 2 ? NaN : (Math.max(...times) - Math.min(...times)) / 2 / median(times);
}

/** Empty if no peer ran. */
export function fastestPeer(race: Race): string {
  const peers = [...STREAMING_PEERS, ...TREE_PEERS].filter((peer) => race.times[peer]);
  return peers.sort((first, second) => time(race, first) - time(race, second))[0] ?? '';
}

export function overFastestPeer(race: Race, contender: string): number {
  return speed(race, contender) / speed(race, fastestPeer(race));
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
