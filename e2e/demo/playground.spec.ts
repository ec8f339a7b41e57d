/** The playground and the race. */
import { expect, test } from './fixtures.ts';

test('the playground opens with five events, and follows what is typed and set', async ({ demo, page }) => {
  const output = demo.region('Playground output');
  await expect(output.getByRole('listitem')).toHaveText([
    "{ type: 'start', name: 'doc', attributes: {} }",
    "{ type: 'start', name: 'Element', attributes: { Attribute: 'Value' } }",
    "{ type: 'text', text: 'Text' }",
    "{ type: 'end', name: 'Element' }",
    "{ type: 'end', name: 'doc' }",
  ]);

  await page.getByLabel('XML to parse').fill('<a><!--hi--><b id="1">x</b></a>');
  await page.getByLabel('comment').check();
  await expect(output.getByRole('listitem').nth(1)).toHaveText("{ type: 'comment', text: 'hi' }");
  await expect(demo.region('Playground')).toContainText("await parse(xml, { include: ['comment'] }).toArray()");

  const shown = async () => JSON.parse(await output.locator('pre').textContent());
  await page.getByRole('radio', { name: 'Records' }).check();
  await page.getByLabel('Record path').fill('b');
  await expect.poll(shown).toEqual([{ '@id': '1', '#text': 'x' }]);
  await page.getByRole('radio', { name: 'Tree' }).check();
  await expect.poll(shown).toMatchObject({ type: 'document', children: [{ name: 'a' }] });
});

test("the playground's path follows the XML until one is typed", async ({ demo, page }) => {
  const path = page.getByLabel('Record path');
  await page.getByRole('radio', { name: 'Records' }).check();
  await expect(path).toHaveValue('Element');
  await page.getByLabel('XML to parse').fill('<shop><name>N</name><item>1</item><item>2</item></shop>');
  await expect(path).toHaveValue('item');
  await expect(demo.region('Playground')).toContainText('2 records');
  await path.fill('name');
  await page.getByLabel('XML to parse').fill('<a><name>M</name><b/><b/></a>');
  await expect(demo.region('Playground output')).toContainText('"M"');
  await path.fill('');
  await path.blur();
  await expect(path).toHaveValue('b');
});

test('the playground shows the events before a fault, and repairs on request', async ({ demo, page }) => {
  const events = demo.region('Playground output').getByRole('listitem');
  await page.getByLabel('XML to parse').fill('<a><b></a>');
  await expect(page.getByRole('alert')).toContainText('mismatched-tag');
  await expect(events).toHaveCount(2);
  await demo.button('Repair and read again').click();
  await expect(events).toHaveCount(4);
  await expect(page.getByLabel('mode')).toHaveValue('recover');
  await expect(demo.region('Playground warnings')).toContainText('Line 1, column 7');
});

test('the race times four parsers on the same capped start of a file', async ({ demo }) => {
  await demo.dropHugeFile();
  await expect(demo.button('Start the race')).toBeDisabled();
  await demo.button('Cancel').click();
  await demo.button('Start the race').click();
  const race = demo.region('Race');
  await expect(race.getByRole('status')).toHaveText(/^Finished on the first 1\d(\.\d)? MB of dropped.xml/);
  await expect(race.getByRole('rowheader')).toHaveText([/^DOMParser/, /^saxes/, /^easysax/, /^xmlfold/]);
  const cells = await race.getByRole('cell').allTextContents();
  const duration = expect.stringMatching(/^[\d.]+ m?s$/);
  expect(cells[2]).toMatch(/^\d{3},\d{3}$/);
  expect(cells).toEqual([1, 2, 3, 4].flatMap(() => [duration, duration, cells[2]]));
});

test('the race takes a file that only xmlfold could read as it is', async ({ demo }) => {
  await demo.button('Log with many roots').click();
  await demo.button('Read again as a sequence').click();
  await demo.button('Start the race').click();
  await expect(demo.region('Race').getByRole('cell', { name: '601', exact: true })).toHaveCount(4);
});
