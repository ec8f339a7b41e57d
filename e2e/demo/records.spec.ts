/** The table's columns, their summaries, and the code that gives its rows. */
import { join } from 'node:path';
import { readSheet } from 'read-excel-file/node';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from './fixtures.ts';
import { copyCode, runCopiedCode } from './run-code.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const TRICKY = `<all>
  <row __proto__="-12.5" note="&lt;img src=x onerror=alert(1)>">
    <tag k="it's &lt;b>" v="=1+1"/><tag k="@two" v='say "né", \\'/>
  </row>
  <row __proto__="007"><tag k="@two" v="-A1"/></row>
</all>`;

test('columns can be hidden, renamed, typed and added', async ({ demo, page }) => {
  await demo.upload('<a><r id="1" x="-2.50"><b><c>p</c></b><i>q</i><i>r</i></r><r id="2" x="7.2e-05"/></a>');
  await expect(demo.headers).toHaveText(['id', 'x', 'b_c', 'i']);
  await demo.button(/^Columns/).click();
  await expect(page.getByLabel('Type of @x')).toHaveValue('number');
  await page.getByRole('checkbox', { name: 'b/c' }).uncheck();
  await page.getByLabel('Name of @id').fill('Number, "first"');
  await page.getByLabel('Type of i', { exact: true }).selectOption('xml');
  await page.getByLabel('Path of a new column').fill('b[');
  await demo.button('Add column').click();
  await expect(page.getByRole('alert')).toContainText('invalid-path');
  await page.getByLabel('Path of a new column').fill('.//c');
  await demo.button('Add column').click();

  await expect(demo.headers).toHaveText(['c', 'Number, "first"', 'x', 'i']);
  await expect(demo.cells(0)).toHaveText(['p', '1', '-2.50', '<i>q</i> | <i>r</i>']);
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await demo.csvLines()).toEqual(['c,"Number, ""first""",x,i', 'p,1,-2.5,<i>q</i> | <i>r</i>', ',2,0.000072,']);

  await page.getByLabel('Find a column').fill('b_c');
  await page.getByLabel('Name of b/c').selectText();
  await page.keyboard.type('inner');
  await expect(page.getByLabel('Name of b/c')).toHaveValue('inner');

  await page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(async () => (await page.getByLabel('Name of b/c').boundingBox()).width).toBeGreaterThan(140);
});

test("an added path gives no row another's value, tells if it finds nothing, and can be removed", async ({
  demo,
  page,
}) => {
  await demo.upload('<a><r id="1"><b><c>p</c></b></r><r id="2"/><r id="3"><b><c>q</c></b></r></a>');
  await demo.button(/^Columns/).click();
  await demo.button('Hide all').click();
  const add = async (path) => {
    await page.getByLabel('Path of a new column').fill(path);
    await page.keyboard.press('Enter');
  };
  await add('/a/r/*/c');
  await expect(demo.records).toContainText('that was read as */c.');
  expect(await demo.csvLines()).toEqual(['c', 'p', '""', 'q']);
  await add('..//c');
  await expect(page.getByRole('alert')).toContainText('the values of other rows');

  await add('nothing');
  await expect(demo.records).toContainText('The path nothing matches nothing in any row.');
  await demo.button('Remove nothing').click();
  await expect(page.getByLabel('Find a column')).toBeFocused();
  await expect(demo.headers).toHaveText(['c']);
  await expect(demo.records).not.toContainText('matches nothing');
});

test('a value that does not fit its type keeps its text, and counts only in rows that match', async ({
  demo,
  page,
}) => {
  const xml = '<a><r k="x" v="1,5"/><r k="x" v="ask"/><r k="y" v="n/a"/><r k="y" v="2"/></a>';
  await demo.upload(xml);
  await demo.button(/^Columns/).click();
  await page.getByLabel('Type of @v').selectOption('number-comma');
  await expect(demo.records).toContainText('2 values of v are not numbers, such as "ask", and keep their text.');

  await demo.addFilter('k', 'is', 'x');
  await expect(demo.records).toContainText('1 value of v is not a number, such as "ask", and keeps its text.');
  const lines = '{"k":"x","v":1.5}\n{"k":"x","v":"ask"}\n';
  expect((await demo.download('JSON Lines')).text).toBe(lines);
  expect(await runCopiedCode(demo, { 'test.xml': xml })).toBe(lines);

  await demo.addFilter('v', 'is over', '1');
  await expect(demo.rowCount).toHaveText('1 row matches.');
  await expect(demo.records.locator('.card-foot.caution')).toHaveCount(0);
  expect(await runCopiedCode(demo, { 'test.xml': xml })).toBe('{"k":"x","v":1.5}\n');
});

test('a heading sums up its column, for the rows that match', async ({ demo, page }) => {
  await demo.upload(`<a><r to="Oslo" sum="0.1" on="2024-03-09T08:00"/><r to="Rome" sum="0.2" on="2023-01-31T23:30-05:00"/>
    <r to="Oslo" sum="1000.4" on="2024-03-09T09:00"/><r to="Oslo"/></a>`);
  const summaryOf = async (name) => {
    await page.keyboard.press('Escape');
    await demo.grid.getByRole('button', { name, exact: true }).click();
    await expect(page.getByRole('dialog').getByRole('status')).toContainText('Of all');
    return page.getByRole('dialog').locator('dd, li').allTextContents();
  };
  expect((await summaryOf('sum')).slice(0, 3)).toEqual(['3 of 4 rows', '0.1 to 1,000.4', '1,000.7']);
  expect((await summaryOf('on'))[1]).toBe('2023-01-31 to 2024-03-09');
  await expect(page.getByRole('dialog')).toContainText('Different days2');
  expect(await summaryOf('to')).toEqual(['4 of 4 rows', '2', 'Oslo 3', 'Rome 1']);

  await page.keyboard.press('Escape');
  await demo.addFilter('sum', 'is under', '1');
  await expect(demo.rowCount).toHaveText('2 rows match.');
  expect((await summaryOf('sum')).slice(0, 3)).toEqual(['2 of 2 matching rows', '0.1 to 0.2', '0.3']);
});

test('a long value is cut in its cell, longer in its row, and whole in the export', async ({ demo, page }) => {
  const long = 'word '.repeat(100_000);
  await demo.upload(`<row>${long}</row>`);
  await expect(demo.cells(0)).toHaveText([/^.{400}…$/]);
  await demo.rows.getByRole('button').click();
  await expect(demo.region("The row's values")).toContainText('This is its start.');
  await expect(demo.region("The row's XML")).toContainText('This is only the start of the row.');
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

  expect(await runCopiedCode(demo, { [`${MARKUP}.xml`]: TRICKY })).toBe(jsonLines);
  expect(await readSheet((await demo.download('Excel')).bytes)).toEqual([
    ['__proto__', 'note', "it's <b>", '@two'],
    ['-12.5', MARKUP, '=1+1', 'say "né", \\'],
    ['007', null, null, '-A1'],
  ]);

  await demo.rows.first().getByRole('button').click();
  await expect(demo.region("The row's XML")).toContainText('<tag k="it');
  await expect(page.locator('main :is(img, b, tag)')).toHaveCount(0);
});

test('the copied code runs in a page as it stands', async ({ demo, page, site }) => {
  const xml = '<a><r n="1"/><r n="2"/></a>';
  await demo.upload(xml);
  const code = await copyCode(demo, 'Browser');
  const imports = { xmlfold: `${site.folder('/dist/', join(projectRoot, 'dist'))}index.js` };
  const own = await page.context().newPage();
  const printed = [];
  own.on('console', (message) => message.type() === 'log' && printed.push(message.text()));
  await own.goto(
    site.text(
      '/own',
      `<script type="importmap">${JSON.stringify({ imports })}</script><body><script type="module">${code}</script>`,
    ),
  );
  await own.locator('input').setInputFiles({ name: 'a.xml', mimeType: 'text/xml', buffer: Buffer.from(xml) });
  await expect.poll(() => printed).toEqual(['{n: 1}', '{n: 2}']);
});
