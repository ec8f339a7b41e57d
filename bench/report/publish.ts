/** Writes a run's results into the manual, with the machine and the versions that gave them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/harness/site.ts';
import { STREAMING_PEERS, TREE_PEERS } from '../jobs.ts';
import type { Results } from '../results.ts';
import { chart } from './chart.ts';
import { report } from './tables.ts';

const PAGE: string = join(projectRoot, 'docs/performance.md');
const CHART: string = join(projectRoot, 'docs/speed.svg');
const BETWEEN_MARKERS: RegExp = /(?<=<!-- results:start -->)[\s\S]*(?=<!-- results:end -->)/;

export function publish(results: Results, browserVersion: string, runs: number): void {
  const page = readFileSync(PAGE, 'utf8');
  if (!BETWEEN_MARKERS.test(page)) throw new Error(`${PAGE} lacks its results:start and results:end comments.`);
  const peers = [...STREAMING_PEERS, ...TREE_PEERS].filter((peer) => peer !== 'DOMParser');
  const setting = [
    `Measured by \`npm run bench -- --runs ${runs} --write\` in Chromium ${browserVersion}, on ${type()} with ${cpus().length} cores`,
    `(${cpus()[0].model.trim()}).`,
    `Peers: ${peers.map((peer) => `${peer} ${versionOf(peer)}`).join(', ')}.`,
  ].join('\n');
  writeFileSync(
    PAGE,
    page.replace(BETWEEN_MARKERS, () => `\n\n${setting}\n\n${report(results)}\n\n`),
  );
  writeFileSync(CHART, chart(results));
}

function versionOf(name: string): string {
  return JSON.parse(readFileSync(join(projectRoot, 'node_modules', name, 'package.json'), 'utf8')).version;
}
