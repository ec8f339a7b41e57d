/** `npm run bench`: builds the package, measures it beside its peers in Chromium, and prints the tables. */
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { ensureChromium, launchOptions } from '../scripts/harness/chromium.ts';
import { findProgram } from '../scripts/harness/find-program.ts';
import { projectRoot, startSite } from '../scripts/harness/site.ts';
import { benchFolder } from './inputs/cache.ts';
import { megabytesOf, type Shape } from './inputs/shape.ts';
import { HEATS, type Heat, STREAMING_PEERS } from './jobs.ts';
import { type Lab, openLab } from './lab.ts';
import { type Options, readOptions } from './options.ts';
import { profile } from './profile.ts';
import { race } from './race.ts';
import { whole } from './report/format.ts';
import { publish } from './report/publish.ts';
import { report } from './report/tables.ts';
import { latency, longestTasks } from './responsiveness.ts';
import { type Race, type Results, speed } from './results.ts';
import { scale } from './scale.ts';

await main(readOptions());

async function main(options: Options): Promise<void> {
  ensureChromium();
  mkdirSync(benchFolder, { recursive: true });
  const build = options.build ?? buildPackage(options.profile);
  const browser = await chromium.launch(launchOptions(['--js-flags=--expose-gc']));
  const site = await startSite();
  try {
    const lab = await openLab(browser, site, build);
    if (options.profile) return await profileJobs(lab, options);
    const results = await measure(lab, options);
    console.log(`\n${report(results)}`);
    if (options.write) publish(results, browser.version(), options.runs);
  } finally {
    await browser.close();
    await site.close();
  }
}

/** Into a folder of its own, so that a build for profiling never takes the place of the real one. */
function buildPackage(readable: boolean): string {
  const folder = mkdtempSync(join(benchFolder, 'build-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const env = { ...process.env, XMLFOLD_OUT_DIR: folder, XMLFOLD_MINIFY: String(!readable) };
  execSync('npm run --silent build -- --logLevel warn', { cwd: projectRoot, env, stdio: 'inherit' });
  return folder;
}

async function measure(lab: Lab, options: Options): Promise<Results> {
  const { jobs, shapes, runs } = options;
  const results: Results = { races: [], longestTasks: {} };
  const peers = options.peers.filter((peer) => peer !== 'xmlwf' || findProgram([peer]) !== null);
  for (const heat of HEATS) {
    const own = new Set(jobs.flatMap((job) => heat.jobs[job] ?? []));
    if (own.size === 0) continue;
    const contenders = [...own, ...heat.peers.filter((peer) => peers.includes(peer))];
    for (const shape of shapesFor(heat, options)) {
      const result = await race(lab, heat, shape, contenders, runs);
      console.error(progressLine(result));
      results.races.push(result);
    }
  }
  if (jobs.includes('tasks')) {
    for (const shape of shapes) results.longestTasks[shape.name] = await longestTasks(lab, shape, runs);
  }
  if (jobs.includes('latency')) results.latency = await latency(lab, shapes[0]);
  // A file of the user's own comes in only one size.
  if (jobs.includes('scale') && shapes[0].query !== null) results.scale = await scale(lab, shapes[0], runs);
  return results;
}

async function profileJobs(lab: Lab, { jobs, shapes, runs }: Options): Promise<void> {
  for (const job of jobs) {
    const heat = HEATS.find((candidate) => job in candidate.jobs);
    if (!heat) throw new Error(`The job "${job}" cannot be profiled. It runs the same code as "events".`);
    for (const shape of shapes) await profile(lab, heat, job, shape, runs);
  }
}

function shapesFor({ usualShapes, megabytes }: Heat, { shapes, shapesWereNamed }: Options): Shape[] {
  return shapes
    .filter((shape) => shapesWereNamed || (usualShapes?.includes(shape.name) ?? true))
    .filter((shape) => shape.query !== null || megabytesOf(shape.file()) <= (megabytes ?? Infinity));
}

function progressLine(race: Race): string {
  const figures = Object.entries(race.feedings).map(([name, feeding]) => {
    const way = typeof feeding === 'number' ? `${feeding} KiB` : feeding;
    return `${name} ${whole(speed(race, name))}${[...STREAMING_PEERS, 'reading'].includes(name) ? ` (${way})` : ''}`;
  });
  return `${race.shape}, ${race.heat}: ${figures.join(', ')}`;
}
