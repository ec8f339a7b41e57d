/**
 * Takes docs/demo.png: the built demo, with its bank statements filtered and exported.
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
  const page = await browser.newPage({ viewport: { width: 1440, height: 944 } });
  const demo = new DemoPage(page);
  await demo.visit(site);
  await demo.button('Bank statements').click();
  await demo.addFilter('Amt', 'is between', '800', '900');
  await demo.download('Excel');
  await demo.records.locator('.row-count.final').waitFor();
  await page.getByRole('heading', { name: 'Records' }).click();
  await page.evaluate(() => scrollTo(0, 0));
  await page.screenshot({ path: join(projectRoot, 'docs/demo.png') });
} finally {
  await browser.close();
  await site.close();
}
