/** Faults, the buttons that get past them, and warnings. */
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
  await expect(demo.records).toContainText('The preview holds 2 rows from before the fault.');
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
  await expect(demo.records).toContainText('The preview holds 5 rows. One more is left out');
  await expect(demo.region('Warnings').getByRole('listitem').first()).toContainText('Line 5, column 29');
  await expect(demo.region('Code for this table')).toContainText(
    "parse(file, { mode: 'recover', whitespace: 'trim' })",
  );

  await demo.button("Remove mode: 'recover'").click();
  await expect(page.getByRole('alert')).toBeVisible();
});

test('a file in another encoding is read again in the one chosen', async ({ demo, page }) => {
  await demo.button('Wrong encoding').click();
  await demo.button('Read again as windows-1252').click();
  await expect(demo.cells(1)).toHaveText(['6.00', 'Crème brûlée']);

  await demo.upload(Buffer.from('<a>\xcc\xe8\xf0</a>', 'latin1'));
  await page.getByLabel('Encoding').selectOption('windows-1251');
  await demo.button('Read again as windows-1251').click();
  await expect(demo.cells(0)).toHaveText(['Мир']);
});

test('a warning of garbled text offers the encoding that it suggests', async ({ demo }) => {
  await demo.upload('<?xml version="1.0" encoding="ISO-8859-1"?><a>Crème brûlée</a>');
  await expect(demo.cells(0)).toHaveText([/^CrÃ/]);
  await demo.button('Read again as utf-8').click();
  await expect(demo.cells(0)).toHaveText(['Crème brûlée']);
});

test('a file with many roots is read again as a sequence', async ({ demo }) => {
  await demo.button('Log with many roots').click();
  await demo.button('Read again as a sequence').click();
  await expect(demo.records).toContainText('The preview holds all 300 rows.');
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
  await expect(demo.records).toContainText('The preview holds all 3 rows.');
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
  await expect(page.getByRole('alert')).toContainText('limits.depth');
  await demo.button('without that limit').click();
  await expect(demo.state).toHaveText('Done');
});

test('a file that is not XML is told so', async ({ demo, page }) => {
  await demo.upload('{ "a": 1 }');
  await expect(page.getByRole('alert')).toContainText(/This file could not be read.*JSON/);
});

test('rows that a missing end tag hides are not blamed on the end of the file', async ({ demo }) => {
  const statement = (id: string) => `<Stmt><Id>${id}</Id>${'<Ntry><Amt>1</Amt><Ref>x</Ref></Ntry>'.repeat(20)}`;
  await demo.upload(`<Doc>${statement('A')}</Stmt>${statement('B')}${statement('C')}</Stmt></Doc>`);
  await demo.button('Repair and read again').click();
  await expect(demo.region('Warnings')).toContainText('</Stmt>');
  await expect(demo.records).toContainText('all 60 rows');
  await expect(demo.records).not.toContainText('ends inside');
});
