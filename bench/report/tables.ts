/** Lays out the results as sections of Markdown, the same for the terminal and for the manual. */
import { OTHER_FORMS, STREAMING_PEERS, TREE_PEERS } from '../jobs.ts';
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
import { change, milliseconds, percent, table, times, whole } from './format.ts';
import { targetsTable } from './targets.ts';

type Column = { title: string; figure: (race: Race) => number; format: (value: number) => string };

export function report(results: Results): string {
  const plain = racesOf(results, 'plain');
  const sections = {
    'Events, in MB/s': raceTable(plain, [
      speedOf('events', 'xmlfold'),
      ...STREAMING_PEERS.map((peer) => speedOf(peer)),
      ratioOf('events'),
      speedOf('xmlwf', 'xmlwf (native)'),
      speedOf('reading', 'Only reading'),
    ]),
    'Records and outline, in MB/s': raceTable(plain, [
      speedOf('records', '`records()`'),
      ratioOf('records'),
      speedOf('outline', '`outline()`'),
      columnOf('Of only reading', shareOfReading, 'outline', percent),
    ]),
    'The portable scanner in MB/s, and the time that options add': raceTable(plain, [
      speedOf('portable', 'Portable'),
      ratioOf('portable'),
      columnOf('`namespaces`', timeOverEvents, 'namespaces', change),
      columnOf('`positions`', timeOverEvents, 'positions', change),
    ]),
    'Events from other forms of a file, in MB/s': raceTable(racesOf(results, ...OTHER_FORMS), [
      speedOf('events', 'xmlfold'),
      ...STREAMING_PEERS.map((peer) => speedOf(peer)),
      ratioOf('events'),
    ]),
    'Trees, in MB/s': raceTable(racesOf(results, 'tree'), [
      speedOf('tree', '`tree()`'),
      ...TREE_PEERS.map((peer) => speedOf(peer)),
      ratioOf('tree'),
    ]),
    'Longest task on the main thread': table(
      ['Shape', 'First parse in a tab', 'Later parses'],
      Object.entries(results.longestTasks).map(([shape, [first, ...later]]) => [
        shape,
        milliseconds(first),
        milliseconds(Math.max(...later)),
      ]),
    ),
    'Ten times the input': table(
      ['MB', 'MB/s', "Peak MB of the tab's process"],
      (results.scale ?? []).map((point) => [point.megabytes, point.speed, point.peakMegabytes].map(whole)),
      0,
    ),
    Targets: targetsTable(results),
  };
  return Object.entries(sections)
    .filter(([, body]) => body !== '')
    .map(([title, body]) => `### ${title}\n\n${body}`)
    .join('\n\n');
}

/** Empty if none of its figures was measured. */
function raceTable(races: Race[], columns: Column[]): string {
  const rows = races.map((race) => [
    OTHER_FORMS.some((form) => form === race.heat) ? `${race.shape}, ${race.heat}` : race.shape,
    whole(race.megabytes),
    ...columns.map(({ figure, format }) => format(figure(race))),
  ]);
  if (rows.every((row) => row.slice(2).join('') === '')) return '';
  if (races.length > 1) {
    rows.push(['Geometric mean', '', ...columns.map(({ figure, format }) => format(geometricMean(races.map(figure))))]);
  }
  return table(['Shape', 'MB', ...columns.map(({ title }) => title)], rows);
}

function speedOf(contender: string, title: string = contender): Column {
  return columnOf(title, speed, contender, whole);
}

function ratioOf(contender: string): Column {
  return columnOf('Over fastest peer', overFastestPeer, contender, times);
}

function columnOf(title: string, figure: typeof speed, contender: string, format: Column['format']): Column {
  return { title, figure: (race: Race): number => figure(race, contender), format };
}
