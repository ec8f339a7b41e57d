/** Playwright's `test`, with a server of its own and a page that has the built package as the global `xmlfold`. */
import { test as base, type Page } from '@playwright/test';
import { servePackage } from '../../scripts/harness/package-page.ts';
import { type Site, startSite } from '../../scripts/harness/site.ts';

declare global {
  var xmlfold: typeof import('../../src/client/index.ts');
}

export const test = base.extend<{ site: Site; packagePage: Page }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async site({}: object, use: (site: Site) => Promise<void>): Promise<void> {
    const site = await startSite();
    await use(site);
    await site.close();
  },

  async packagePage({ page, site }: { page: Page; site: Site }, use: (page: Page) => Promise<void>): Promise<void> {
    await page.goto(servePackage(site));
    if (await page.evaluate(() => !('xmlfold' in globalThis)))
      throw new Error('The package did not load. Run "npm run build".');
    await use(page);
  },
});

export { expect } from '@playwright/test';
