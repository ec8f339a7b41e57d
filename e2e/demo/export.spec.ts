/** What exports hold, by independent readers, and exports that are large, that wait, or that are cancelled. */
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { parse as readCsv } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { expect, test } from './fixtures.ts';
import { runCopiedCode } from './run-code.ts';

function privateFile(page, name) {
  return page.evaluate(async (name) => {
    const file = await (await (await navigator.storage.getDirectory()).getFileHandle(name)).getFile();
    return { size: file.size, end: await file.slice(-18).text() };
  }, name);
}

const outcomeOf = (demo) => demo.records.locator('.export-status').getByRole('status');
const withoutDialog = (page) => page.evaluate(() => Object.assign(window, { showSaveFilePicker: undefined }));
const csvOf = async (demo, delimiter = ',') => readCsv((await demo.download('CSV')).bytes, { bom: true, delimiter });
const sheetOf = async (demo) => readSheet((await demo.download('Excel')).bytes);
const objectsIn = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test("a workbook has its columns' types, and tells of what Excel cannot hold", async ({ demo }) => {
  await demo.upload(`<all>
    <r id="12345678901234567890" code="007" call="+4722334455" headphone_level="0.5" price="1.024,50 €" on="yes"
      born="27.10.1984" at="2024-03-09T13:00:00+01:00"><sold/></r>
    <r id="2" code="8" call="2025550123" headphone_level="7.2e-05" price="-3 €" on="no"
      born="14.03.1879" at="2024-03-10T06:00:00"/></all>`);
  const { name, bytes } = await demo.download('Excel');
  expect(name).toBe('test-r.xlsx');
  expect(await readSheet(bytes)).toEqual([
    ['id', 'code', 'call', 'headphone_level', 'price', 'on', 'born', 'at', 'sold'],
    [
      '12345678901234567890',
      '007',
      '+4722334455',
      0.5,
      1024.5,
      true,
      new Date('1984-10-27'),
      new Date('2024-03-09T12:00Z'),
      true,
    ],
    ['2', '8', '2025550123', 7.2e-5, -3, false, '1879-03-14', new Date('2024-03-10T06:00Z'), false],
  ]);
  await expect(outcomeOf(demo).locator('p')).toHaveText([
    'Saved 2 rows to test-r.xlsx.',
    /^In born, 1 cell had to be text/,
    'Numbers are saved without their units: price (€).',
    /^In at, times are saved in UTC/,
  ]);
});

test('a cell that is too long for Excel is told of, and only a workbook cuts it', async ({ demo }) => {
  const note = `${'a "b",\n'.repeat(5000)}end`;
  await demo.upload(`<all><r id="1"><note>${note}</note></r><r id="2"><note>${note.slice(0, 32_767)}</note></r></all>`);
  expect((await sheetOf(demo))[1]).toEqual([1, `${note.slice(0, 32_766)}…`]);
  await expect(outcomeOf(demo)).toContainText("In note, 1 cell had to be cut to Excel's 32,767 characters.");
  expect((await csvOf(demo))[1]).toEqual(['1', note]);
  await expect(outcomeOf(demo)).toContainText("In note, 1 cell went past Excel's 32,767 characters.");
});

test('lists keep their backslashes, and a CSV can have decimal commas', async ({ demo, page }) => {
  await demo.upload(String.raw`<all><r n="1.5" v="1.2.3; x\y"><p>C:\a</p><p>\\host\b</p><w>0.5</w><w>2</w></r>
    <r n="-2.25" v="4.5"><p>a | b</p></r></all>`);
  const paths = String.raw`C:\a | \\host\b`;
  expect((await csvOf(demo))[1]).toEqual(['1.5', '1.2.3; x\\y', paths, '0.5 | 2']);
  await expect(outcomeOf(demo)).toContainText('In p, 1 cell had " | " inside an item');
  expect((await sheetOf(demo))[1]).toEqual([1.5, '1.2.3; x\\y', paths, '0.5 | 2']);
  await page.getByLabel('Decimal comma').check();
  expect(await csvOf(demo, ';')).toEqual([
    ['n', 'v', 'p', 'w'],
    ['1,5', '1.2.3; x\\y', paths, '0,5 | 2'],
    ['-2,25', '4.5', 'a | b', ''],
  ]);
});

