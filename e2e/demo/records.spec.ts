/** The table, its exports and the code that gives its rows. */
import { readSheet } from 'read-excel-file/node';
import { expect, test } from './fixtures.ts';
import { runCopiedCode } from './run-code.ts';

const numbered = (count) => `<all>${Array.from({ length: count }, (_, n) => `<row n="${n + 1}"/>`).join('')}</all>`;

const MARKUP = '<img src=x onerror=alert(1)>';
const TRICKY = `<all>
  <row __proto__="-12.5" note="&lt;img src=x onerror=alert(1)>">
    <tag k="it's &lt;b>" v="=1+1"/><tag k="@two" v='say "né", \\'/>
  </row>
  <row __proto__="007"><tag k="@two" v="-A1"/></row>
</all>`;

test('the preview scrolls to its last row with few rows drawn, and the export has them all', async ({ demo }) => {
  await demo.upload(numbered(25_000));
  await expect(demo.records).toContainText('The preview holds the first 10,000 rows of 25,000.');
  await demo.records.scrollIntoViewIfNeeded();
  await demo.region('Preview of the rows').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(demo.rows.last().getByRole('cell')).toHaveText(['10000']);
  await expect(demo.rows.last()).toBeInViewport();
  await expect(demo.headers).toBeInViewport();
  expect(await demo.rows.count()).toBeLessThan(50);

  const { text } = await demo.download('CSV');
  expect(text).toBe(`\ufeffn\r\n${Array.from({ length: 25_000 }, (_, n) => `${n + 1}\r\n`).join('')}`);
  await expect(demo.records).toContainText('Saved 25,000 rows to test-row.csv.');
});

test('a wide table scrolls to its last column', async ({ demo }) => {
  await demo.upload(`<row ${Array.from({ length: 150 }, (_, n) => `a${n}="value ${n}"`).join(' ')}/>`);
  await expect(demo.cells(0).first()).toHaveText('value 0');
  await demo.region('Preview of the rows').evaluate((grid) => grid.scrollTo(grid.scrollWidth, 0));
  await expect(demo.headers.last()).toHaveText('a149');
  await expect(demo.cells(0).last()).toHaveText('value 149');
  await expect(demo.cells(0).last()).toBeInViewport();
});

test('columns can be hidden, renamed, typed and added', async ({ demo, page }) => {
  await demo.upload('<a><r id="1" x="-2.50"><b><c>p</c></b><i>q</i><i>r</i></r><r id="2" x="1e3"/></a>');
  await expect(demo.headers).toHaveText(['id', 'x', 'b_c', 'i']);
  await demo.button(/^Columns/).click();
  await page.getByRole('checkbox', { name: 'b/c' }).uncheck();
  await page.getByLabel('Name of @id').fill('Number, "first"');
  await page.getByLabel('Type of @x').selectOption('number');
  await page.getByLabel('Path of a new column').fill('b[');
  await demo.button('Add column').click();
  await expect(page.getByRole('alert')).toContainText('invalid-path');
  await page.getByLabel('Path of a new column').fill('.//c');
  await demo.button('Add column').click();

  await expect(demo.headers).toHaveText(['c', 'Number, "first"', 'x', 'i']);
  await expect(demo.cells(0)).toHaveText(['p', '1', '-2.5', 'q | r']);
  expect((await demo.download('CSV')).text).toBe('\ufeffc,"Number, ""first""",x,i\r\np,1,-2.5,q | r\r\n,2,1000,\r\n');

  await page.getByLabel('Type of i', { exact: true }).selectOption('number');
  await expect(demo.records).toContainText('The table has columns now that this export lacks.');
  await expect(demo.records).toContainText('2 values of i are not numbers, such as "q", and keep their text.');
  await page.getByLabel('Type of i', { exact: true }).selectOption('markup');
  await expect(demo.cells(0).last()).toHaveText('<i>q</i> | <i>r</i>');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a long value is cut in its cell, longer in its row, and whole in the export', async ({ demo, page }) => {
  const long = 'word '.repeat(100_000);
  await demo.upload(`<row>${long}</row>`);
  await expect(demo.cells(0)).toHaveText([/^.{160}…$/]);
  await demo.rows.getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('A CSV export has all 499,999 characters.');
  await page.keyboard.press('Escape');
  expect(JSON.parse((await demo.download('JSON Lines')).text)).toEqual({ row: long.trim() });
});

test('markup, quotes and formulas stay text in the page, the exports and the code', async ({ demo, page }) => {
  await demo.upload(TRICKY, `${MARKUP}.xml`);
  await expect(demo.headers).toHaveText(['__proto__', 'note', "it's <b>", '@two']);
  await expect(demo.cells(0).nth(2)).toHaveText('=1+1');
  await expect(demo.cells(0).nth(1)).toHaveText(MARKUP);
  await expect(page.locator('main :is(img, b)')).toHaveCount(0);

  expect((await demo.download('CSV')).text.split('\r\n')).toEqual([
    "\ufeff__proto__,note,it's <b>,'@two",
    `-12.5,${MARKUP},'=1+1,"say ""né"", \\"`,
    "007,,,'-A1",
    '',
  ]);
  const { text: jsonLines } = await demo.download('JSON Lines');
  expect(jsonLines.split('\n')[1]).toBe(`{"__proto__":"007","note":null,"it's <b>":null,"@two":"-A1"}`);

  expect(await runCopiedCode(demo, { 'test.xml': TRICKY })).toBe(jsonLines);
  expect(await readSheet((await demo.download('Excel')).bytes)).toEqual([
    ['__proto__', 'note', "it's <b>", '@two'],
    ['-12.5', MARKUP, '=1+1', 'say "né", \\'],
    ['007', null, null, '-A1'],
  ]);

  await demo.rows.first().getByRole('button').click();
  await expect(demo.region("The row's XML")).toContainText('<tag k="it');
  await expect(page.locator('main :is(img, b, tag)')).toHaveCount(0);
});

test('any row can be gone to, and shows its XML and its line', async ({ demo, page }) => {
  await demo.upload(
    `<all>\n${Array.from({ length: 60_000 }, (_, n) => `  <row n="${n + 1}"><!--c--></row>\n`).join('')}</all>`,
  );
  const row = (number) => demo.rows.filter({ has: demo.button(new RegExp(`^${number}$`)) });
  await expect(demo.records).toContainText('the first 10,000 rows of 60,000');
  await demo.records.scrollIntoViewIfNeeded();
  await demo.goTo('5000');
  await expect(row('5,000').getByRole('cell')).toHaveText(['5000']);
  await expect(row('5,000')).toBeInViewport();

  await demo.goTo('54,321');
  await expect(demo.records).toContainText('The preview holds rows 54,321 to 60,000 of 60,000.');
  await expect(demo.cells(0)).toHaveText(['54321']);
  await row('54,322').getByRole('button').click();
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText('Line 54,323, column 3');
  await expect(demo.region("The row's XML")).toHaveText('<row n="54322"><!--c--></row>');
  await page.keyboard.press('Escape');

  await demo.goTo('60001');
  await expect(demo.records).toContainText('There is no row 60,001.');
  await demo.goTo('1');
  await expect(demo.cells(0)).toHaveText(['1']);
});
