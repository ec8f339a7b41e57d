/** What a person does with `examples/importer` month after month. */
import { expect, type Page } from '@playwright/test';

const offer = (id: string, name: string, cost: string, from: string): string =>
  `<offer id="${id}"><name>${name}</name><cost>${cost}</cost><from>${from}</from></offer>`;

const FIRST: string = `<feed><shop id="1"/><shop id="2"/>
  ${offer('007', 'Tea', '1.024,50 €', '27.10.2024')}
  ${offer('008', '', '5 €', '01.11.2024')}
  ${offer('009', 'Cup', '2,25 €', '')}
</feed>`;
/** It has another wrapper, a larger table before the offers, and nothing to tell a day from a month. */
const SECOND: string = `<export>${'<shop id="1" city="a" street="b"/>'.repeat(400)}<offers>
  ${offer('010', 'Pot', '7,50 €', '03.12.2024')}
  ${offer('011', 'Lid', '&lt;b>ask&lt;/b>', '')}
  ${Array(250)
    .fill(offer('012', 'Tin', '1 €', 'soon'))
    .join('\n')}
</offers></export>`;
/** An offer in a note makes the path longer, and a bad value in each column hides how the others are written. */
const THIRD: string = `<feed><note><offer>no</offer></note><offers>
  ${offer('013', 'Mug', '$1,200.50', '12/31/2024')}
  ${offer('014', 'Jar', 'ask', 'soon')}
</offers></feed>`.replaceAll('</from>', '</from><available>2020-01-01</available>');

export async function driveImporter(page: Page, url: string): Promise<void> {
  const status = page.getByRole('status');
  const problems = page.getByRole('table', { name: 'Bad values' }).locator('tbody tr');
  const pick = (text: string): Promise<void> =>
    page.getByLabel('XML file').setInputFiles({ name: 'offers.xml', mimeType: 'text/xml', buffer: Buffer.from(text) });
  const imported: unknown[] = [];
  page.on('console', (message) => {
    if (message.text().startsWith('Imported ')) imported.push(...JSON.parse(message.text().slice('Imported '.length)));
  });

  await page.goto(url);
  await pick(FIRST);
  await expect(status).toHaveText('Choose a column for code, title, price.');
  for (const [name, column] of Object.entries({ code: 'id', title: 'name', price: 'cost', available: 'from' })) {
    await page.getByLabel(name, { exact: true }).selectOption(column);
  }
  await expect(status).toHaveText('Rows ready: 2. Rows with bad values, which will be left out: 1.');
  await expect(problems.getByRole('cell')).toHaveText(['3', 'title', '', 'Missing']);
  await page.getByRole('button', { name: 'Import' }).click();
  await expect(status).toHaveText('Rows imported: 2.');
  expect(imported.splice(0)).toEqual([
    { code: '007', title: 'Tea', price: 1024.5, available: '2024-10-27' },
    { code: '009', title: 'Cup', price: 2.25, available: null },
  ]);

  await page.reload();
  await pick(SECOND);
  await expect(status).toHaveText('Rows ready: 1. Rows with bad values, which will be left out: 251.');
  await expect(problems.first().getByRole('cell')).toHaveText(['3', 'price', '<b>ask</b>', 'Not a number']);
  await page.getByRole('button', { name: 'Show more' }).click();
  await expect(problems).toHaveCount(251);
  await expect(problems.last().getByRole('cell')).toHaveText(['253', 'available', 'soon', 'Not a day']);
  await page.getByRole('button', { name: 'Import' }).click();
  await expect(status).toHaveText('Rows imported: 1.');
  expect(imported).toEqual([{ code: '010', title: 'Pot', price: 7.5, available: '2024-12-03' }]);

  await pick(`<feed>${offer('015', 'Tea', '5 €', '31.12.2024').repeat(2)}</feed>`);
  await expect(status).toHaveText('Rows ready: 2. Rows with bad values, which will be left out: 0.');
  await expect(page.getByLabel('price decimal')).toHaveValue(',');

  await pick(THIRD);
  await expect(status).toHaveText('Rows ready: 0. Rows with bad values, which will be left out: 2.');
  await expect(page.getByLabel('price unit')).toHaveValue('€');
  await page.getByLabel('price decimal').fill(';');
  await expect(status).toContainText("one of ',', '.'");
  await page.getByLabel('price decimal').fill('.');
  await page.getByLabel('price unit').fill('$');
  await page.getByLabel('available', { exact: true }).selectOption('None');
  await expect(status).toHaveText('Rows ready: 1. Rows with bad values, which will be left out: 1.');
  await page.getByRole('button', { name: 'Import' }).click();
  await expect(status).toHaveText('Rows imported: 1.');
  expect(imported.at(-1)).toEqual({ code: '013', title: 'Mug', price: 1200.5 });

  await page.reload();
  await pick(THIRD);
  await expect(status).toHaveText('Rows ready: 1. Rows with bad values, which will be left out: 1.');
  await expect(page.getByLabel('available', { exact: true })).toHaveValue('None');

  await pick('<a><b></a>');
  await expect(status).toContainText('</b>');
  await expect(page.getByRole('button', { name: 'Import' })).toBeHidden();
}