test('an export says which rows and files it leaves out', async ({ demo }) => {
  await demo.upload('<all><r>a</r><r>b</r><r>c');
  expect(await sheetOf(demo)).toEqual([['r'], ['a'], ['b']]);
  await expect(outcomeOf(demo)).toContainText(
    /^Saved only the 2 rows before a fault.*any rows from there on are left out/,
  );
  await expect(outcomeOf(demo)).not.toContainText('mode:');
  await demo.button('Repair and read again').click();
  await expect(demo.state).toHaveText(/^Done/);
  expect(await csvOf(demo)).toEqual([['r'], ['a'], ['b']]);
  await expect(outcomeOf(demo)).toContainText('1 row is left out, because the XML breaks off inside it.');

  await demo.uploadAll({ 'a.xml': '<all><r>a</r><r>b</r></all>', 'b.json': '{}', 'c.xml': '<all><r>c</r></all>' });
  await expect(demo.rows).toHaveCount(3);
  expect(objectsIn((await demo.download('JSON Lines')).text).map(({ r }) => r)).toEqual(['a', 'b', 'c']);
  await expect(outcomeOf(demo)).toContainText(
    '1 file is left out, because it is not XML data or is unreadable: b.json.',
  );
});

test('a value that does not fit keeps its text, and is counted only in the rows that are saved', async ({
  demo,
  page,
}) => {
  const xml = `<all>${'<r k="in" n="1.5"/>'.repeat(3000)}<r k="in" n="n/a"/><r k="out" n="?"/><r k="in" n="2"/></all>`;
  await demo.upload(xml);
  await demo.button(/^Columns/).click();
  await page.getByLabel('Type of @n').selectOption('number');
  expect((await csvOf(demo)).slice(-4).map(([, n]) => n)).toEqual(['1.5', 'n/a', '?', '2']);
  await expect(outcomeOf(demo)).toContainText('2 values of n are not numbers');

  const told = '1 value of n is not a number, such as "n/a", and keeps its text.';
  await page.getByLabel('Search all columns').fill('in');
  expect((await sheetOf(demo)).slice(-3).map(([, n]) => n)).toEqual([1.5, 'n/a', 2]);
  await expect(outcomeOf(demo)).toHaveText(`Saved 3,002 matching rows to test-r.xlsx. ${told}`);
  await page.getByLabel('Search all columns').fill('');
  await demo.addFilter('k', 'is', 'in');
  const { text } = await demo.download('JSON Lines');
  expect(objectsIn(text).slice(-3)).toEqual([1.5, 'n/a', 2].map((n) => ({ k: 'in', n })));
  await expect(outcomeOf(demo)).toHaveText(`Saved 3,002 matching rows to test-r.jsonl. ${told}`);
  expect(await runCopiedCode(demo, { 'test.xml': xml })).toBe(text);
});

test('an export that waits keeps the table and the filter of its click', async ({ demo, page }) => {
  await withoutDialog(page);
  const filler = '<!--filler-->'.repeat(80_000);
  const head = '<all><r a="1" b="x"/><r a="2" b="y"/><s c="3" d="x"/><s c="4" d="x"/>';
  await demo.drop(head, filler, 400, '<r a="5" b="x" late="z"/></all>');
  const downloading = page.waitForEvent('download');
  // All within the page, and so over in a few frames, while the end of the file is still far off.
  const statusAtEnd = await page.evaluate(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const find = async (selector, text = '') => {
      for (; ; await frame()) {
        const found = [...document.querySelectorAll(selector)].find(({ textContent }) => textContent.startsWith(text));
        if (found) return found;
      }
    };
    const search = async (value) => {
      Object.assign(await find('[type=search]'), { value }).dispatchEvent(new Event('input'));
      await frame();
    };
    await search('x');
    (await find('button', 'Export CSV')).click();
    await search('y');
    (await find('button', 'Go')).form.dispatchEvent(new Event('submit'));
    (await find('[role=treeitem]', 's')).click();
    await find('.records .path', 's');
    return (await find('.export-status')).textContent;
  });
  expect(statusAtEnd).toContain('The export starts once');
  const download = await downloading;
  expect(download.suggestedFilename()).toBe('dropped-r.csv');
  expect(readCsv(await readFile(await download.path()), { bom: true })).toEqual([
    ['a', 'b', 'late'],
    ['1', 'x', ''],
    ['5', 'x', 'z'],
  ]);
});

