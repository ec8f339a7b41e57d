/** The table that a file opens as, with no set-up, and what its exports hold. */
import { strToU8, zipSync } from 'fflate';
import { expect, test } from './fixtures.ts';
import { runCopiedCode } from './run-code.ts';

test("the ancestors' single values follow the record's own, with one switch for all", async ({ demo, page }) => {
  const entry = (amount) => `<Ntry><Amt>${amount}</Amt><Sts>BOOK</Sts></Ntry>`;
  const xml = `<Doc><Hdr><Id>M1</Id></Hdr>
    <Stmt><Acct><IBAN>AA01</IBAN></Acct>${entry(5)}${entry(6)}${entry(7)}${entry(8)}</Stmt>
    <Stmt><Acct><IBAN>BB02</IBAN></Acct>${entry(1)}${entry(2)}${entry(3)}</Stmt><Total>32</Total></Doc>`;
  await demo.upload(xml);
  await expect(demo.headers).toHaveText(['Amt', 'Sts', 'Stmt_Acct_IBAN', 'Doc_Hdr_Id']);
  await expect(demo.records).toContainText('The rows cannot carry 1 parent value that the file has after them.');
  expect((await demo.csvLines()).slice(4, 6)).toEqual(['8,BOOK,AA01,M1', '1,BOOK,BB02,M1']);
  expect(await runCopiedCode(demo, { 'test.xml': xml })).toBe((await demo.download('JSON Lines')).text);

  await demo.button(/^Columns/).click();
  await page.getByLabel('Parent values').uncheck();
  await expect(demo.headers).toHaveText(['Amt', 'Sts']);
  expect((await demo.csvLines())[1]).toBe('5,BOOK');
});

test('a parent value that comes too late for some rows is told of', async ({ demo }) => {
  await demo.upload('<gpx><trk><name>A</name><p>1</p><p>2</p></trk>\n<trk><p>3</p><name>B</name></trk></gpx>');
  await demo.page.getByRole('treeitem', { name: /^p / }).click();
  await expect(demo.records).toContainText('The rows cannot carry 1 parent value that the file has after them.');
  expect(await demo.csvLines()).toEqual(['p', '1', '2', '3']);

  await demo.button(/^Columns/).click();
  await demo.page.getByRole('checkbox', { name: /after the rows/ }).check();
  expect(await demo.csvLines()).toEqual(['p,trk_name', '1,A', '2,A', '3,']);
  await expect(demo.records.getByRole('status')).toContainText('the file has it after them, first on line 2.');
});

test("a music library's property list opens as a row for each track", async ({ demo }) => {
  const item = (id) => `<dict><key>Track ID</key><integer>${id}</integer></dict>`;
  const xml = `<plist version="1.0"><dict><key>Date</key><date>2025-01-01</date><key>Tracks</key><dict>
    <key>1</key><dict><key>Track ID</key><integer>1</integer><key>Name</key><string>Tide</string>
      <key>Artist</key><string>Low Water</string><key>Loved</key><true/></dict>
    <key>2</key><dict><key>Track ID</key><integer>2</integer><key>Name</key><string>Ebb</string>
      <key>Loved</key><false/><key>Plays</key><integer>3</integer></dict>
    </dict><key>Playlists</key><array><dict><key>Name</key><string>All</string>
      <key>Playlist Items</key><array>${[1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2].map(item).join('')}</array></dict></array></dict></plist>`;
  await demo.upload(xml, 'Library.xml');
  await expect(demo.cells(0)).toHaveText(['1', 'Tide', 'Low Water', 'true', '', '1.0']);
  expect(await demo.csvLines()).toEqual([
    'Track ID,Name,Artist,Loved,Plays,plist_version',
    '1,Tide,Low Water,true,,1',
    '2,Ebb,,false,3,1',
  ]);
  expect(await runCopiedCode(demo, { 'Library.xml': xml })).toBe((await demo.download('JSON Lines')).text);
});

