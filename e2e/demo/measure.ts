/**
 * Measures the built demo on a large file, step by step: opening, jumps to rows, a search, a column's summary and two
 * exports. Each step gets its time, the page's memory, and the processor time of the page's longest task. Times mean
 * little on a busy machine, which is why this is not a test.
 *
 *     npm run build:demo && npx tsx e2e/demo/measure.ts [megabytes | file search-text]
 *
 * By default it writes the page's weather sample to disk, at 1,000 MB. The search then keeps about 600,000 rows, and
 * those are exported for Excel.
 */
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { type CDPSession, chromium, type Page } from '@playwright/test';
import { weather } from '../../demo/open/samples.ts';
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { startSite } from '../../scripts/harness/site.ts';
import { DemoPage } from './demo-page.ts';
import { watchLoad } from './load.ts';

declare global {
  /** Milliseconds from the last input to the frame that shows something with this selector, and that thing's text. */
  var shown: (selector: string) => Promise<[milliseconds: number, text: string]>;
}

/** A browser that has just started keeps the cores busy, for less time than a person takes to pick a file. */
const SETTLING_TIME: number = 2000;
const JUMPS: number = 21;
const READ_CELL: string = 'td[aria-colindex]:not(.unread)';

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
      await measure(demo, file, search, (await context.browser()?.newBrowserCDPSession()) as CDPSession);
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

/** It finds things from within the page and by plain selectors, since Playwright's own search is a long task. */
async function measure(demo: DemoPage, file: string, search: string, browser: CDPSession): Promise<void> {
  const { page } = demo;
  const step = async (title: string, work: () => Promise<unknown>): Promise<void> => {
    console.log(title);
    const { megabytes, longestTask } = await watchLoad(browser, work);
    console.log(`  memory of the page and its workers: at most ${megabytes.most} MB, then ${megabytes.last} MB`);
    console.log(`  longest task: ${longestTask.toFixed(0)} ms of processor time`);
  };
  const tell = async (what: string, selector: string): Promise<string> => {
    const [milliseconds, text] = await page.evaluate((each) => shown(each), selector);
    console.log(`  ${what} after ${(milliseconds / 1000).toFixed(2)} s: ${text.slice(0, 100)}`);
    return text;
  };
  const exportAs = async (format: string): Promise<void> => {
    await click(page, 'button', `Export ${format}`);
    await page.evaluate(() => shown('.export-status.running'));
    await tell('saved', '.export-status:not(.running)');
  };
  await demo.exportToPrivateStorage();
  await observe(page);
  const picker = await page.getByLabel('Choose a file').elementHandle();
  await sleep(SETTLING_TIME);

  let count = 0;
  await step('Opening (first rows within 1 s)', async () => {
    await picker?.setInputFiles(file);
    await tell('first rows', READ_CELL);
    count = Number((await tell('counted', '.row-count.final')).replace(/\D/g, ''));
  });
  await step('Jumps at once, while the columns may still be looked for (each under 300 ms)', () =>
    jump(page, count, 1),
  );
  await step('The rest of the opening', () => page.evaluate(() => shown('.reading .badge:not(.running)')));
  await step('Jumps again', () => jump(page, count, 0.5));
  await step("A column's summary", async () => {
    await click(page, 'th.name button', '');
    await tell('read', '.column-dialog:not(:has(progress))');
    await click(page, '.column-dialog button', 'Close');
  });
  await step('CSV export of every row', () => exportAs('CSV'));
  await step(`Search of all columns for ${search} (no slower than the CSV export)`, async () => {
    await type(page, '.table-tools input', search);
    await page.evaluate(() => shown('.row-count:not(.final)'));
    await tell('counted', '.row-count.final');
  });
  await step('Excel export of the matches (600,000 rows in under 20 s)', () => exportAs('Excel'));
}

/** Back and forth. Each `shift`, from 0 to 1, leads to other rows, so that no jump finds its rows in memory. */
async function jump(page: Page, count: number, shift: number): Promise<void> {
  const times: number[] = [];
  for (let number = 0; number < JUMPS; number++) {
    const row = Math.ceil((count * (((number * 8) % JUMPS) + shift)) / JUMPS);
    await type(page, '.go-to input', String(row));
    await page.keyboard.press('Enter');
    times.push((await page.evaluate((each) => shown(each), `tr[aria-rowindex="${row + 1}"] ${READ_CELL}`))[0]);
  }
  times.sort((a, b) => a - b);
  console.log(`  median ${times[JUMPS >> 1].toFixed(0)} ms, slowest ${times[JUMPS - 1].toFixed(0)} ms`);
}

function click(page: Page, selector: string, label: string): Promise<void> {
  return page.evaluate(
    (wanted) =>
      [...document.querySelectorAll<HTMLElement>(wanted.selector)]
        .find(({ textContent }) => textContent?.includes(wanted.label))
        ?.click(),
    { selector, label },
  );
}

async function type(page: Page, selector: string, text: string): Promise<void> {
  await page.evaluate((each) => document.querySelector<HTMLInputElement>(each)?.focus(), selector);
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(text);
}

function observe(page: Page): Promise<void> {
  return page.evaluate(() => {
    const usedAt: number[] = [];
    for (const kind of ['input', 'click', 'submit']) {
      addEventListener(kind, ({ timeStamp }) => usedAt.push(timeStamp), { capture: true });
    }
    globalThis.shown = async (selector: string): Promise<[number, string]> => {
      while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 10));
      const text = document.querySelector(selector)?.textContent ?? '';
      await new Promise(requestAnimationFrame);
      return [performance.now() - (usedAt.at(-1) ?? 0), text];
    };
  });
}
