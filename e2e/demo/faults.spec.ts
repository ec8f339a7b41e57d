/** Faults, the buttons that get past them, and warnings. */
import { AxeBuilder } from '@axe-core/playwright';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from './fixtures.ts';

test('a fault shows its message and caret, keeps what came before, and can be repaired', async ({ demo, page }) => {
  await demo.button('Broken feed').click();
  await expect(page.getByRole('alert')).toContainText('(line 5, column 29)');
  const lines = page.getByRole('region', { name: 'excerpt' }).locator('.line');
  await expect(lines).toHaveText([
    /<\?xml/,
    /<feed>/,
    /Sowing/,
    /compost/,
    /Slugs/,
    /\^/,
    /Pruning/,
    /Saving/,
    /stopped/,
  ]);
  const [line, caret] = (await lines.allTextContents()).slice(4);
  expect(line[caret.indexOf('^')]).toBe('&');
  expect(await lines.evaluateAll((all) => all.map(({ dataset }) => dataset.number).join())).toBe('1,2,3,4,5,,6,7,8');
  await expect(demo.records).toContainText('2 rows before the fault.');
  expect((await demo.download('CSV')).text).toBe(
    '\ufeffid,title,words\r\n1,Sowing under glass,640\r\n2,A year of compost,1210\r\n',
  );
  await expect(demo.records).toContainText('Saved only the 2 rows before a fault');

  await demo.button(/^Columns/).click();
  await page.getByLabel('Name of title').fill('Headline');
  await demo.button('Repair and read again').click();
  await expect(demo.cells(2)).toHaveText(['3', 'Slugs & snails', '480']);
  await expect(demo.headers).toHaveText(['id', 'Headline', 'words']);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(demo.records).toContainText(/1 row is left out, because the XML breaks off inside it.*5 rows\./);
  await expect(demo.region('Warnings').getByRole('listitem').first()).toContainText('Line 5, column 29');
  await expect(demo.region('Code for this table')).toContainText("parse(file, { mode: 'recover', lookAhead: true");

  await demo.button('Undo: Repaired').click();
  await expect(page.getByRole('alert')).toBeVisible();
});

test('a file in another encoding is read again in the one chosen', async ({ demo, page }) => {
  await demo.button('Wrong encoding').click();
  await demo.button('Read again as windows-1252').click();
  await expect(demo.cells(1)).toHaveText(['6.00', 'Crème brûlée']);

  await demo.upload(Buffer.from('<a>\xcc\xe8\xf0</a>', 'latin1'));
  await page.getByLabel('Encoding', { exact: true }).selectOption('windows-1250');
  await expect(demo.cells(0)).toHaveText(['Ěčđ']);
  // A wrong guess gives no fault, so the chooser must stay. It keeps the focus while the file is read again.
  const chooser = page.getByLabel('Encoding', { exact: true });
  await chooser.focus();
  await chooser.selectOption('windows-1251');
  await expect(demo.cells(0)).toHaveText(['Мир']);
  await expect(chooser).toBeFocused();
});

