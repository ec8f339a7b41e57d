/**
 * Checks in Chromium that the built package lasts: one 5 GB stream in flat memory, then 1,000 parses among aborts,
 * broken workers and forced garbage collection, and then the same for parses that are split among workers.
 * Usage: npm run soak [-- seed]
 */
import { chromium, type Page } from '@playwright/test';
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { serveModule, servePackage, servePage } from '../../scripts/harness/package-page.ts';
import { type Headers, startSite } from '../../scripts/harness/site.ts';

type Trials = typeof import('./soak-page.ts');

const MEGABYTE = 1_000_000;
const MEMORY_BUDGET: number = 64 * MEGABYTE;
const GROWTH_BUDGET: number = 1 * MEGABYTE;
// The browser measures a page and its workers together only if the page is isolated.
const ISOLATED: Headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const FLAGS: string[] = ['--js-flags=--expose-gc', '--enable-blink-features=ForceEagerMeasureMemory'];

await main(Number(process.argv[2] ?? 1));

async function main(seed: number): Promise<void> {
  const site = await startSite();
  const browser = await chromium.launch(launchOptions(FLAGS));
  try {
    servePackage(site);
    const module = await serveModule(site, 'e2e/soak/soak-page.ts');
    const page = await browser.newPage();
    page.on('pageerror', (error) => check(false, `Uncaught in the page: ${error}`));
    await page.goto(servePage(site, '/soak.html', ['/load.js'], ISOLATED));
    await checkLongStream(page, module);
    await checkManyParses(page, module, seed, false);
    await checkManyParses(page, module, seed, true);
    await checkSplitParses(page, module, seed);
    check(page.workers().length === 0, `Workers left: ${page.workers().length}`);
  } finally {
    await browser.close();
    await site.close();
  }
}

async function checkLongStream(page: Page, module: string): Promise<void> {
  const { found, expected, peakMemory, samples } = await page.evaluate(
    async (path) => ((await import(path)) as Trials).longStream(5e9),
    module,
  );
  const [foundText, expectedText] = [found, expected].map((fault) => JSON.stringify(fault));
  check(foundText === expectedText, `A 5 GB stream ends in ${foundText}; expected ${expectedText}`);
  check(samples > 0 && peakMemory < MEMORY_BUDGET, `Most memory in ${samples} samples: ${megabytes(peakMemory)}`);
}

async function checkManyParses(page: Page, module: string, seed: number, breakWorkers: boolean): Promise<void> {
  const report = await page.evaluate(
    async ({ path, seed, breakWorkers }) => ((await import(path)) as Trials).manyParses(1000, seed, breakWorkers),
    { path: module, seed, breakWorkers },
  );
  checkParses(`1,000 parses on ${breakWorkers ? 'workers that break' : 'one worker'}, seed ${seed}`, report);
}

async function checkSplitParses(page: Page, module: string, seed: number): Promise<void> {
  const report = await page.evaluate(async ({ path, seed }) => ((await import(path)) as Trials).splitParses(50, seed), {
    path: module,
    seed,
  });
  checkParses(`50 parses split among workers that break, seed ${seed}`, report);
}

function checkParses(trial: string, { outcomes, faults, memory }: Awaited<ReturnType<Trials['manyParses']>>): void {
  check(faults.length === 0, `${trial}: ${JSON.stringify(outcomes)} ${faults.join('; ')}`);
  const growth = memory[memory.length - 1] - memory[0];
  check(growth < GROWTH_BUDGET, `Memory after each fifth of them: ${memory.map(megabytes).join(', ')}`);
}

function check(passed: boolean, line: string): void {
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${line}`);
  if (!passed) process.exitCode = 1;
}

function megabytes(bytes: number): string {
  return `${(bytes / MEGABYTE).toFixed(1)} MB`;
}
