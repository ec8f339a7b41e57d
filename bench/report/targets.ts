/** Holds the results against the project's targets for speed. */
import { OTHER_FORMS } from '../jobs.ts';
import {
  geometricMean,
  overFastestPeer,
  type Race,
  type Results,
  racesOf,
  shareOfReading,
  speed,
  timeOverEvents,
} from '../results.ts';
import { change, milliseconds, percent, table, times } from './format.ts';

type Format = (value: number) => string;

export function targetsTable(results: Results): string {
  const plain = racesOf(results, 'plain');
  const trees = racesOf(results, 'tree');
  const mean = (figure: (race: Race, contender: string) => number, contender: string): number =>
    geometricMean(plain.map((race) => figure(race, contender)));
  const worstEvents = (races: Race[]): number => Math.min(...races.map((race) => overFastestPeer(race, 'events')));
  const worstTree = (peer: string): number => Math.min(...trees.map((race) => speed(race, 'tree') / speed(race, peer)));
  const tasks = Object.values(results.longestTasks);
  const [smaller, larger] = results.scale ?? [];
  const growth = (key: 'speed' | 'peakMegabytes'): number => (smaller && larger ? larger[key] / smaller[key] : NaN);

  const rows = [
    atLeast('Events over the fastest peer, mean', 4, mean(overFastestPeer, 'events'), times),
    atLeast('Events over the fastest peer, worst shape', 1.5, worstEvents(plain), times),
    atLeast("Records over the fastest peer's events, mean", 5, mean(overFastestPeer, 'records'), times),
    atLeast('`outline()` as a share of only reading, mean', 0.6, mean(shareOfReading, 'outline'), percent),
    atLeast('Portable scanner over the fastest peer, mean', 1, mean(overFastestPeer, 'portable'), times),
    atMost('Time with `namespaces`, mean', 1.25, mean(timeOverEvents, 'namespaces'), change),
    atMost('Time with `positions`, mean', 1.25, mean(timeOverEvents, 'positions'), change),
    ...OTHER_FORMS.map((form) =>
      atLeast(`Events from ${form} over the fastest peer, worst shape`, 1, worstEvents(racesOf(results, form)), times),
    ),
    atLeast('`tree()` over `DOMParser`, worst shape', 1, worstTree('DOMParser'), times),
    atLeast('`tree()` over fast-xml-parser, worst shape', 1, worstTree('fast-xml-parser'), times),
    atMost(
      'Longest task on the main thread, first parse',
      16,
      Math.max(...tasks.map(([first]) => first)),
      milliseconds,
    ),
    atMost(
      'Longest task on the main thread, later parses',
      16,
      Math.max(...tasks.flatMap((runs) => runs.slice(1))),
      milliseconds,
    ),
    atMost('First batch, cold worker', 50, results.latency?.coldFirstBatch ?? NaN, milliseconds),
    ['For comparison, starting an empty worker', '', milliseconds(results.latency?.emptyWorker ?? NaN), ''],
    atMost('A 1 KB document, warm worker', 1, results.latency?.warmSmallDocument ?? NaN, milliseconds),
    atLeast('Speed on ten times the input', 0.9, growth('speed'), change),
    atMost('Memory on ten times the input', 1.1, growth('peakMegabytes'), change),
  ];
  return table(
    ['Figure', 'Target', 'Measured', 'Met'],
    rows.filter(([, , measured]) => measured !== ''),
  );
}

function atLeast(title: string, target: number, value: number, format: Format): string[] {
  return [title, `≥ ${format(target)}`, format(value), value >= target ? 'yes' : 'no'];
}

function atMost(title: string, target: number, value: number, format: Format): string[] {
  return [title, `≤ ${format(target)}`, format(value), value <= target ? 'yes' : 'no'];
}
