/**
 * `npm run test:browsers [firefox] [webkit]`: runs the cases, the reports and the corpus in the browsers that `npm test` does not.
 * No driver is needed: the page runs every suite and posts the results back.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import type { Suite, SuiteResult } from '../../../e2e/parsing/data-page.ts';
import { suites as allSuites, serveSuites, titleOf } from '../../../e2e/parsing/data-suites.ts';
import { dataRows } from '../../../src/testing/test-data.ts';
import { servePackage, servePage } from '../../harness/package-page.ts';
import { startSite } from '../../harness/site.ts';
import { BROWSERS, type InstalledBrowser } from './browsers.ts';

const TIME_LIMIT_MINUTES = 10;

const names: string[] = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BROWSERS);
const suites: Suite[] = allSuites.filter(({ set }) => dataRows(set).length > 0);
let passed = 0;
let failed = 0;

// Going through `exit` lets a browser that is still open be ended.
process.on('SIGINT', () => process.exit(130));

for (const name of names) {
  try {
    const browser = find(name);
    console.log(`\n${browser.version}`);
    printResults(await runSuitesIn(browser));
  } catch (error) {
    console.error(`\n${name}: ${(error as Error).message}`);
    failed++;
  }
}
console.log();
if (suites.length < allSuites.length)
  console.log(`Suites skipped in each browser: ${allSuites.length - suites.length}.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;

function find(name: string): InstalledBrowser {
  if (!Object.hasOwn(BROWSERS, name)) throw new Error(`Expected one of: ${Object.keys(BROWSERS).join(', ')}.`);
  const browser = BROWSERS[name].find();
  if (browser === null) throw new Error(`Not found. Run "sudo apt-get install ${BROWSERS[name].debianPackages}".`);
  return browser;
}

async function runSuitesIn(browser: InstalledBrowser): Promise<SuiteResult[]> {
  const site = await startSite();
  servePackage(site);
  site.text(
    '/run.js',
    `import { postResults } from '${await serveSuites(site)}'; postResults(${JSON.stringify(suites)}, '/results');`,
  );
  const results = new Promise<unknown>((resolve) => {
    site.handle('/results', async (request, response) => {
      resolve(await json(request));
      response.end();
    });
  });
  try {
    return (await whileOpen(browser, servePage(site, '/run.html', ['/load.js', '/run.js']), results)) as SuiteResult[];
  } finally {
    await site.close();
  }
}

/** Keeps the URL open until the promise settles. */
async function whileOpen<Result>(browser: InstalledBrowser, url: string, result: Promise<Result>): Promise<Result> {
  const home = mkdtempSync(join(tmpdir(), 'xmlfold-browser-'));
  const [program, ...parameters] = browser.command(url, home);
  // In a process group of its own, so that its helpers and its virtual screen end with it.
  const child = spawn(program, parameters, {
    detached: true,
    stdio: 'ignore',
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home },
  });
  const end = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
  };
  const timer = setTimeout(end, TIME_LIMIT_MINUTES * 60_000);
  const exit = once(child, 'exit');
  process.on('exit', end);
  try {
    const early = exit.then(() =>
      Promise.reject(new Error(`The browser crashed, or gave no results in ${TIME_LIMIT_MINUTES} minutes.`)),
    );
    return await Promise.race([result, early]);
  } finally {
    clearTimeout(timer);
    end();
    await exit;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

function printResults(results: SuiteResult[]): void {
  for (const [index, result] of results.entries()) {
    passed += result.passed;
    failed += result.failures.length;
    console.log(`  ${titleOf(suites[index])}: ${result.passed} of ${result.passed + result.failures.length}`);
    for (const { row, expected, actual } of result.failures) {
      console.log(`    ${row}\n      expected ${JSON.stringify(expected)}\n      found    ${JSON.stringify(actual)}`);
    }
  }
}
