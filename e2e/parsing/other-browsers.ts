/** `npm run test:browsers`: runs the tables of test data, and a short tour of the demo, in the browsers that Playwright cannot drive. */
import { json } from 'node:stream/consumers';
import { BROWSERS, type InstalledBrowser, whileOpen } from '../../scripts/harness/other-browsers.ts';
import { servePackage, servePage } from '../../scripts/harness/package-page.ts';
import { type Site, startSite } from '../../scripts/harness/site.ts';
import { dataRows } from '../../src/testing/test-data.ts';
import { checkTour, serveTour } from '../demo/tour.ts';
import type { Suite, SuiteResult } from './data-page.ts';
import { suites as allSuites, serveSuites, titleOf } from './data-suites.ts';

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
    printResults(await runIn(browser, serveTables));
    await checkTour(await runIn(browser, serveTour));
    console.log('  The demo opens, filters and exports a file');
    passed++;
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

async function serveTables(site: Site, address: string): Promise<string> {
  servePackage(site);
  site.text(
    '/run.js',
    `import { postResults } from '${await serveSuites(site)}'; postResults(${JSON.stringify(suites)}, '${address}');`,
  );
  return servePage(site, '/run.html', ['/load.js', '/run.js']);
}

/** Opens the page that `serve` gives, and returns what that posts to the address. */
async function runIn<Result>(
  browser: InstalledBrowser,
  serve: (site: Site, address: string) => Promise<string>,
): Promise<Result> {
  const site = await startSite();
  const results = new Promise<unknown>((resolve) => {
    site.handle('/results', async (request, response) => {
      resolve(await json(request));
      response.end();
    });
  });
  try {
    return (await whileOpen(browser, await serve(site, '/results'), results)) as Result;
  } finally {
    await site.close();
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
