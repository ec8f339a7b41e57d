/** `npm run bench`: builds the package, measures it beside its peers, and prints the tables. */
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { ensureChromium, launchOptions } from '../scripts/harness/chromium.ts';
import { BROWSERS } from '../scripts/harness/other-browsers.ts';
import { projectRoot, startSite } from '../scripts/harness/site.ts';
import { benchFolder } from './inputs/cache.ts';
import { canSaveAs } from './inputs/forms.ts';
import { megabytesOf } from './inputs/shape.ts';
import { FEW_SHAPES, FIREFOX_HEAT, HEATS, type Heat } from './jobs.ts';
import { type Lab, openLab } from './lab/lab.ts';
import { findNatives } from './lab/natives.ts';
import { profile } from './lab/profile.ts';
import { longestTasks } from './lab/responsiveness.ts';
import { chromiumRunner, type Runner, withFirefox } from './lab/runners.ts';
import { scale } from './lab/scale.ts';
import { seeking } from './lab/seeking.ts';
import { sharing } from './lab/sharing.ts';
import { type Options, readOptions } from './options.ts';
import { race } from './race.ts';
import { publish } from './report/publish.ts';
import { report } from './report/tables.ts';
import { type Results, speed } from './results.ts';

/** A short run is noisier and costs little, so there are more of them. */
const SHORT_RUNS = { upToMegabytes: 1, factor: 2 };

await main(readOptions());

async function main(options: Options): Promise<void> {
  const results: Results = options.results ? JSON.parse(readFileSync(options.results, 'utf8')) : await measure(options);
  console.log(`\n${report(results)}`);
  if (options.write) publish(results);
}

async function measure(options: Options): Promise<Results> {
  ensureChromium();
  mkdirSync(benchFolder, { recursive: true });
  const build = options.build ?? buildPackage(options.profile);
  const browser = await chromium.launch(launchOptions());
  const site = await startSite();
  const browsers = [`Chromium ${browser.version()}`];
  const results: Results = { browsers, runs: options.runs, races: [], longestTasks: {}, scale: [] };
  try {
    const lab = await openLab(browser, site, build);
    await (options.profile ? profileJobs(lab, options) : runParts(lab, options, results));
    return results;
  } finally {
    if (options.write) {
      const file = join(benchFolder, 'results.json');
      writeFileSync(file, JSON.stringify(results));
      console.error(`The figures are saved in ${file}, for --results.`);
    }
    await browser.close();
    await site.close();
  }
}

/** Into a folder of its own, so that a build for profiling never takes the place of the real one. */
function buildPackage(readable: boolean): string {
  const folder = mkdtempSync(join(benchFolder, 'build-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const env = { ...process.env, XMLFOLD_OUT_DIR: folder, XMLFOLD_MINIFY: String(!readable) };
  execSync('npm run --silent build -- --logLevel error', { cwd: projectRoot, env, stdio: 'inherit' });
  return folder;
}

async function runParts(lab: Lab, options: Options, results: Results): Promise<void> {
  const { parts, megabytes, runs } = options;
  const natives = parts.includes('main') ? findNatives(options.peers) : [];
  results.natives = natives.map(({ name, version }) => `${name} ${version}`);

  async function runHeat(usual: Heat, run: Runner): Promise<void> {
    if (!canSaveAs(usual.form)) return console.error(`No program makes ${usual.form} here, so it is left out.`);
    const contenders = options.jobs ?? usual.contenders;
    const heat = { ...usual, contenders, peers: usual.peers.filter((peer) => options.peers.includes(peer)) };
    const size = heat.megabytes ?? megabytes;
    for (const shape of options.shapesFor(heat.usualShapes)) {
      // A file of the user's own comes in only one size.
      if (shape.record === null && megabytesOf(shape.file(size)) > (heat.megabytes ?? Infinity)) continue;
      const result = await race(
        lab,
        run,
        heat,
        shape,
        size,
        size <= SHORT_RUNS.upToMegabytes ? runs * SHORT_RUNS.factor : runs,
        natives.filter(({ name }) => heat.peers.includes(name)),
      );
      const figures = Object.keys(result.times).map((name) => `${name} ${speed(result, name).toPrecision(3)}`);
      console.error(`${process.uptime().toFixed(0)} s: ${shape.name}, ${heat.name}, in MB/s: ${figures.join(', ')}`);
      results.races.push(result);
    }
  }

  for (const heat of HEATS) if (parts.includes(heat.name)) await runHeat(heat, chromiumRunner(lab, options));
  for (const shape of parts.includes('tasks') ? options.shapesFor(FEW_SHAPES) : []) {
    results.longestTasks[shape.name] = await longestTasks(lab, shape.file(megabytes), runs);
  }
  const [scaled] = options.shapesFor(['mercury']);
  if (parts.includes('scale') && scaled.record !== null) results.scale = await scale(lab, scaled, megabytes);
  for (const shape of parts.includes('seeking') ? options.shapesFor(['bank']) : []) {
    results.seeking = [...(results.seeking ?? []), ...(await seeking(lab, shape, 10 * megabytes))];
  }
  if (parts.includes('workers'))
    results.sharing = await sharing(lab, options.shapesFor(['bank', 'map', 'health']), 10 * megabytes, runs);
  const firefox = parts.includes('firefox') && BROWSERS.firefox.find();
  if (firefox === null) console.error('Firefox was not found, so it is left out.');
  if (!firefox) return;
  results.browsers.push(firefox.version);
  await withFirefox(lab, firefox, (run) => runHeat(FIREFOX_HEAT, run));
}

async function profileJobs(lab: Lab, options: Options): Promise<void> {
  for (const job of options.jobs ?? ['events']) {
    for (const shape of options.shapesFor(['map'])) await profile(lab, job, shape, options.megabytes, options.runs);
  }
}
