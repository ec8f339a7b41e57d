/** Opening a file, the figures while it is read, and its structure. */
import { join } from 'node:path';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { mercuryFile } from '../../bench/inputs/mercury.ts';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from './fixtures.ts';

const PEOPLE = '<people><person name="Ada"/><person name="Bo"/></people>';

test('the 101 MB file has 600,002 events, on the SIMD scanner', async ({ demo }) => {
  await demo.pick(await mercuryFile());
  await expect(demo.region('First events')).toContainText('600,002 events');
  await expect(demo.figure('Scanner')).toHaveText('SIMD');
  await expect(demo.figure('Elements')).toHaveText('300,001');
  await expect(demo.figure('Attributes')).toHaveText('4,500,000');
  await expect(demo.region('The first events').getByRole('listitem').nth(1)).toContainText(
    "{ type: 'start', name: 'ElemName', attributes: { ATTRIBUTE1: 'VALUE1', ",
  );
  await expect(demo.records).toContainText('The preview holds the first 10,000 rows of 300,000.');
});

test('a page that may not use WebAssembly says that it runs the portable scanner', async ({ demo, page, site }) => {
  const policy = { 'Content-Security-Policy': "script-src 'self'; worker-src blob:" };
  await demo.visit(site, policy);
  await demo.upload(PEOPLE);
  await expect(demo.figure('Scanner')).toHaveText('portable');
  await expect(page.getByRole('cell', { name: 'Ada' })).toBeVisible();
});

test('a file can be dropped anywhere, and needs no network', async ({ demo, page, context }) => {
  await expect(page.getByText('this page sends nothing anywhere')).toBeVisible();
  await context.setOffline(true);
  await demo.drop(PEOPLE);
  await expect(demo.cells(1)).toHaveText(['Bo']);
});

test('a gzip opens like a plain file', async ({ demo }) => {
  await demo.upload(gzipSync(strToU8(PEOPLE)), 'people.xml.gz');
  await expect(demo.cells(0)).toHaveText(['Ada']);
  expect((await demo.download('CSV')).name).toBe('people-person.csv');
});

test('a zip opens at its largest XML entry, and another can be chosen', async ({ demo, page }) => {
  const entries = {
    'photo.jpg': new Uint8Array(5000),
    'pets.xml': strToU8('<pets><pet>Rex</pet><pet>Tom</pet></pets>'),
    'data/people.xml': strToU8(PEOPLE),
  };
  await demo.upload(zipSync(entries), 'export.zip');
  await expect(demo.cells(0)).toHaveText(['Ada']);
  await page.getByLabel('Zip entry').selectOption('pets.xml');
  await expect(demo.cells(0)).toHaveText(['Rex']);
  await expect(demo.region('Code for this table')).toContainText(
    "parse(file, { entry: 'pets.xml', whitespace: 'trim' })",
  );
});

test('a bzip2 opens, and its code imports the entry that reads it', async ({ demo }) => {
  await demo.pick(join(projectRoot, 'src/testing/data/reports/packed-streams.bz2'));
  await expect(demo.cells(0)).toHaveText(['Título 0']);
  await expect(demo.region('Code for this table')).toContainText("from 'xmlfold/full'");
});

test('reaching for a file starts a worker', async ({ demo, page }) => {
  await expect(demo.region('Playground')).toContainText('5 events');
  await expect.poll(() => page.workers().length).toBe(0);
  await demo.button('Shop orders').hover();
  await expect.poll(() => page.workers().length).toBe(1);
});

test('the 1 GB sample opens as a table', async ({ demo }) => {
  await demo.button('1 GB of weather').click();
  await expect(demo.region('Progress')).toContainText('weather.xml1 GB');
  await expect(demo.headers.first()).toHaveText('station');
});

test('the structure and figures grow while a file is read, and Cancel keeps them', async ({ demo, page }) => {
  await demo.dropHugeFile();
  await expect(demo.chosenElement).toHaveText(/^row\s+\d{1,3}(,\d{3})+$/);
  const early = await demo.chosenElement.textContent();
  await expect(demo.chosenElement).not.toHaveText(early);
  await expect(demo.figure('Speed')).toHaveText(/^[\d,.]+ MB\/s$/);
  await expect(demo.figure('Time left')).toHaveText(/\d s$/);
  await expect(demo.figure('Frame rate')).toHaveText(/^\d+ fps$/);
  await demo.button('Cancel').click();

  await expect(demo.state).toHaveText('Cancelled');
  const share = await page.getByRole('progressbar').evaluate((bar) => bar.value);
  expect(share).toBeGreaterThan(0);
  expect(share).toBeLessThan(1);
  await expect(page.getByRole('img', { name: 'Speed along the file' }).locator('.line')).toHaveAttribute('d', /L.*L/);
  await expect(demo.headers.first()).toHaveText('id');
  await expect(demo.records).toContainText('The columns come from the part that was read.');

  await demo.button('Start over').click();
  await expect(demo.state).toHaveText('Reading');
  await demo.upload(PEOPLE);
  await expect(demo.cells(0)).toHaveText(['Ada']);
});

test('the structure opens at the likeliest record, and a click chooses another', async ({ demo, page }) => {
  await demo.button('Shop orders').click();
  await expect(demo.chosenElement).toHaveText(/^order\s+1,500$/);
  await expect(demo.chosenElement).toHaveAttribute('aria-expanded', 'true');
  await expect(page.getByRole('treeitem', { name: '@id 10001 1,500' })).toBeVisible();
  await page.getByRole('treeitem', { name: /^item/ }).click();
  await expect(demo.headers).toHaveText([
    'sku',
    'quantity',
    'item',
    'order_id',
    'order_status',
    'order_placed',
    'order_city',
    'order_total',
    'order_total_currency',
    'orders_shop',
  ]);
});

test('among thousands of paths, few are drawn and any can be found', async ({ demo, page }) => {
  const kinds = (group) => Array.from({ length: 1000 }, (_, n) => `<${group}${n}>${n}</${group}${n}>`).join('');
  await demo.upload(`<all>${['a', 'b', 'c'].map((group) => `<${group}>${kinds(group)}</${group}>`).join('')}</all>`);
  await expect(demo.region('Structure')).toContainText('3,004 paths');
  await expect(demo.button(/^Columns/)).toContainText('200 of 2,001');
  await page.getByRole('treeitem', { name: 'a 1', exact: true }).click();
  await expect(page.getByRole('treeitem', { name: 'a0 0 1' })).toBeVisible();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(50);
  await page.getByLabel('Find an element').fill('C999');
  await expect(page.getByRole('treeitem')).toHaveText(/^c999/);
});

test('a file with more paths than an outline holds says that columns are missing', async ({ demo }) => {
  await demo.upload(`<all>${Array.from({ length: 50_000 }, (_, n) => `<kind${n}/>`).join('')}</all>`);
  await expect(demo.region('Structure')).toContainText('more kinds of element or attribute than fit here');
  await expect(demo.records).toContainText('Some values may have no column');
});
