/** The table, its exports and the code that gives its rows. */
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from './fixtures.ts';

const numbered = (count) => `<all>${Array.from({ length: count }, (_, n) => `<row n="${n + 1}"/>`).join('')}</all>`;

const MARKUP = '<img src=x onerror=alert(1)>';
const TRICKY = `<all>
  <row __proto__="-12.5" note="&lt;img src=x onerror=alert(1)>">
    <tag k="it's &lt;b>" v="=1+1"/><tag k="@two" v='say "né", \\'/>
  </row>
  <row __proto__="007"><tag k="@two" v="-A1"/></row>
</all>`;

function privateFile(page, name) {
  return page.evaluate(async (name) => {
    const file = await (await (await navigator.storage.getDirectory()).getFileHandle(name)).getFile();
    return { size: file.size, end: await file.slice(-18).text() };
  }, name);
}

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
  await page.getByLabel('Path of a new column').fill('b[c]');
  await demo.button('Add column').click();
  await expect(page.getByRole('alert')).toContainText('invalid-path');
  await page.getByLabel('Path of a new column').fill('.//c');
  await demo.button('Add column').click();

  await expect(demo.headers).toHaveText(['c', 'Number, "first"', 'x', 'i']);
  await expect(demo.cells(0)).toHaveText(['p', '1', '-2.5', 'q | r']);
  expect((await demo.download('CSV')).text).toBe('\ufeffc,"Number, ""first""",x,i\r\np,1,-2.5,q | r\r\n,2,1000,\r\n');

  await page.getByLabel('Type of i', { exact: true }).selectOption('number');
  await expect(demo.records).toContainText('The table has columns now that this export lacks.');
  await expect(page.getByRole('alert')).toContainText('invalid-value');
  await page.getByLabel('Type of i', { exact: true }).selectOption('markup');
  await expect(demo.cells(0).last()).toHaveText('<i>q</i> | <i>r</i>');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a long value is cut in its cell, longer in its row, and whole in the export', async ({ demo, page }) => {
  const long = 'word '.repeat(100_000);
  await demo.upload(`<row>${long}</row>`);
  await expect(demo.cells(0)).toHaveText([/^.{160}…$/]);
  await demo.rows.getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('An export has all 500,000 characters.');
  await page.keyboard.press('Escape');
  expect(JSON.parse((await demo.download('JSON Lines')).text)).toEqual({ row: long });
});

test('markup, quotes and formulas stay text in the page, the exports and the code', async ({ demo, page, context }) => {
  await demo.upload(TRICKY, `${MARKUP}.xml`);
  await expect(demo.headers).toHaveText(['__proto__', 'note', '@two', "it's <b>", 'tag_k', 'tag_v']);
  await expect(demo.cells(0).nth(3)).toHaveText('=1+1');
  await expect(demo.cells(0).nth(1)).toHaveText(MARKUP);
  await expect(page.locator('main :is(img, b)')).toHaveCount(0);

  expect((await demo.download('CSV')).text.split('\r\n')).toEqual([
    "\ufeff__proto__,note,'@two,it's <b>,tag_k,tag_v",
    `-12.5,${MARKUP},"say ""né"", \\",'=1+1,it's <b> | @two,"'=1+1 | say ""né"", \\"`,
    "007,,'-A1,,'@two,'-A1",
    '',
  ]);
  const { text: jsonLines } = await demo.download('JSON Lines');
  expect(jsonLines.split('\n')[1]).toBe(
    `{"__proto__":"007","note":null,"@two":"-A1","it's <b>":null,"tag_k":["@two"],"tag_v":["-A1"]}`,
  );

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await demo.button('Copy code').click();
  await expect(page.getByText('Copied')).toBeVisible();
  const program = `const file = new File([${JSON.stringify(TRICKY)}], 'test.xml');
    console.log = (row) => process.stdout.write(JSON.stringify(row) + '\\n');
    ${await page.evaluate(() => navigator.clipboard.readText())}`;
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input: program, cwd: projectRoot });
  expect(printed.toString()).toBe(jsonLines);
});

test('a large export streams into the file that was picked', async ({ demo, page }) => {
  await demo.exportToPrivateStorage();
  await demo.upload(gzipSync(`<all>${'<row n="1234567"/>'.repeat(1_100_000)}</all>`), 'big.xml.gz');
  await expect(demo.state).toHaveText('Done');
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText('Saved 1,100,000 rows to big-row.csv. Excel opens');
  expect(await privateFile(page, 'big-row.csv')).toEqual({ size: 6 + 9 * 1_100_000, end: '1234567\r\n1234567\r\n' });
});

test('a cancelled export writes nothing', async ({ demo, page }) => {
  await demo.exportToPrivateStorage();
  await demo.dropHugeFile();
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText(/\d,\d{3} rows, [\d.]+ MB\/s, .* left/);
  await demo.button('Cancel export').click();
  await expect(demo.records).toContainText('The export was cancelled.');
  expect((await privateFile(page, 'dropped-row.csv')).size).toBe(0);
});