test('a warning of garbled text offers the encoding that it suggests', async ({ demo }) => {
  await demo.upload('<?xml version="1.0" encoding="ISO-8859-1"?><a>Crème brûlée</a>');
  await expect(demo.cells(0)).toHaveText([/^CrÃ/]);
  await demo.button('Read again as utf-8').click();
  await expect(demo.cells(0)).toHaveText(['Crème brûlée']);

  await demo.upload(Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-8"?><a>Crème</a>', 'utf16le'));
  await expect(demo.region('Warnings')).toContainText('It was read as UTF-16LE');
  await expect(demo.button('Read again')).toHaveCount(0);
});

test('a file with many roots is read again as a sequence', async ({ demo }) => {
  await demo.button('Log with many roots').click();
  await demo.button('Read again as a sequence').click();
  await expect(demo.records).toContainText('300 rows.');
});

test('the encoding offered first is the one that the bytes suggest', async ({ demo }) => {
  const greeting = 'Привет, мир. Это обычный русский текст';
  const bytes = Array.from(greeting, (letter) => letter.charCodeAt(0) - (letter > 'z' ? 0x350 : 0));
  await demo.upload(Buffer.concat([Buffer.from('<a>'), Buffer.from(bytes), Buffer.from('</a>')]));
  await demo.button('Read again as windows-1251').click();
  await expect(demo.cells(0)).toHaveText([greeting]);
});

test('after a repair, a file with an unclosed record shows all its rows', async ({ demo }) => {
  await demo.upload('<log><E><id>1</id><E><id>2</id><late>x</late></E><E><id>3</id></E></log>');
  await demo.button('Repair and read again').click();
  await expect(demo.records).toContainText('3 rows.');
  await expect(demo.chosenElement).toHaveText(/^E\s+3$/);
  expect(await demo.csvLines()).toEqual(['id,late', '1,', '2,x', '3,']);
});

test('a fault in one of several files shows the lines of that file', async ({ demo, page }) => {
  await demo.uploadAll({ 'a.xml': '<a>\n<b>fine</b>\n</a>', 'b.xml': '<a>\n<b>before</b>\n<b>x & y</b>\n</a>' });
  await expect(page.getByRole('alert')).toContainText('b.xml');
  const lines = page.getByRole('region', { name: 'excerpt' }).locator('.line');
  await expect(lines).toHaveText(['<a>', '<b>before</b>', '<b>x & y</b>', '^', '</a>']);
});

test('a limit can be lifted', async ({ demo, page }) => {
  await demo.upload(`${'<a>'.repeat(2100)}x${'</a>'.repeat(2100)}`);
  await expect(page.getByRole('alert')).toContainText('limit of 2,048');
  await demo.button('without that limit').click();
  await expect(demo.state).toHaveText('Done');
});

test('a file that is not XML is told so', async ({ demo, page }) => {
  await demo.upload('{ "a": 1 }');
  await expect(page.getByRole('alert')).toContainText(/This file could not be read.*JSON/);

  await demo.uploadAll({ 'a.txt': 'Notes', 'b.txt': 'More notes' });
  await expect(page.getByText('There is nothing here to make a table of.')).toBeVisible();
  await expect(demo.region('Warnings').getByRole('listitem')).toHaveCount(2);
});

test('rows that a missing end tag hides are not blamed on the end of the file', async ({ demo }) => {
  const statement = (id: string) => `<Stmt><Id>${id}</Id>${'<Ntry><Amt>1</Amt><Ref>x</Ref></Ntry>'.repeat(20)}`;
  await demo.upload(`<Doc>${statement('A')}</Stmt>${statement('B')}${statement('C')}</Stmt></Doc>`);
  await demo.button('Repair and read again').click();
  await expect(demo.region('Warnings')).toContainText('<Stmt> was never closed');
  await expect(demo.records).toContainText('60 rows.');
  await expect(demo.records).not.toContainText('left out');
});

test('another entry keeps the encoding, and among many files it applies only where it is needed', async ({
  demo,
  page,
}) => {
  const cyrillic = (root: string) => Buffer.from(`<${root}>\xcc\xe8\xf0</${root}>`, 'latin1');
  await demo.upload(zipSync({ 'a.xml': cyrillic('first'), 'b.xml': cyrillic('b') }), 'two.zip');
  await page.getByLabel('Encoding', { exact: true }).selectOption('windows-1251');
  await page.getByLabel('Entry').selectOption('b.xml');
  await expect(demo.chosenElement).toHaveText(/^b/);
  await expect(demo.cells(0)).toHaveText(['Мир']);

  await demo.uploadAll({ 'a.xml': '<r>Дом</r>', 'b.xml': cyrillic('r') });
  await demo.button(/^Read again as/).click();
  await page.getByLabel('Encoding if not UTF-8').selectOption('windows-1251');
  await expect(demo.rows).toHaveText([/Дом/, /Мир/]);
});

test('a missing end tag shows the lines of its element, and its repair keeps the whole structure', async ({
  demo,
  page,
}) => {
  const elements = (name: string, count: number) =>
    Array.from({ length: count }, (_, id) => `<${name} id="${id}">\n <tag k="a" v="b"/>\n</${name}>\n`).join('');
  const map = `<osm>\n${elements('node', 40)}${elements('way', 7)}${elements('relation', 3)}</osm>`;
  await demo.upload(map.replace(/(<node id="5">.*?)<\/node>\n/s, '$1'));
  await expect(demo.region('The element that is not closed').locator('strong').first()).toHaveText('<node id="5">');
  await expect(demo.region('The element that is not closed')).toContainText('<node id="6">');
  await expect(page.getByRole('alert')).not.toContainText('mode:');
  expect((await new AxeBuilder({ page }).include('.fault').analyze()).violations).toEqual([]);

  await demo.button('Repair and read again').click();
  await expect(demo.figure('Attributes')).toHaveText('150');
  await expect(demo.figure('Elements')).toHaveText('101');
  for (const name of ['node 40', 'way 7', 'relation 3']) {
    await expect(page.getByRole('treeitem', { name })).toBeVisible();
    await expect(page.getByRole('radio', { name })).toBeVisible();
  }
  expect(await demo.csvLines()).toHaveLength(41);
});

test('warnings are counted beyond those that are listed', async ({ demo, page }) => {
  await demo.upload(`<a>${'<r>R&D</r>'.repeat(500)}</a>`);
  await demo.button('Repair and read again').click();
  await expect(page.locator('.warnings summary')).toHaveText('500 warnings');
  await expect(demo.region('Warnings').getByRole('listitem').last()).toContainText('And 400 more');
});

test('a spreadsheet or a web page is named, and its XML is a second choice', async ({ demo, page }) => {
  const zipOf = (parts: Record<string, string>) =>
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
  const styles = `<styles>${'<font size="1"/>'.repeat(99)}</styles>`;
  const sheet = '<worksheet><c t="s"><v>0</v></c><c t="s"><v>1</v></c></worksheet>';
  await demo.upload(zipOf({ 'xl/workbook.xml': '<w/>', 'xl/styles.xml': styles, 'xl/worksheets/sheet1.xml': sheet }));
  await expect(page.getByRole('alert')).toContainText('This is a spreadsheet');
  await expect(demo.state).toHaveCount(0);
  expect((await new AxeBuilder({ page }).include('#explore').analyze()).violations).toEqual([]);
  await demo.button('Show its XML parts').click();
  await expect(page.getByLabel('Entry')).toHaveValue('xl/worksheets/sheet1.xml');
  await expect(page.getByText('A text may stand here as an index')).toBeVisible();

  const openDocument = (kind: string) =>
    zipSync({
      mimetype: [strToU8(`application/vnd.oasis.opendocument.${kind}`), { level: 0 }],
      'content.xml': strToU8(sheet),
    });
  await demo.upload(openDocument('spreadsheet'));
  await expect(page.getByRole('alert')).toContainText('This is a spreadsheet');
  for (const content of [openDocument('text'), '<HEAD><r a="1"/><r a="2"/></HEAD>']) {
    await demo.upload(content, `${content.length}.xml`);
    await expect(demo.region('Progress')).toContainText(new RegExp(`^${content.length}\\.xml.*Done`));
  }

  await demo.upload('<!doctype html><meta charset=utf-8><title>Sign in</title><p>One<p>Two', 'orders.xml');
  await expect(page.getByRole('alert')).toContainText('This is a web page, titled "Sign in"');
  await demo.upload('<br />\n<b>Fatal error</b>: Out of memory');
  await expect(page.getByRole('alert')).toContainText(/^This is a web page(?!, titled)/);
  await demo.upload('<html><head><title>404 Not Found</title></head><body><p>Gone</p></body></html>');
  await expect(page.getByRole('alert')).toContainText(/404 Not Found.*HTML error page/);
  await demo.button('Read it as XML anyway').click();
  await expect(demo.state).toHaveText('Done');
});
