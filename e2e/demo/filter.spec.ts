/** Filters and the search, over the whole file, in the table, the exports and the code. */
import { readSheet } from 'read-excel-file/node';
import { expect, test } from './fixtures.ts';
import { runCopiedCode } from './run-code.ts';

const CITIES = ['Oslo', 'New York', 'York'];
const row = (n) => `<row n="${n}"><city>${CITIES[n % 3]}</city></row>`;
const MANY = `<all>${Array.from({ length: 15_000 }, (_, n) => row(n)).join('')}</all>`;

test('each kind of filter counts its matches over the whole file', async ({ demo, page }) => {
  await demo.upload(MANY);
  for (const [column, test, values, matches] of [
    ['city', 'is', ['york'], '5,000'],
    ['city', 'is not', ['York'], '10,000'],
    ['city', 'contains', ['York'], '10,000'],
    ['city', 'is empty', [], '0'],
    ['n', 'is over', ['1,000'], '13,999'],
    ['n', 'is under', ['500,50'], '501'],
  ]) {
    await demo.addFilter(column, test, ...values);
    await expect(demo.rowCount).toHaveText(`${matches} rows match.`);
    await demo.button('Remove').click();
    await expect(demo.button('Add filter')).toBeFocused();
    await expect(demo.rowCount).toHaveText('15,000 rows.');
  }

  const filter = await demo.addFilter('n', 'is between', '9', 'lots');
  await expect(filter).toContainText('"lots" was not understood, so no row matches.');
  await expect(demo.rowCount).toHaveText('0 rows match.');
  await filter.getByLabel('To').fill('14 000');
  await expect(filter).toContainText('Read as 9 to 14000, both included.');
  await demo.goTo('13992');
  await expect(demo.cellsOfRow(13_992)).toHaveText(['14000', 'York']);
  await page.getByLabel('Search all columns').fill('  nEW y ');
  await expect(demo.rowCount).toHaveText('4,664 rows match.');
  await expect(demo.cellsOfRow(1)).toHaveText(['10', 'New York']);
});

test('dates get a date input, or are filtered by year', async ({ demo }) => {
  const days = ['31.12.2011', '01.01.2012', '31.12.2013', '01.01.2014'];
  await demo.upload(`<all>${days.map((day) => `<row on="${day} 23:30"/>`).join('')}</all>`);
  const filter = await demo.addFilter('on', 'is between', '2011-12-31', '2012-01-01');
  await expect(filter.getByLabel('From')).toHaveAttribute('type', 'date');
  await expect(demo.rows.getByRole('gridcell')).toHaveText([/31.12.2011/, /01.01.2012/]);

  await filter.getByLabel('Precision').selectOption('Year or month');
  await filter.getByLabel('From').fill('2012');
  await filter.getByLabel('To').fill('2013');
  await expect(filter).toContainText('Read as the year 2012 to the year 2013, both included.');
  await expect(demo.rows.getByRole('gridcell')).toHaveText([/01.01.2012/, /31.12.2013/]);
});

test("a hidden column and the file's name filter too, and few values are offered", async ({ demo, page }) => {
  const files = { 'a.xml': `<all>${row(0)}${row(1)}</all>`, 'b.xml': `<all>${row(3)}${row(4)}${row(5)}</all>` };
  await demo.uploadAll(files);
  await demo.button(/^Columns/).click();
  await page.getByRole('checkbox', { name: 'city' }).uncheck();
  const choices = (await demo.addFilter('city (hidden)', 'is')).getByLabel('Choices');
  await expect(choices.getByRole('option')).toHaveText(['Choose a value', 'New York', 'Oslo', 'York']);
  await choices.selectOption('Oslo');
  await demo.addFilter('file', 'is', 'b.xml');
  await expect(demo.rows.getByRole('gridcell')).toHaveText(['b.xml', '3']);
  expect(await demo.csvLines()).toEqual(['file,n', 'b.xml,3']);
  expect(await runCopiedCode(demo, files)).toBe('{"file":"b.xml","n":3}\n');
});

test('the values on offer are those of the table in sight, and each finds its rows', async ({ demo, page }) => {
  await demo.upload('<all><cat k="a&#160;" n="1"/><cat k="b" n="2"/><dog k="c" n="3"/><dog k="d" n="4"/></all>');
  const show = (name) => demo.region('Tables').getByText(name, { exact: true }).click();
  const choices = page.getByLabel('Choices');
  for (const name of ['cat', 'dog']) {
    await show(name);
    await demo.addFilter('k', 'is');
  }
  await expect(choices.getByRole('option')).toHaveText(['Choose a value', 'c', 'd']);
  await show('cat');
  await expect(choices.getByRole('option')).toHaveText(['Choose a value', 'a', 'b']);
  await choices.selectOption({ index: 1 });
  await expect(demo.rowCount).toHaveText('1 row matches.');
});

test('a text column of times is compared by day, and the page says how it reads them', async ({ demo }) => {
  await demo.upload('<all><r on="03/04/2024 9:30"/><r on="never"/><r on="04/03/2024 9:30"/></all>');
  const filter = await demo.addFilter('on', 'is after', '2024-03-31');
  await expect(filter).toContainText('only values that fit Date (D/M/Y) match.');
  await expect(demo.rows.getByRole('gridcell')).toHaveText(['03/04/2024 9:30']);
});

test('the exports and the copied code follow the filter', async ({ demo }) => {
  await demo.upload(MANY);
  await demo.addFilter('n', 'is between', '14,995', '');
  await demo.addFilter('city', 'is', 'Oslo');
  expect(await demo.csvLines()).toEqual(['n,city', '14997,Oslo']);
  await expect(demo.records).toContainText('1 matching row');
  expect(await readSheet((await demo.download('Excel')).bytes)).toEqual([
    ['n', 'city'],
    [14997, 'Oslo'],
  ]);
  expect((await demo.download('JSON Lines')).text).toBe('{"n":14997,"city":"Oslo"}\n');
  expect(await runCopiedCode(demo, { 'test.xml': MANY })).toBe('{"n":14997,"city":"Oslo"}\n');
});

test('what is typed stays text in the code', async ({ demo, page }) => {
  const typed = `"] | //*['$x \\ </script>`;
  const xml = `<all><row>other</row><row>${typed.replace('<', '&lt;')}</row></all>`;
  await demo.upload(xml);
  await page.getByLabel('Search all columns').fill(typed);
  await expect(demo.rowCount).toHaveText('1 row matches.');
  expect(JSON.parse(await runCopiedCode(demo, { 'test.xml': xml }))).toEqual({ row: typed });
});

test('the count runs while a large file is read', async ({ demo, page }) => {
  await demo.dropHugeFile();
  await page.getByLabel('Search all columns').fill('defg');
  await expect(demo.rowCount).toHaveText(/^\d+(,\d{3})+ rows match so far \(\d+% read\)\.$/);
  await expect(demo.rowCount).not.toHaveText(await demo.rowCount.textContent());
  await demo.button('Cancel').click();
  await expect(demo.rowCount).toContainText('in the part that was read');
});
