/** Writes a run's results into the manual, the chart and the README, with the machine and the versions that gave them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/harness/site.ts';
import { STREAMING_PEERS, TREE_PEERS } from '../jobs.ts';
import { geometricMean, overFastestPeer, type Results, racesOf } from '../results.ts';
import { chart } from './chart.ts';
import { report } from './tables.ts';

const BETWEEN_MARKERS: RegExp = /(?<=<!-- results:start -->)[\s\S]*(?=<!-- results:end -->)/;

export function publish(results: Results): void {
  const peers = [...STREAMING_PEERS, ...TREE_PEERS].filter((peer) => peer !== 'DOMParser');
  const setting = [
    `Measured by \`npm run bench -- --runs ${results.runs} --write\` on ${type()} with ${cpus().length} cores (${cpus()[0].model.trim()}),`,
    `in ${results.browsers.join(' and ')}.`,
    `Peers: ${peers.map((peer) => `${peer} ${versionOf(peer)}`).join(', ')}.`,
    ...(results.natives?.length ? [`Native: ${results.natives.join(', ')}.`] : []),
  ].join('\n');
  writeFileSync(join(projectRoot, 'docs/speed.svg'), chart(results));
  fillIn('docs/performance.md', `\n\n${setting}\n\n${report(results)}\n\n`);
  fillIn('README.md', headline(results));
}

/** The README's sentence, indented to go on in an item of a list. */
export function headline(results: Results): string {
  const races = racesOf(results, 'main');
  const mean = (job: string): string => geometricMean(races.map((race) => overFastestPeer(race, job))).toFixed(1);
  return [
    'On the first parse of a new tab in Chromium, with 100 MB and every field,',
    `events come ${mean('events')} times, rows ${mean('rows')} times and CSV ${mean('csv')} times as fast as the events of the fastest other parser,`,
    `on average over ${races.length} kinds of file, with ${cpus().length} cores.`,
  ].join('\n  ');
}

function fillIn(file: string, text: string): void {
  const path = join(projectRoot, file);
  const page = readFileSync(path, 'utf8');
  if (!BETWEEN_MARKERS.test(page)) throw new Error(`${file} lacks its results:start and results:end comments.`);
  writeFileSync(
    path,
    page.replace(BETWEEN_MARKERS, () => text),
  );
}

function versionOf(name: string): string {
  return JSON.parse(readFileSync(join(projectRoot, 'node_modules', name, 'package.json'), 'utf8')).version;
}
