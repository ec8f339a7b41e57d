/** Gives a test the demo page, and fails it if the page throws, opens an alert or asks for anything but its own files. */
import type { Page } from '@playwright/test';
import type { Site } from '../../scripts/harness/site.ts';
import { test as base, expect } from '../support/fixtures.ts';
import { DemoPage } from './demo-page.ts';

export const test = base.extend<{ demo: DemoPage }>({
  async demo({ page, site }: { page: Page; site: Site }, use: (demo: DemoPage) => Promise<void>): Promise<void> {
    const mishaps: string[] = [];
    page.on('pageerror', (error) => mishaps.push(`Threw: ${error.stack}`));
    page.on('dialog', (dialog) => {
      mishaps.push(`Alerted: ${dialog.message()}`);
      void dialog.dismiss();
    });
    page.on('request', (request) => {
      const isOwn = request.url().startsWith(`${site.origin}/some/sub/path/`) && request.method() === 'GET';
      if (!isOwn && !/^(blob|data):/.test(request.url())) mishaps.push(`Requested: ${request.url()}`);
    });
    const demo = new DemoPage(page);
    await demo.visit(site);
    await use(demo);
    expect(mishaps).toEqual([]);
  },
});

export { expect };