test('the focus stays through an export, and a double click saves one file', async ({ demo, page }) => {
  const downloads = [];
  page.on('download', (download) => downloads.push(download.suggestedFilename()));
  await demo.upload('<all><r>a</r><r>b</r></all>');
  await demo.button('Export Excel').press('Enter');
  await expect(outcomeOf(demo)).toContainText('Saved 2 rows');
  await expect(demo.button('Export Excel')).toBeFocused();
  await demo.button('Dismiss').press('Enter');
  await expect(demo.button('Export CSV')).toBeFocused();
  await demo.button('Export CSV').dblclick({ delay: 150 });
  await expect(outcomeOf(demo)).toContainText('test-r.csv');
  await demo.download('JSON Lines');
  await expect.poll(() => downloads).toEqual(['test-r.xlsx', 'test-r.csv', 'test-r.jsonl']);
});

test("a workbook goes on to a new sheet at Excel's row limit", async ({ demo, page }) => {
  await withoutDialog(page);
  await demo.upload(gzipSync(`<all>${'<r n="1"/>'.repeat(1_048_574)}<r n="2"/><r n="3"/></all>`), 'big.xml.gz');
  const [download] = await Promise.all([page.waitForEvent('download'), demo.button('Export Excel').click()]);
  await expect(demo.records).toContainText('Saved 1,048,576 rows to big-r.xlsx. They are on 2 sheets');
  const bytes = await readFile(await download.path());
  expect(await readSheet(bytes, 2)).toEqual([['n'], [3]]);
  // The library's stack overflows on a full sheet.
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'].subarray(-100))).toContain(
    '<row r="1048576"><c r="A1048576"><v>2</v></c></row></sheetData>',
  );
});

test('a large export streams into the file that was picked', async ({ demo, page }) => {
  await demo.exportToPrivateStorage();
  await demo.upload(gzipSync(`<all>${'<row n="1234567"/>'.repeat(1_100_000)}</all>`), 'big.xml.gz');
  await expect(demo.state).toHaveText('Done');
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText('Saved 1,100,000 rows to big-row.csv. Excel opens');
  expect(await privateFile(page, 'big-row.csv')).toEqual({ size: 6 + 9 * 1_100_000, end: '1234567\r\n1234567\r\n' });
});

test('an export that is cancelled, while it waits or while it runs, writes nothing', async ({ demo, page }) => {
  await demo.exportToPrivateStorage();
  await demo.dropHugeFile();
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText('The export starts once the whole file has been looked through');
  await demo.button('Cancel export').dblclick();
  await expect(outcomeOf(demo)).toHaveText('The export was cancelled.');
  await expect(demo.button('Dismiss')).toBeFocused();

  await demo.button('Cancel').click();
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText(/\d,\d{3} rows, [\d.]+ MB\/s, .* left/);
  await demo.button('Cancel export').dblclick();
  await expect(outcomeOf(demo)).toHaveText('The export was cancelled.');
  await expect(demo.button('Dismiss')).toBeFocused();
  expect((await privateFile(page, 'dropped-row.csv')).size).toBe(0);
});

test.describe('far from UTC', () => {
  test.use({ timezoneId: 'Asia/Tokyo' });

  test('a list of times is in UTC, and a CSV tells of the formulas that it guards', async ({ demo }) => {
    const times = '<at>2024-03-09T13:00:00+01:00</at><at>2024-03-10T06:00:00Z</at>';
    await demo.upload(`<all><r a="=1+1">${times}</r><r a="'tis">${times}</r><r a="@me"/></all>`);
    const list = '2024-03-09T12:00:00.000Z | 2024-03-10T06:00:00.000Z';
    expect((await sheetOf(demo))[1]).toEqual(['=1+1', list]);
    expect((await csvOf(demo))[1]).toEqual(["'=1+1", list]);
    await expect(outcomeOf(demo)).toContainText('In a, 2 cells looked like a formula, so an apostrophe');
  });
});
