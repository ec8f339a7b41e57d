/** Playwright's `test`, with a page that has `page-kit.ts` as the global `kit`. */
import type { Page } from '@playwright/test';
import { serveModule } from '../../scripts/harness/package-page.ts';
import type { Site } from '../../scripts/harness/site.ts';
import { test as base } from '../support/fixtures.ts';

declare global {
  var kit: typeof import('./page-kit.ts');
}

export const test = base.extend<{ kitPage: Page }>({
  async kitPage(
    { packagePage, site }: { packagePage: Page; site: Site },
    use: (page: Page) => Promise<void>,
  ): Promise<void> {
    const uncaught: Error[] = [];
    packagePage.on('pageerror', (error) => uncaught.push(error));
    const path = await serveModule(site, 'e2e/package/page-kit.ts');
    await packagePage.evaluate(`import('${path}').then((module) => { globalThis.kit = module; })`);
    await use(packagePage);
    base.expect(uncaught).toEqual([]);
  },
});

export { expect } from '@playwright/test';
