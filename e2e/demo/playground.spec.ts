/** The playground. */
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
  await expect(page.getByRole('alert')).toContainText(/mismatched-tag.*Use mode: 'recover'/);
  await expect(events).toHaveCount(2);
  await demo.button('Repair and read again').click();
  await expect(events).toHaveCount(4);
  await expect(page.getByLabel('mode')).toHaveValue('recover');
  await expect(demo.region('Playground warnings')).toContainText('Line 1, column 7');
});

test('the playground shows its error wherever its output is in sight', async ({ demo, page }) => {
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 640 });
    await page.getByLabel('XML to parse').fill(`<a><b${width}></a>`);
    await page.locator('.editor').evaluate((editor) => editor.scrollIntoView());
    const alert = page.getByRole('alert').filter({ hasText: `b${width}` });
    await expect(alert).toBeInViewport({ ratio: 1 });
    expect((await alert.boundingBox()).y).toBeLessThan((await demo.region('Playground output').boundingBox()).y);
    await expect(demo.region('Playground')).toContainText('2 events before the fault');
  }
});

test('the playground shows the top of a very deep tree, and goes on working', async ({ demo, page }) => {
  const output = demo.region('Playground output');
  await page.getByRole('radio', { name: 'Tree' }).check();
  await page.getByLabel('XML to parse').fill('<a>'.repeat(2500) + '</a>'.repeat(2500));
  await expect(page.getByRole('alert')).toContainText('limit');
  await demo.button(/without that limit/).click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(output).toContainText('too long or too deep');
  await page.getByRole('radio', { name: 'Records' }).check();
  await page.getByLabel('Record path').fill('/a');
  await expect(demo.region('Playground')).toContainText('1 record');
  await expect(output).toContainText('"a": "…"');
  await page.getByLabel('XML to parse').fill('<a>flat</a>');
  await expect(output).toHaveText('[ "flat" ]');
  await demo.button('Reset options').click();
  await expect(demo.region('Playground')).toContainText('await parse(xml).records');
});
