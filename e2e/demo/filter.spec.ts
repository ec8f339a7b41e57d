/** Filters and the search, over the whole file, in the table, the exports and the code. */
import { readSheet } from 'read-excel-file/node';
import { expect, test } from './fixtures.ts';
import { runCopiedCode } from './run-code.ts';

const CITIES = ['Oslo', 'New York', 'York'];
const row = (n) => `<row n="${n}"><city>${CITIES[n % 3]}</city></row>`;
const MANY = `<all>${Array.from({ length: 45_000 }, (_, n) => row(n)).join('')}</all>`;

test('each kind of filter counts its matches over the whole file', async ({ demo, page }) => {
  await demo.upload(MANY);
  const count = demo.records.locator('.match-count');
  for (const [test, value, matches] of [
    ['equals', 'York', '15,000'],
    ['contains', 'York', '30,000'],
    ['starts with', 'New', '15,000'],
  ]) {
    await demo.addFilter('city', test, value);
    await expect(count).toHaveText(`${matches} rows match.`);
    await demo.button('Remove').click();
    await expect(count).toHaveCount(0);
  }

  await demo.addFilter('n', 'is between', '9', '44000');
  await expect(count).toHaveText('43,992 rows match.');
  await demo.goTo('43992');
  await expect(demo.cells(0)).toHaveText(['44000', 'York']);
  await page.getByLabel('Search all columns').fill('4399');
  await expect(count).toHaveText('14 rows match.');
  await expect(demo.cells(0)).toHaveText(['4399', 'New York']);
});

test('the exports and the copied code follow the filter', async ({ demo }) => {
  await demo.upload(MANY);
  await demo.addFilter('n', 'is between', '44995', '');
  await demo.addFilter('city', 'equals', 'Oslo');
  expect(await demo.csvLines()).toEqual(['n,city', '44997,Oslo']);
  await expect(demo.records).toContainText('Saved 1 matching row');
  expect(await readSheet((await demo.download('Excel')).bytes)).toEqual([
    ['n', 'city'],
    [44997, 'Oslo'],
  ]);
  expect((await demo.download('JSON Lines')).text).toBe('{"n":"44997","city":"Oslo"}\n');
  expect(await runCopiedCode(demo, { 'a.xml': MANY })).toBe('{"n":"44997","city":"Oslo"}\n');
});

test('what is typed reaches the path only as a variable', async ({ demo, page }) => {
  const typed = `"] | //*['$x \\ </script>`;
  const xml = `<all><row>other</row><row>${typed.replace('<', '&lt;')}</row></all>`;
  await demo.upload(xml);
  await page.getByLabel('Search all columns').fill(typed);
  await expect(demo.records).toContainText('1 row matches.');
  await expect(demo.region('Code for this table')).toContainText("records('row[contains(., $search)]', {");
  expect(JSON.parse(await runCopiedCode(demo, { 'a.xml': xml }))).toEqual({ row: typed });
});

test('the count runs while a large file is read', async ({ demo, page }) => {
  await demo.dropHugeFile();
  await page.getByLabel('Search all columns').fill('defg');
  const count = demo.records.locator('.match-count');
  await expect(count).toHaveText(/^\d{3}(,\d{3})+ rows match so far \(\d+% read\)\.$/);
  await expect(count).not.toHaveText(await count.textContent());
  await demo.button('Cancel').click();
  await expect(count).toContainText('in the part that was read');
});
