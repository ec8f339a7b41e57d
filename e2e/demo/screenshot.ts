/**
 * Takes docs/demo.png: the built demo after it has filtered its 1 GB sample. It shows the speed, so use a quiet machine.
 *
 *     npm run build:demo && npx tsx e2e/demo/screenshot.ts
 */
import { join } from 'node:path';
import { type Browser, chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { projectRoot, type Site, startSite } from '../../scripts/harness/site.ts';
import { DemoPage } from './demo-page.ts';

const site: Site = await startSite();
const browser: Browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  const demo = new DemoPage(page);
  await demo.visit(site);
  await demo.button('1 GB of weather').click();
  await page.locator('.reading .badge.done').waitFor({ timeout: 120_000 });
  await demo.addFilter('celsius', 'is between', '-5', '0');
  await page.locator('.match-count.final').waitFor({ timeout: 120_000 });
  await page.getByRole('heading', { name: 'Records' }).click();
  await page.evaluate(() => scrollTo(0, 0));
  await page.screenshot({ path: join(projectRoot, 'docs/demo.png') });
} finally {
  await browser.close();
  await site.close();
}
