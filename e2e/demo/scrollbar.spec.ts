/** The grid under a real drag of its scrollbar, which the other tests' browser does not draw. */
import { launchOptions } from '../../scripts/harness/chromium.ts';
import { expect, test } from './fixtures.ts';

const options = launchOptions();
test.use({ launchOptions: { ...options, ignoreDefaultArgs: [...options.ignoreDefaultArgs, '--hide-scrollbars'] } });

test('a drag of the scrollbar reaches the middle, the last row and the first', async ({ demo, page }) => {
  await demo.drop('<all>', Array.from({ length: 1000 }, (_, n) => `<r n="${n}"/>`).join(''), 500, '</all>');
  await expect(demo.rowCount).toHaveText('500,000 rows.');
  const box = demo.records.locator('.row-grid');
  await box.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await box.boundingBox();
  // A drag can end one step short if two moves fall in one frame, so the pointer moves again at its goal.
  const dragTo = async (top) => {
    await page.mouse.move(x + width - 7, y + top, { steps: 8 });
    for (const offset of [1, 0]) {
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
      await page.mouse.move(x + width - 7, y + top + offset);
    }
  };
  const firstDrawn = async () => Number(await demo.rows.first().getAttribute('aria-rowindex')) - 1;

  await dragTo(18);
  await page.mouse.down();
  await dragTo(height / 2);
  await expect.poll(async () => Math.abs((await firstDrawn()) - 250_000)).toBeLessThan(15_000);
  await expect(async () => {
    const number = await firstDrawn();
    expect(await demo.cellsOfRow(number).allTextContents()).toEqual([String((number - 1) % 1000)]);
  }).toPass();
  await dragTo(height);
  await expect(demo.cellsOfRow(500_000)).toHaveText(['999']);
  await expect(demo.cellsOfRow(500_000)).toBeInViewport({ ratio: 0.9 });
  await dragTo(0);
  await expect(demo.cellsOfRow(1)).toHaveText(['0']);
});
