/** Workbooks, large exports, and exports that wait or meet a bad value. */
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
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

test('a workbook keeps ids, zeros and phone numbers as text, and tells of a cell that is too long', async ({
  demo,
}) => {
  await demo.upload(`<all>
    <row id="12345678901234567890" code="007" call="+4722334455" price="4.50"><sold/><note>${'a '.repeat(20_000)}</note></row>
    <row id="2" code="8" call="2025550123" price="-3"/></all>`);
  const { name, bytes } = await demo.download('Excel');
  expect(name).toBe('test-row.xlsx');
  expect(await readSheet(bytes)).toEqual([
    ['id', 'code', 'call', 'price', 'sold', 'note'],
    ['12345678901234567890', '007', '+4722334455', 4.5, true, `${'a '.repeat(16_383)}…`],
    ['2', '8', '2025550123', -3, false, null],
  ]);
  await expect(demo.records).toContainText("In note, 1 cell had to be cut to Excel's 32,767 characters.");
});

test("a workbook goes on to a new sheet at Excel's row limit", async ({ demo, page }) => {
  await page.evaluate(() => Object.assign(window, { showSaveFilePicker: undefined }));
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

test('a workbook of the rows before a fault can be opened', async ({ demo }) => {
  await demo.upload('<all><r>a</r><r>b</r><r>&</r></all>');
  expect(await readSheet((await demo.download('Excel')).bytes)).toEqual([['r'], ['a'], ['b']]);
  await expect(demo.records).toContainText('Saved only the 2 rows before a fault');
});

test('one bad number keeps its text in every export, and the page says so', async ({ demo, page }) => {
  const xml = `<all>${'<r n="1.5"/>'.repeat(11_000)}<r n="n/a"/><r n="2"/></all>`;
  await demo.upload(xml);
  await demo.button(/^Columns/).click();
  await page.getByLabel('Type of @n').selectOption('number');
  expect((await demo.csvLines()).slice(-3)).toEqual(['1.5', 'n/a', '2']);
  await expect(demo.records.getByRole('status')).toContainText(
    'Saved 11,002 rows to test-r.csv. 1 value of n is not a number, such as "n/a", and keeps its text.',
  );
  expect((await readSheet((await demo.download('Excel')).bytes)).slice(-3)).toEqual([[1.5], ['n/a'], [2]]);
  const { text } = await demo.download('JSON Lines');
  expect(text.split('\n').slice(-4)).toEqual(['{"n":1.5}', '{"n":"n/a"}', '{"n":2}', '']);
  expect(await runCopiedCode(demo, { 'a.xml': xml })).toBe(text);
});

test('an export waits for the outline, so a column from the last record is in it', async ({ demo, page }) => {
  await page.evaluate(() => Object.assign(window, { showSaveFilePicker: undefined }));
  // Clicked in the moment that the button appears, when the end of the file is still far off.
  const stateAtClick = page.evaluate(async () => {
    const find = () => document.querySelector('.records .primary');
    while (!find()) await new Promise(requestAnimationFrame);
    find().click();
    return document.querySelector('.reading .badge').textContent;
  });
  const downloading = page.waitForEvent('download');
  await demo.drop('<all><r a="1"/>', `<r a="1"/>${'<!--filler-->'.repeat(80_000)}`, 400, '<r late="x"/></all>');
  expect(await stateAtClick).toBe('Reading');
  expect(await readFile(await (await downloading).path(), 'utf8')).toBe(
    `\ufeffa,late\r\n${'1,\r\n'.repeat(401)},x\r\n`,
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
  await demo.button('Cancel export').click();
  await expect(demo.records).toContainText('The export was cancelled.');

  await demo.button('Cancel').click();
  await demo.button('Export CSV').click();
  await expect(demo.records).toContainText(/\d,\d{3} rows, [\d.]+ MB\/s, .* left/);
  await demo.button('Cancel export').click();
  await expect(demo.records).toContainText('The export was cancelled.');
  expect((await privateFile(page, 'dropped-row.csv')).size).toBe(0);
});
