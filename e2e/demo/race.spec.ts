/** The race of four parsers. */
import { gzipSync } from 'node:zlib';
import { expect, test } from './fixtures.ts';

const statusOf = (demo) => demo.region('Race').getByRole('status');
const countsOf = (demo) => demo.region('Race').locator('td:nth-child(4)');

test('the race times four parsers on the same capped start of a file', async ({ demo }) => {
  await demo.dropHugeFile();
  await expect(demo.button('Start the race')).toBeDisabled();
  await demo.button('Cancel').click();
  await demo.button('Start the race').click();
  await expect(statusOf(demo)).toHaveText(/^Finished on the first \d{3},\d{3} elements of dropped.xml/);
  const [count] = /[\d,]+/.exec(await statusOf(demo).textContent());
  const race = demo.region('Race');
  await expect(race.getByRole('rowheader')).toHaveText([/^DOMParser/, /^saxes/, /^easysax/, /^xmlfold/]);
  const duration = /^[\d.]+ m?s$/;
  await expect(race.getByRole('cell')).toHaveText([1, 2, 3, 4].flatMap(() => [duration, duration, count]));
});

test("the race gives the file's own count and size, and forgets them with the file", async ({ demo }) => {
  const files = { 'a.xml': '<a><parsererror/><!-- not copied --></a>', 'b.xml.gz': gzipSync('<a><b/></a>') };
  await demo.uploadAll(files);
  await demo.button('Start the race').click();
  await expect(statusOf(demo)).toContainText(`Finished on all of 2 files (${40 + files['b.xml.gz'].length} bytes).`);
  await expect(countsOf(demo)).toHaveText(['4', '4', '4', '4']);

  await demo.upload('<a><b/><b/>&</a>', 'broken.xml');
  await expect(countsOf(demo)).toHaveText(['–', '–', '–', '–']);
  await demo.button('Start the race').click();
  await expect(statusOf(demo)).toContainText('the first 3 elements of broken.xml, which come before a fault.');

  await demo.upload('{"a": 1}', 'data.json');
  await expect(statusOf(demo)).toHaveText('On data.json.');
  await demo.button('Start the race').click();
  await expect(demo.region('Race').getByRole('alert')).toContainText(/nothing to race on.*JSON/);
});

test('the race takes a file that only xmlfold could read as it is', async ({ demo }) => {
  await demo.button('Log with many roots').click();
  await demo.button('Read again as a sequence').click();
  await demo.button('Start the race').click();
  await expect(countsOf(demo)).toHaveText(['600', '600', '600', '600']);

  await demo.upload('<?xml version="1.1"?><a b="&#2;"><c>&#1;</c></a>');
  await expect(statusOf(demo)).toHaveText('On test.xml.');
  await demo.button('Start the race').click();
  await expect(countsOf(demo)).toHaveText(['2', '2', '2', '2']);
});

test('the race stops, and a double click does not start it over', async ({ demo }) => {
  await demo.button('Start the race').dblclick();
  await demo.button('Stop the race').dblclick();
  await expect(statusOf(demo)).toHaveText(/^Stopped/);
  await expect(demo.button('Start the race')).toBeFocused();
  await expect(countsOf(demo).last()).toHaveText('–');
});
