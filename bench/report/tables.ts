/** Lays out the results as sections of Markdown, the same for the terminal and for the manual. */
import { copiesIn } from '../inputs/forms.ts';
import { JOBS, OTHER_FORMS, STREAMING_PEERS, TREE_PEERS } from '../jobs.ts';
import { NATIVE_PEERS } from '../lab/natives.ts';
import { CHANGES } from '../page/changes.ts';
import {
  fastestPeer,
  geometricMean,
  median,
  overFastestPeer,
  type Race,
  type Results,
  racesOf,
  type SharedRun,
  type SharingPoint,
  speed,
  spread,
  time,
} from '../results.ts';
import { milliseconds, share, size, table, times, whole, withSpread } from './format.ts';

/** `mean` gives the figure that goes into the last row. */
type Column = { title: string; cell: (race: Race) => string; mean?: (races: Race[]) => string };

export const TITLES: Record<string, string> = {
  events: 'Events',
  rows: 'Rows',
  csv: 'CSV',
  jsonl: 'JSON Lines',
  shapeless: 'No shape',
  keep: "`'keep'`",
  namespaces: '`namespaces`',
  positions: '`positions`',
  portable: 'Portable',
  'portable-csv': 'CSV on the portable scanner',
  full: 'Events from `xmlfold/full`',
  outline: '`outline()`',
  reading: 'Only reading',
  loop: '`for await`',
  stream: '`stream()`',
  tree: '`tree()`',
  suggest: '`suggestTables`',
  'first-table': 'First table',
  prepared: 'After `prepare()`',
  'empty-worker': 'An empty worker',
};

const SHAPE: Column = {
  title: 'Shape',
  cell: ({ shape }: Race): string => shape,
  mean: (): string => 'Geometric mean',
};
const SIZE: Column = { title: 'Size', cell: ({ megabytes }: Race): string => size(megabytes) };
const PEER: Column = { title: 'Fastest peer', cell: fastestPeer };
const SPEEDS: Column[] = JOBS.map((job) => speedOf(TITLES[job], () => job));
const RATIOS: Column[] = JOBS.map((job) => figureOf(TITLES[job], (race) => overFastestPeer(race, job), times));
const PEER_SPEED: Column = speedOf('Its events', fastestPeer);

export function report(results: Results): string {
  const main = racesOf(results, 'main');
  const firefox = racesOf(results, 'firefox');
  const form: Column = { title: 'File', cell: ({ shape, heat }: Race): string => `${shape}, ${heat}` };
  const fields: Column = { title: 'Fields', cell: (race: Race): string => (race.times.rows ? whole(race.fields) : '') };
  const sections = {
    "Times the speed of the fastest peer's events": main.some(fastestPeer)
      ? raceTable(main, [SHAPE], [fields, ...RATIOS])
      : '',
    'The same in MB/s': raceTable(main, [SHAPE, PEER], [PEER_SPEED, ...SPEEDS]),
    'Native parsers outside the browser': main.some((race) => NATIVE_PEERS.some((peer) => race.times[peer]))
      ? raceTable(main, [SHAPE], NATIVE_PEERS.flatMap(nativeColumns))
      : '',
    'One change to a plain CSV': racesOf(results, 'changes').map(changesTable).join('\n\n'),
    'Firefox, in MB/s': raceTable(firefox, [SHAPE], [speedOf('easysax', fastestPeer), ...SPEEDS]),
    'Small files': raceTable(
      racesOf(results, 'sizes'),
      [SIZE, PEER],
      [timeOf('Its events', fastestPeer), ...JOBS.map((job) => timeOf(TITLES[job], () => job))],
    ),
    'A first parse, in times the start of an empty worker': raceTable(
      racesOf(results, 'sizes').filter((race) => race.times['empty-worker']),
      [SIZE],
      ['events', 'rows'].map((job) =>
        figureOf(TITLES[job], (race) => time(race, job) / time(race, 'empty-worker'), times),
      ),
    ),
    'Options and the outline, in MB/s': raceTable(racesOf(results, 'options'), [SHAPE], SPEEDS),
    'Records with 1,400 distinct names, in MB/s': raceTable(racesOf(results, 'names'), [SHAPE], SPEEDS),
    'Ways to consume events, in MB/s': raceTable(racesOf(results, 'consumers'), [SHAPE], SPEEDS),
    'Other forms of a file, in MB/s': raceTable(
      racesOf(results, ...OTHER_FORMS),
      [form, PEER],
      [PEER_SPEED, ...SPEEDS],
    ),
    'Rarer formats and many documents, in MB/s of XML': raceTable(
      racesOf(results, 'archives'),
      [{ title: 'File', cell: archiveTitle }],
      SPEEDS,
    ),
    'Suggested tables': raceTable(
      racesOf(results, 'suggest'),
      [SHAPE],
      [
        speedOf('CSV, MB/s', () => 'csv'),
        speedOf('`suggestTables`, MB/s', () => 'suggest'),
        figureOf('Times as long', (race) => time(race, 'suggest') / time(race, 'csv'), times),
        timeOf('First table', () => 'first-table'),
      ],
    ),
    'Trees, in MB/s': raceTable(
      racesOf(results, 'tree'),
      [SHAPE],
      [...SPEEDS, ...TREE_PEERS.map((peer) => speedOf(peer, () => peer))],
    ),
    "The peers' trials, warm and on a sample, in MB/s": main.some(({ trials }) => trials.length > 0)
      ? raceTable(main, [SHAPE], STREAMING_PEERS.map(trialOf))
      : '',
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
      results.scale.map((point) => [point.megabytes, point.speed, point.peakMegabytes].map(whole)),
      0,
    ),
    'Going straight to a row': table(
      ['Shape', 'MB', 'Index', 'The middle row, without it', 'A row with it, median', 'Slowest'],
      (results.seeking ?? []).map(({ shape, megabytes, indexBytes, withoutIndex, withIndex }) => [
        shape,
        whole(megabytes),
        size(indexBytes / 1e6),
        ...[withoutIndex, median(withIndex), Math.max(...withIndex)].map(milliseconds),
      ]),
    ),
    'One CSV on several workers': table(
      [
        ...['Input', 'MB', 'MB/s on one', 'Two, by the clock', 'Four, by the clock'],
        ...['Four: the busiest worker', 'Four: all threads', 'Four: reading'],
      ],
      (results.sharing ?? []).map(sharingRow),
    ),
  };
  return Object.entries(sections)
    .filter(([, body]) => body !== '')
    .map(([title, body]) => `### ${title}\n\n${body}`)
    .join('\n\n');
}

