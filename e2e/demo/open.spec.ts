/** Opening a file, the figures while it is read, and its structure. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
  await expect(demo.records).toContainText('300,000 rows.');
});

test('a page that may not use WebAssembly says that it runs the portable scanner', async ({ demo, site }) => {
  const policy = { 'Content-Security-Policy': "script-src 'self'; worker-src blob:" };
  await demo.visit(site, policy);
  await demo.upload(PEOPLE);
  await expect(demo.figure('Scanner')).toHaveText('portable');
  await expect(demo.cells(0)).toHaveText(['Ada']);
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
  await expect(demo.records).toContainText('2 other files are left out, because only one entry');
  await page.getByLabel('Entry').selectOption('pets.xml');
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

test('reaching for a file starts the workers', async ({ demo, page }) => {
  await expect(demo.region('Playground')).toContainText('5 events');
  await expect.poll(() => page.workers().length).toBe(0);
  await demo.button('Shop orders').hover();
  await expect.poll(() => page.workers().length).toBe(2);
});

test('the 1 GB sample opens as a table', async ({ demo }) => {
  await demo.button('1 GB of weather').click();
  await expect(demo.region('Progress')).toContainText('weather.xml1 GB');
  await expect(demo.headers.first()).toHaveText('station');
});

test('the tables and figures grow while a file is read, and Cancel keeps them', async ({ demo, page }) => {
  await demo.dropHugeFile();
  await expect(demo.chosenElement).toHaveText(/^row\s+\d{1,3}(,\d{3})+$/);
  const offered = demo.region('Tables').locator('label');
  await expect(offered).not.toHaveText(await offered.textContent());
  await expect(demo.region('Structure')).toContainText('paths so far');
  await expect(demo.figure('Scan speed')).toHaveText(/^[\d,.]+ MB\/s$/);
  await expect(demo.figure('Time left')).toHaveText(/\d s$/);
  await expect(demo.figure('Frame rate')).toHaveText(/^\d+ fps$/);
  await expect(demo.region('Tables')).toContainText('rows so far');
  await demo.button('Cancel').dblclick();

  await expect(demo.state).toHaveText('Cancelled');
  const share = await page.getByRole('progressbar').evaluate((bar) => bar.value);
  expect(share).toBeGreaterThan(0);
  expect(share).toBeLessThan(1);
  await expect(page.getByRole('img', { name: 'Speed along the file' }).locator('.line')).toHaveAttribute('d', /L.*L/);
  await expect(demo.headers.first()).toHaveText('id');
  await expect(demo.figure('Elements')).toHaveText(/\d\+$/);
  await expect(demo.region('Tables')).toContainText('rows in the part that was read');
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

test('the suggested tables are offered by name and count, and follow the structure', async ({ demo, page }) => {
  await demo.upload(`<shop>${'<order id="1" by="Ada"><line sku="a"/><line sku="b"/></order>'.repeat(1200)}</shop>`);
  await expect(demo.region('Tables').locator('label')).toHaveText(['order 1,200', 'line 2,400']);
  await page.getByRole('radio', { name: 'order', checked: true }).press('ArrowDown');
  await expect(demo.headers.first()).toContainText('sku');
  await expect(demo.chosenElement).toHaveText(/^line/);
  await page.getByRole('treeitem', { name: /^order/ }).click();
  await expect(page.getByRole('radio', { name: 'order' })).toBeChecked();
});

test('a folder is read, dropped or picked, and what is left out of it is counted', async ({ demo, page }, info) => {
  const folder = info.outputPath('bills');
  const bills = Array.from({ length: 130 }, (_, id) => [
    `${id < 120 ? '2024' : '2025/q1'}/${id}.xml`,
    `<bill id="${id}"/>`,
  ]);
  const strays = Array.from({ length: 105 }, (_, id) => [`scans/${id}.pdf`, '%PDF-1.7']);
  const hidden = ['.draft.xml', '.old/a.xml', '.old/b.xml'].map((name) => [name, '<bill id="hidden"/>']);
  for (const [name, content] of [...bills, ...strays, ...hidden, ['sums.xlsx', 'PK']]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const browser = await page.context().newCDPSession(page);
  const drop = async (path: string) => {
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await browser.send('Input.dispatchDragEvent', { type, x: 5, y: 5, data });
    }
  };
  for (const open of [() => drop(folder), () => page.getByLabel('Choose a folder').setInputFiles(folder)]) {
    await open();
    await expect(demo.region('Progress')).toContainText(/^bills235 files.*Done/);
    const lines = await demo.csvLines();
    expect(lines.slice(1).map((line) => line.split(',').sort())).toEqual(
      bills.map(([name], id) => [`${id}`, name].sort()),
    );
    // Once under the table, and once for the export.
    for (const omission of [
      '105 files are left out, because they are not XML',
      '2 hidden items',
      '1 office document',
    ]) {
      await expect(demo.records.getByText(omission)).toHaveCount(2);
    }
    mkdirSync(info.outputPath('empty'), { recursive: true });
    await drop(info.outputPath('empty'));
    await expect(page.getByRole('alert')).toContainText('The folder has no files');
  }
});

test('a zip of documents opens whole, whatever their extension and their company', async ({ demo }) => {
  const entries = Array.from({ length: 50 }, (_, id) => [
    [`${id}.pdf`, strToU8(`%PDF-1.7 ${' '.repeat(99)}`)],
    [`${id}.ubl`, strToU8(`<Invoice><ID>${id}</ID></Invoice>`)],
  ]);
  await demo.upload(zipSync(Object.fromEntries(entries.flat())), 'invoices.zip');
  await expect(demo.region('Tables').locator('label')).toHaveText(['Invoice 50']);
  // Once under the table, and once for the export.
  expect(await demo.csvLines()).toHaveLength(51);
  await expect(demo.records.getByText('50 files are left out, because they are not XML')).toHaveCount(2);

  const half = (from: number) => zipSync(Object.fromEntries(entries.slice(from, from + 20).flat()));
  await demo.uploadAll({ 'a.zip': half(0), 'b.zip': half(20), 'notes.txt': 'Notes' });
  await expect(demo.records).toContainText(/41 files are left out.*: notes\.txt and 40 more\..*40 rows\./);
});

test('on a phone, a row and an Export button are in sight, and a long name fits', async ({ demo, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  const name = `${'long_name_'.repeat(20)}.xml`;
  await demo.upload(PEOPLE, name);
  await expect(demo.rows.first()).toBeInViewport({ ratio: 0.1 });
  await expect(demo.button('Export CSV')).toBeInViewport({ ratio: 1 });
  await demo.upload(zipSync({ [name]: strToU8(PEOPLE), 'b.xml': strToU8('<b/>') }), name);
  await demo.button('Details').click();
  for (const part of [page.getByRole('heading', { name }), page.getByLabel('Entry'), page.getByLabel('Encoding')]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
