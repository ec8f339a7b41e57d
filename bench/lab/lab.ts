/** Opens the benchmark's page in Chromium, and calls into it. */
import { join } from 'node:path';
import type { Browser, BrowserContext, Page } from '@playwright/test';
import { serveModule, servePackage } from '../../scripts/harness/package-page.ts';
import { projectRoot, type Site } from '../../scripts/harness/site.ts';
import type { Shape } from '../inputs/shape.ts';
import type { RecordQuery, Work } from '../page/contender.ts';
import type * as pageModule from '../page/index.ts';
import { planRecords } from '../query.ts';

type Calls = typeof pageModule;

export type Lab = {
  browser: Browser;
  site: Site;
  /** Where the site serves the page's module. */
  modulePath: string;
  /** Each tab has a process of its own, so that no contender meets code that was optimised for another. */
  openTab(): Promise<Tab>;
};

export type Tab = {
  page: Page;
  /** Picks a file on the disk, as a user would. */
  pick(path: string): Promise<void>;
  call<Name extends keyof Calls>(
    name: Name,
    ...parameters: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>>;
  close(): Promise<void>;
};

const SAMPLE_MEGABYTES = 3;

export const PLAIN_WORK: Work = { form: 'utf-8', feeding: 'whole', query: null };

export async function openLab(browser: Browser, site: Site, build?: string): Promise<Lab> {
  const url = servePackage(site, build);
  const modulePath = await serveModule(site, 'bench/page/index.ts');
  site.folder('/sax-wasm/', join(projectRoot, 'node_modules/sax-wasm/lib'));
  // A new window keeps a core busy for seconds with Chromium's own interface, so one stays open, and gets all the tabs.
  const window = await browser.newContext();
  await window.newPage();
  return { browser, site, modulePath, openTab: (): Promise<Tab> => openTab(window, url, modulePath) };
}

/** Runs `use` in a new tab that has picked this file. */
export async function inTab<Result>(lab: Lab, path: string, use: (tab: Tab) => Promise<Result>): Promise<Result> {
  const tab = await lab.openTab();
  try {
    await tab.pick(path);
    return await use(tab);
  } finally {
    await tab.close();
  }
}

/** For files that are too large to outline first. */
export async function sampleQuery(lab: Lab, shape: Shape): Promise<RecordQuery | undefined> {
  const outline = await inTab(lab, shape.file(SAMPLE_MEGABYTES), (tab) => tab.call('outline'));
  return planRecords(outline, shape.record)?.query;
}

async function openTab(window: BrowserContext, url: string, modulePath: string): Promise<Tab> {
  const page = await window.newPage();
  await page.goto(url);
  const calls = await page.evaluateHandle<Record<string, (...parameters: unknown[]) => never>>(
    `import('${modulePath}')`,
  );
  return {
    page,
    pick: (path: string): Promise<void> => page.setInputFiles('input', path),
    call: (name: string, ...parameters: unknown[]): Promise<never> =>
      calls.evaluate((module, call) => module[call.name](...call.parameters), { name, parameters }),
    close: (): Promise<void> => page.close(),
  };
}