/** Speeds and processor times are against one worker's. Reading is against that worker's own processor time. */
function sharingRow({ name, megabytes, byWorkers }: SharingPoint): string[] {
  const of = (workers: number, figure: keyof SharedRun): number =>
    median((byWorkers[workers] ?? []).map((run) => run[figure]));
  return [
    name,
    ...[megabytes, (1000 * megabytes) / of(1, 'clock')].map(whole),
    ...[2, 4].map((workers) => `${share(of(1, 'clock') / of(workers, 'clock'))}×`),
    share(of(4, 'busiestWorker') / of(1, 'busiestWorker')),
    share(of(4, 'allThreads') / of(1, 'allThreads')),
    share(of(4, 'browser') / of(1, 'busiestWorker')),
  ];
}

/** A column of which nothing was measured is left out. */
function raceTable(races: Race[], labels: Column[], figures: Column[]): string {
  const columns = [...labels, ...figures];
  const rows = races.map((race) => columns.map(({ cell }) => cell(race)));
  if (races.length > 1 && labels[0].mean) rows.push(columns.map(({ mean }) => mean?.(races) ?? ''));
  const titles = columns.map(({ title }) => title);
  return table(titles, rows, labels.length);
}

function changesTable(race: Race): string {
  const rows = Object.entries(CHANGES)
    .filter(([job]) => race.times[job])
    .map(([job, [title]]) => [
      title,
      withSpread(whole(speed(race, job)), spread(race, job)),
      share(speed(race, job) / speed(race, 'plain')),
      times(overFastestPeer(race, job)),
    ]);
  return table(['Change', 'MB/s', 'Share of the plain speed', "Times easysax's events"], rows);
}

function nativeColumns(peer: string): Column[] {
  const shareOf = (job: string): Column =>
    figureOf(`${TITLES[job]} ÷ ${peer}`, (race) => speed(race, job) / speed(race, peer), share);
  return [speedOf(`${peer}, MB/s`, () => peer), shareOf('events'), shareOf('csv')];
}

function archiveTitle({ shape, form, megabytes }: Race): string {
  return `${size(megabytes)} of ${shape}, ${form === 'zip of many' ? `a zip of ${whole(copiesIn(form))} documents` : form}`;
}

function figureOf(title: string, figure: (race: Race) => number, format: (value: number) => string): Column {
  return {
    title,
    cell: (race: Race): string => format(figure(race)),
    mean: (races: Race[]): string => format(geometricMean(races.map(figure))),
  };
}

function speedOf(title: string, contender: (race: Race) => string): Column {
  const { cell, mean } = figureOf(title, (race) => speed(race, contender(race)), whole);
  return { title, cell: (race: Race): string => withSpread(cell(race), spread(race, contender(race))), mean };
}

function timeOf(title: string, contender: (race: Race) => string): Column {
  const cell = (race: Race): string =>
    withSpread(milliseconds(time(race, contender(race))), spread(race, contender(race)));
  return { title, cell };
}

/** Trials come fastest first. */
function trialOf(name: string): Column {
  return figureOf(name, ({ trials }) => trials.find(({ peer }) => peer === name)?.speed ?? NaN, whole);
}
