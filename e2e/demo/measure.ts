/**
 * Measures the built demo on a large file: how soon the structure shows; its long tasks and memory while the file is
 * read, filtered and exported; and its CSV export against the package's own `csv()`. Times mean little on a busy
 * machine, which is why this is not a test.
 *
 *     npm run build && npm run build:demo && npx tsx e2e/demo/measure.ts [megabytes | file search-text]
 *
 * By default it writes the page's weather sample to disk, at 1,000 MB.
 */
import { execFileSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CDPSession, chromium, type Page } from '@playwright/test';
import { LIST_SEPARATOR } from '../../demo/columns/cell.ts';
import { weather } from '../../demo/open/samples.ts';
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { projectRoot, type Site, startSite } from '../../scripts/harness/site.ts';
import { DemoPage } from './demo-page.ts';

declare global {
  var observed: { picked: number; structureShown: number; longTasks: number[] };
}

type Timing = { milliseconds: number; bytes: number };

const SAMPLE_INTERVAL: number = 250;
/** A browser that has just started keeps the cores busy, for less time than a person takes to pick a file. */
const SETTLING_TIME: number = 2000;
const QUARTERS: readonly number[] = [0, 1, 2, 3];
const ROUNDS: number = 3;
const EXPORTED: string = '.export-status:not(.running)';

await main(process.argv[2] ?? '1000', process.argv[3] ?? 'Hobart');

async function main(subject: string, search: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-demo-'));
  const site = await startSite();
  try {
    const file = /^\d+$/.test(subject) ? await writeWeather(Number(subject), folder) : subject;
    // A private window would keep the exported file in memory.
    const context = await chromium.launchPersistentContext(join(folder, 'profile'), launchOptions());
    try {
      const demo = new DemoPage(await context.newPage());
      await demo.visit(site);
      await measurePage(demo, file, search, (await context.browser()?.newBrowserCDPSession()) as CDPSession);
      await compareCsv(demo, await context.newPage(), site, file);
    } finally {
      await context.close();
    }
  } finally {
    await site.close();
    rmSync(folder, { recursive: true });
  }
}

async function writeWeather(megabytes: number, folder: string): Promise<string> {
  const path = join(folder, 'weather.xml');
  await pipeline(weather(megabytes).stream(), createWriteStream(path));
  return path;
}

async function measurePage(demo: DemoPage, file: string, search: string, browser: CDPSession): Promise<void> {
  const { page } = demo;
  const stage = async (title: string, ending: string): Promise<void> => {
    await report(title, page, browser, ending);
    console.log(`  ${await page.evaluate((selector) => document.querySelector(selector)?.textContent, ending)}`);
  };
  await demo.exportToPrivateStorage();
  await observe(page);
  await sleep(SETTLING_TIME);

  await demo.pick(file);
  await stage('Reading', '.reading .badge:not(.running)');
  const { picked, structureShown } = await page.evaluate(() => observed);
  console.log(`  structure shown after ${Math.round(structureShown - picked)} ms`);

  await typeSearch(page, search);
  await stage(`Searching for ${search}`, '.match-count.final');
  await clickExport(page, 'Excel');
  await stage('Exporting the matches for Excel', EXPORTED);
  await typeSearch(page, '');
  await clickExport(page, 'CSV');
  await stage('Exporting every row as CSV', EXPORTED);
}

/** The package runs the page's own code to copy, in a tab with nothing else in it, and writes to the same storage. */
async function compareCsv(demo: DemoPage, plain: Page, site: Site, file: string): Promise<void> {
  const dist = site.folder('/dist/', join(projectRoot, 'dist'));
  const code = (await demo.page.locator('.snippet pre').textContent()) ?? '';
  const module = site.text(
    '/own.js',
    code
      .replace(/from 'xmlfold(?:\/(full))?';/, (_, entry = 'index') => `from '${dist}${entry}.js';`)
      .replace('const reader', 'export function csv(file) { const reader')
      .replace(/for await .*/, `return rows.csv({ bom: true, join: '${LIST_SEPARATOR}' }); }`),
  );
  await plain.goto(site.text('/own', '<input type="file">'));
  await plain.locator('input').setInputFiles(file);

  const [ofPage, ofPackage]: Timing[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await plain.bringToFront();
    ofPackage.push(await timePackage(plain, module));
    await demo.page.bringToFront();
    ofPage.push(await timePage(demo.page));
  }
  const [page, own] = [ofPage, ofPackage].map((all) => all.toSorted((a, b) => a.milliseconds - b.milliseconds));
  const describe = (all: Timing[]): string =>
    `${all.map(({ milliseconds }) => (milliseconds / 1000).toFixed(2)).join(', ')} s for ${all[0].bytes} bytes`;
  const middle = Math.floor(ROUNDS / 2);
  console.log(`CSV from the page: ${describe(page)}\nCSV from csv() alone: ${describe(own)}`);
  console.log(`  ratio of the medians: ${(page[middle].milliseconds / own[middle].milliseconds).toFixed(2)}`);
}

function timePackage(page: Page, module: string): Promise<Timing> {
  return page.evaluate(async (url) => {
    const { csv } = await import(url);
    const start = performance.now();
    const handle = await (await navigator.storage.getDirectory()).getFileHandle('own', { create: true });
    await csv(document.querySelector('input')?.files?.[0]).pipeTo(await handle.createWritable());
    return { milliseconds: performance.now() - start, bytes: (await handle.getFile()).size };
  }, module);
}

async function timePage(page: Page): Promise<Timing> {
  const start = await clickExport(page, 'CSV');
  return page.evaluate(
    async ({ start, ending }) => {
      while (!document.querySelector(ending)) await new Promise((resolve) => setTimeout(resolve, 20));
      const milliseconds = performance.now() - start;
      const name = /to (.*?\.csv)/.exec(document.querySelector(ending)?.textContent ?? '')?.[1] ?? '';
      const handle = await (await navigator.storage.getDirectory()).getFileHandle(name);
      return { milliseconds, bytes: (await handle.getFile()).size };
    },
    { start, ending: EXPORTED },
  );
}

/** From within the page, since Playwright's own search for an element is a long task. Gives the time of the click. */
function clickExport(page: Page, format: string): Promise<number> {
  return page.evaluate(async (label) => {
    const [start, earlier] = [performance.now(), document.querySelector('.export-status')?.textContent];
    [...document.querySelectorAll('button')].find(({ textContent }) => textContent === label)?.click();
    while (document.querySelector('.export-status')?.textContent === earlier) {
      await new Promise((resolve) => setTimeout(resolve));
    }
    return start;
  }, `Export ${format}`);
}

async function typeSearch(page: Page, text: string): Promise<void> {
  await page.evaluate(() => document.querySelector<HTMLInputElement>('.table-tools input')?.focus());
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('Delete');
  await page.keyboard.type(text);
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
