/** The page for everyone: axe in each state, a phone's width, and the keyboard alone. */
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './fixtures.ts';

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html, nodes[0].failureSummary])).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`axe finds nothing and nothing overflows: ${colorScheme}, ${width} pixels wide`, async ({ demo, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await expect(demo.region('Playground')).toContainText('5 events');
    await expectAccessible(page);

    await demo.button('Wrong encoding').click();
    await page.getByLabel('XML to parse').fill('<a><b></a>');
    await expect(page.getByRole('alert')).toHaveCount(2);
    await demo.button(/^Columns/).click();
    await expectAccessible(page);

    await demo.button('Broken feed').click();
    // The playground has such a button too, and so has the last file until this one replaces it.
    await expect(page.getByRole('alert').first()).toContainText('unescaped-character');
    await demo.button('Repair and read again').first().click();
    await expect(demo.region('Warnings')).toBeVisible();
    await demo.download('CSV');
    await demo.button('Start the race').click();
    await page.getByRole('radio', { name: 'Records' }).check();
    await expect(demo.region('Race')).toContainText('Finished');
    await expectAccessible(page);

    await demo.button('Bank statements').click();
    await expect(demo.headers.first()).toHaveText('Amt');
    await demo.addFilter('Amt', 'is between', '100', '500');
    await demo.button(/^Columns/).click();
    await page.getByLabel('Find a column').fill('Ustrd');
    await page.getByLabel('Type of Ustrd').selectOption('number');
    await expect(demo.records).toContainText(/not numbers.*rows match\./);
    await demo.goTo('2');
    await expectAccessible(page);

    await demo.rows.nth(1).getByRole('button').click();
    await expect(demo.region("The row's XML")).toContainText('<Ntry>');
    await expectAccessible(page);

    await page.keyboard.press('Escape');
    await page.keyboard.press('Shift+Enter');
    await expect(page.getByRole('dialog')).toContainText('Of all rows that match.');
    await expectAccessible(page);
  });
}

test('on a phone, rows and Export are in sight at once, and the columns can be told apart', async ({ demo, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await demo.button('Bank statements').click();
  await expect(demo.state).toHaveText('Done');
  await expect(demo.cells(0).first()).toBeInViewport({ ratio: 0.9 });
  await expect(demo.button('Export CSV')).toBeInViewport({ ratio: 1 });

  const party = (role) => `<Details><Parties><${role}><Name>x</Name></${role}></Parties></Details>`;
  await demo.upload(`<all>${`<row>${party('Creditor')}</row><row>${party('Debtor')}</row>`.repeat(2)}</all>`);
  await expect(demo.headers.first()).toContainText('Creditor');
  await demo.button(/^Columns/).click();
  const paths = page.getByRole('list', { name: 'Columns' }).locator('code');
  await expect(paths).toHaveText([/Creditor/, /Debtor/]);
  expect(await paths.evaluateAll((all) => all.map((path) => path.scrollWidth - path.clientWidth))).toEqual([0, 0]);
});

test('axe finds nothing while a large file is read', async ({ demo, page }) => {
  await demo.dropHugeFile();
  await expect(demo.rows.first()).toBeVisible();
  await expectAccessible(page);
});

test('a sample can be opened, explored and exported by keyboard alone', async ({ demo, page }) => {
  async function tabTo(target, key = 'Tab') {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press(key);
      if (await target.evaluate((element) => element === document.activeElement)) break;
    }
    await expect(target).toBeFocused();
  }

  await tabTo(page.getByLabel('Choose a file'));
  await tabTo(demo.button('Shop orders'));
  await page.keyboard.press('Enter');
  await expect(demo.state).toHaveText('Done');
  await tabTo(page.getByRole('tree'));
  for (const key of ['End', 'ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowLeft', 'ArrowUp', 'Enter']) {
    await page.keyboard.press(key);
  }
  await expect(demo.chosenElement).toHaveText(/^item/);
  await tabTo(demo.button('Export CSV'), 'Shift+Tab');
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  expect(download.suggestedFilename()).toBe('orders-item.csv');

  await page.getByLabel('XML to parse').focus();
  await tabTo(page.getByRole('radio', { name: 'Events' }));
});