test('keys become columns, even one far into the file, and none drops a second value', async ({ demo, page }) => {
  const meta = (key, value) => `<meta><k>${key}</k><v>${value}</v></meta>`;
  const plain = `<post id="1">${meta('views', 5)}${meta('lang', 'no')}</post>`.repeat(12_000);
  await demo.upload(
    `<all>${plain}<post id="2">${meta('lang', 'en')}${meta('lang', 'de')}${meta('late', 'x')}</post></all>`,
  );
  const lines = await demo.csvLines();
  expect([lines[0], lines[1], lines.at(-1)]).toEqual(['id,views,lang,late', '1,5,no,', '2,,en | de,x']);

  await demo.button(/^Columns/).click();
  await demo.button('Hide all').click();
  await page.getByLabel('Path of a new column').fill('meta[k="lang" or k="late"]/v');
  await demo.button('Add column').click();
  await expect(demo.headers).toHaveCount(1);
  expect((await demo.csvLines()).at(-1)).toBe('en | de | x');
});

test('lists keep their pairing', async ({ demo }) => {
  const authors = '<a><l>Roe</l></a><a><l>Poe</l><f>Ed</f></a>';
  await demo.upload(`<all><book id="1" year="2">${authors}</book><book id="3" year="4"/></all>`);
  await expect(demo.cells(0)).toHaveText(['1', '2', 'Roe | Poe', '| Ed']);
  expect(await demo.csvLines()).toEqual(['id,year,a_l,a_f', '1,2,Roe | Poe, | Ed', '3,4,,']);
  const [first] = (await demo.download('JSON Lines')).text.split('\n');
  expect(JSON.parse(first)).toMatchObject({ a_l: ['Roe', 'Poe'], a_f: [null, 'Ed'] });
});

test('text or children, stray text, flags, spaces and base64 each get the right column', async ({ demo, page }) => {
  await demo.upload(`<all>
    <item><by>  Roe </by><sold/><photo>${'QUJD'.repeat(2000)}</photo></item>
    <item>stray<by><first>Ed</first><last>Poe</last></by></item></all>`);
  await expect(demo.headers).toHaveText(['item', 'by', 'by_first', 'by_last', 'sold']);
  expect(await demo.csvLines()).toEqual(['item,by,by_first,by_last,sold', ',Roe,,,true', 'stray,,Ed,Poe,false']);

  await demo.button(/^Columns/).click();
  await page.getByLabel('Trim values').uncheck();
  expect((await demo.csvLines())[1]).toBe(',  Roe ,,,true');
  await page.getByLabel('Find a column').fill('photo');
  await page.getByRole('checkbox', { name: 'photo base64' }).check();
  await expect(demo.cells(0).last()).toContainText('QUJDQUJD');
});

const INVOICES = {
  'a.xml': '<inv><no>1</no><total>9.50</total></inv>',
  'b.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><inv><no>2</no><to>Zoé</to></inv>', 'latin1'),
};
const INVOICE_LINES = ['file,no,total,to', 'a.xml,1,9.5,', 'b.xml,2,,Zoé'];

test("several files are one table, with a column for the file's name", async ({ demo, page }) => {
  await demo.uploadAll(INVOICES);
  await expect(demo.region('Progress').getByRole('heading')).toHaveText('2 files');
  expect(await demo.csvLines()).toEqual(INVOICE_LINES);
  expect(await runCopiedCode(demo, INVOICES)).toBe((await demo.download('JSON Lines')).text);
  await demo.rows.last().getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('Line 1, column 44 of b.xml');
  await expect(demo.region("The row's XML")).toContainText('<to>Zoé</to>');
});

test('so is a zip of like documents, of which one can be chosen instead', async ({ demo, page }) => {
  const zip = zipSync({
    'a.xml': strToU8(INVOICES['a.xml']),
    'b.xml': INVOICES['b.xml'],
    'logo.png': new Uint8Array(9),
  });
  await demo.upload(zip, 'invoices.zip');
  expect(await demo.csvLines()).toEqual(INVOICE_LINES);
  expect(await runCopiedCode(demo, { 'invoices.zip': zip })).toBe((await demo.download('JSON Lines')).text);
  await page.getByLabel(/^Entry/).selectOption('b.xml');
  await expect(demo.cells(0)).toHaveText(['2', 'Zoé']);
});
