/**
 * Measures the built demo on a large file: how soon the structure shows, the page's long tasks, and its memory while
 * the file is read and then exported. Times mean little on a busy machine, which is why this is not a test.
 *
 *     npm run build:demo && npx tsx e2e/demo/measure.ts [file]
 *
 * Without a file, it generates one of 1 GB.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CDPSession, chromium, type Page } from '@playwright/test';
import { mercury } from '../../bench/inputs/mercury.ts';
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { startSite } from '../../scripts/harness/site.ts';
import { DemoPage } from './demo-page.ts';

declare global {
  var observed: { picked: number; structureShown: number; longTasks: number[] };
}

const SAMPLE_INTERVAL: number = 250;
/** A browser that has just started keeps the cores busy, for less time than a person takes to pick a file. */
const SETTLING_TIME: number = 2000;
const QUARTERS: readonly number[] = [0, 1, 2, 3];

await main(process.argv[2] ?? mercury.file(1000));

async function main(file: string): Promise<void> {
  const site = await startSite();
  // A private window would keep the exported file in memory.
  const profile = mkdtempSync(join(tmpdir(), 'xmlfold-demo-'));
  const context = await chromium.launchPersistentContext(profile, launchOptions());
  try {
    const demo = new DemoPage(await context.newPage());
    const browser = (await context.browser()?.newBrowserCDPSession()) as CDPSession;
    await demo.visit(site);
    await demo.exportToPrivateStorage();
    await observe(demo.page);
    await sleep(SETTLING_TIME);

    await demo.pick(file);
    await report('Reading', demo.page, browser, '.reading .badge:not(.running)');
    const { picked, structureShown } = await demo.page.evaluate(() => observed);
    console.log(`  structure shown after ${Math.round(structureShown - picked)} ms`);
    for (const label of ['Read', 'Speed', 'Frame rate']) {
      console.log(`  ${label.toLowerCase()}: ${await demo.figure(label).textContent()}`);
    }

    await demo.page.locator('button:text("Export CSV")').click();
    await report('Exporting', demo.page, browser, '.export-status:not(.running)');
    console.log(`  ${await demo.page.locator('.export-status').textContent()}`);
  } finally {
    await context.close();
    await site.close();
    rmSync(profile, { recursive: true });
  }
}

function observe(page: Page): Promise<void> {
  return page.evaluate(() => {
    globalThis.observed = { picked: 0, structureShown: 0, longTasks: [] };
    addEventListener('change', () => Object.assign(observed, { picked: performance.now() }), { capture: true });
    new PerformanceObserver((list) => {
      for (const { startTime, duration } of list.getEntries()) {
        // What ends before the pick is Playwright's own work in the page.
        if (observed.picked > 0 && startTime + duration >= observed.picked) observed.longTasks.push(duration);
      }
    }).observe({ type: 'longtask' });
    new MutationObserver((_, observer) => {
      if (!document.querySelector('[role=treeitem]')) return;
      observer.disconnect();
      requestAnimationFrame(() => Object.assign(observed, { structureShown: performance.now() }));
    }).observe(document.body, { childList: true, subtree: true });
  });
}

/** Watches until `ending` matches. A plain selector, because finding things by role is itself a long task. */
async function report(title: string, page: Page, browser: CDPSession, ending: string): Promise<void> {
  const start = performance.now();
  const megabytes: number[] = [];
  do {
    await sleep(SAMPLE_INTERVAL);
    megabytes.push(await rendererMegabytes(browser));
  } while (!(await page.evaluate((selector) => document.querySelector(selector) !== null, ending)));
  const longTasks = await page.evaluate(() => observed.longTasks.splice(0));
  const peaks = QUARTERS.map((quarter) => {
    const size = megabytes.length / QUARTERS.length;
    return Math.max(...megabytes.slice(Math.floor(quarter * size), Math.ceil((quarter + 1) * size)));
  });
  console.log(`${title}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  console.log(`  tasks over 50 ms: ${longTasks.map((duration) => `${duration} ms`).join(', ') || 'none'}`);
  console.log(`  peak memory of the page and its workers in each quarter: ${peaks.join(', ')} MB`);
}

/** The resident size of the largest renderer process, which is the page's. */
async function rendererMegabytes(browser: CDPSession): Promise<number> {
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kibibytes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join(',')], { encoding: 'utf8' })
    .trim()
    .split(/\s+/);
  return Math.round((Math.max(...kibibytes.map(Number)) * 1024) / 1e6);
}
