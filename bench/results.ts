/** What one run of the benchmark found, and the arithmetic on it. */
import { STREAMING_PEERS, TREE_PEERS } from './jobs.ts';
import type { Feeding } from './page/contender.ts';

export type Race = {
  heat: string;
  shape: string;
  megabytes: number;
  /** Each contender's median, in MB of UTF-8 XML a second. */
  speeds: Record<string, number | undefined>;
  /** The way of feeding that was fastest for each peer. */
  feedings: Record<string, Feeding>;
};

export type ScalePoint = { megabytes: number; speed: number; peakMegabytes: number };

/** Times are in milliseconds. What was not measured is missing, and is NaN in every sum made of it. */
export type Results = {
  races: Race[];
  /** By shape, for each run. The first run starts the worker. */
  longestTasks: Record<string, number[]>;
  latency?: { coldFirstBatch: number; emptyWorker: number; warmSmallDocument: number };
  scale?: [ScalePoint, ScalePoint];
};

export function racesOf({ races }: Results, ...heats: string[]): Race[] {
  return heats.flatMap((heat) => races.filter((race) => race.heat === heat));
}

export function speed(race: Race, contender: string): number {
  return race.speeds[contender] ?? NaN;
}

export function overFastestPeer(race: Race, contender: string): number {
  const speeds = [...STREAMING_PEERS, ...TREE_PEERS].flatMap((peer) => race.speeds[peer] ?? []);
  return speeds.length === 0 ? NaN : speed(race, contender) / Math.max(...speeds);
}

export function shareOfReading(race: Race, contender: string): number {
  return speed(race, contender) / speed(race, 'reading');
}

/** 1.25 means that it takes a quarter longer than plain events. */
export function timeOverEvents(race: Race, contender: string): number {
  return speed(race, 'events') / speed(race, contender);
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
