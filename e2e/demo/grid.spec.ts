/** Every row is in reach: by scrollbar, wheel, keys and number. */
import { gzipSync } from 'node:zlib';
import { expect, test } from './fixtures.ts';

const numbered = (count) => `<all>\n${Array.from({ length: count }, (_, n) => `<row n='${n + 1}'/>\n`).join('')}</all>`;

const firstDrawn = async (demo) => Number(await demo.rows.first().getAttribute('aria-rowindex')) - 1;

test('rows that are together taller than any element are all reached exactly', async ({ demo, page }) => {
  const rows = Array.from({ length: 1000 }, (_, n) => `<r n="${n + 1}"/>`).join('');
  await demo.drop('<all>', rows, 1500, '<r n="0"/></all>');
  await expect(demo.rowCount).toHaveText('1,500,001 rows.', { timeout: 30_000 });
  const box = demo.records.locator('.row-grid');
  await box.scrollIntoViewIfNeeded();
  const expectRow = async (number) => {
    await expect(demo.cellsOfRow(number)).toHaveText([String(number > 1_500_000 ? 0 : ((number - 1) % 1000) + 1)]);
    await expect(demo.cellsOfRow(number)).toBeInViewport({ ratio: 0.9 });
  };

  await box.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expectRow(1_500_001);
  await expect(demo.headers).toBeInViewport();
  expect(await demo.rows.count()).toBeLessThan(50);
  await box.evaluate((element) => element.scrollTo(0, (element.scrollHeight - element.clientHeight) / 2));
  await expect.poll(async () => Math.abs((await firstDrawn(demo)) - 750_000)).toBeLessThan(50);
  await expectRow((await firstDrawn(demo)) + 2);

  await demo.goTo('1,234,567');
  await expectRow(1_234_567);
  await box.hover();
  for (const [pixels, first] of [
    [90, 1_234_570],
    [-30, 1_234_569],
    [-9000, 1_234_269],
  ]) {
    await page.mouse.wheel(0, pixels);
    await expect.poll(() => firstDrawn(demo)).toBe(first);
    await expectRow(first);
  }

  await demo.records.getByRole('button', { name: 'Go', exact: true }).focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowUp');
  await expect(demo.grid).toBeFocused();
  expect(Math.abs((await firstDrawn(demo)) - 1_234_269)).toBeLessThan(2);
  await page.keyboard.press('End');
  await expectRow(1_500_001);

  await demo.goTo('1,495,000');
  await expectRow(1_495_000);
  await box.hover();
  for (const first of [1_496_000, 1_497_000, 1_498_000, 1_499_000]) {
    await page.mouse.wheel(0, 1000 * 30);
    await expect.poll(() => firstDrawn(demo)).toBe(first);
  }
  await page.mouse.wheel(0, 1001 * 30);
  await expectRow(1_500_001);
  await demo.grid.focus();
  await page.keyboard.press('Home');
  await expectRow(1);
  await demo.goTo('2000000');
  await expect(demo.records).toContainText('There is no row 2,000,000.');
});

test('the grid is one Tab stop, and its columns are widened by keys and by pointer', async ({ demo, page }) => {
  await demo.upload(
    `<all>${`<row ${Array.from({ length: 150 }, (_, n) => `a${n}="v ${n}"`).join(' ')}/>`.repeat(99)}</all>`,
  );
  await expect(demo.cells(0).first()).toHaveText('v 0');
  const width = async () => (await demo.headers.first().boundingBox()).width;
  const before = await width();
  await demo.records.getByRole('button', { name: 'Go', exact: true }).focus();
  await page.keyboard.press('Tab');
  await expect(demo.grid).toBeFocused();
  await page.keyboard.press('Shift+ArrowRight');
  await expect.poll(width).toBe(before + 40);

  const grip = await demo.headers.first().getByTitle('Drag to change the width').boundingBox();
  await page.mouse.move(grip.x + 5, grip.y + 5);
  await page.mouse.down();
  await page.mouse.move(grip.x + 105, grip.y + 5);
  await page.mouse.up();
  await expect.poll(width).toBe(before + 140);

  await demo.grid.focus();
  await page.keyboard.press('PageDown');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('heading')).toHaveText(/^Row \d\d$/);
  await page.keyboard.press('Escape');
  await expect(demo.grid).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(demo.records.locator(':focus')).toHaveCount(0);

  await demo.records.locator('.row-grid').evaluate((box) => box.scrollTo(box.scrollWidth, 0));
  await expect(demo.headers.last()).toHaveText('a149');
  await expect(demo.cells(0).last()).toHaveText('v 149');
  await expect(demo.cells(0).last()).toBeInViewport();
});

test("a row's XML is the file's own, with its line", async ({ demo, page }) => {
  const row = `<row  n='é' a="x>y"><!-- </row> --><row/>&#65;<![CDATA[</row>]]></row >`;
  await demo.upload(`\ufeff<all>\r\n<row n="ü"/>\r\n  ${row}<row n="z"/></all>`);
  await demo.rows.filter({ hasText: 'é' }).getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('Line 3, column 3');
  await expect.poll(() => demo.region("The row's XML").textContent()).toBe(row);
});

test('a file without checkpoints is scrolled both ways too, and the page says that it reads', async ({
  demo,
  page,
}) => {
  await demo.upload(gzipSync(numbered(30_000)), 'rows.xml.gz');
  await expect(demo.rowCount).toHaveText('30,000 rows.');
  await page.evaluate(() => {
    const foot = document.querySelector('.row-count').parentElement;
    window.said = '';
    new MutationObserver(() => (window.said += foot.textContent)).observe(foot, { childList: true });
  });
  for (const number of [29_000, 15_000, 15_900]) {
    await demo.goTo(String(number));
    await expect(demo.cellsOfRow(number)).toHaveText([String(number)]);
  }
  expect(await page.evaluate(() => window.said)).toContain('Reading the file up to these rows');
  await demo.button('15,901').click();
  await expect(demo.region("The row's XML")).toContainText('<row n="15901"/>This is the row as it was read.');
});

test('a row that is not counted yet is waited for, and those counted before a Cancel stay in reach', async ({
  demo,
}) => {
  await demo.dropHugeFile();
  await expect(demo.rowCount).toContainText('so far');
  await demo.goTo('399,000,000');
  await expect(demo.records).toContainText('Row 399,000,000 is shown once the count gets there.');
  await demo.goTo('300,000');
  await expect(demo.cellsOfRow(300_000).first()).toHaveText('12345', { timeout: 20_000 });
  await demo.button('Cancel').click();
  await expect(demo.rowCount).toContainText('in the part that was read');
  await demo.goTo('100,000');
  await expect(demo.cellsOfRow(100_000).first()).toHaveText('12345');
});
