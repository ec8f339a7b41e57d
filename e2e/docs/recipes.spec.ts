/** Runs the code of docs/recipes.md, as it stands there, against the built package. */
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { projectRoot } from '../../scripts/harness/site.ts';
import { writeZip } from '../../src/testing/write-zip.ts';
import { expect, test } from '../support/fixtures.ts';
import { expectToCompile } from './compile.ts';
import { codeBlocks, toModule } from './markdown-code.ts';

const recipes = codeBlocks('docs/recipes.md');
const tested = new Set<string>();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const zipOf = (files) => writeZip(Object.entries(files).map(([name, content]) => ({ name, content })));

/** The page has the recipe's exports as `recipe`, and `upload` sets its `file`. */
function testRecipe(heading, body) {
  tested.add(heading);
  test(heading, async ({ packagePage: page, site }) => {
    const { code } = recipes.find((block) => block.heading === heading);
    site.folder('/zod/', join(projectRoot, 'node_modules/zod'));
    const url = site.text('/recipe.js', toModule(code.replace("'zod'", "'/zod/index.js'")));
    await page.evaluate(async (url) => {
      globalThis.recipe = await import(url);
    }, url);
    const upload = async (content) => {
      await page.setInputFiles('input', { name: 'upload', mimeType: 'text/xml', buffer: Buffer.from(content) });
      await page.evaluate(() => {
        globalThis.file = document.querySelector('input').files[0];
      });
    };
    await body({ page, site, upload });
  });
}

/** Makes a store for each key of `wanted`. Gives each store's count, and its record with the wanted id. */
function importInto(page, name, wanted) {
  return page.evaluate(
    async ([name, wanted]) => {
      const resultOf = (request) =>
        new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
      const opening = indexedDB.open('shop');
      opening.onupgradeneeded = () => {
        for (const store of Object.keys(wanted)) opening.result.createObjectStore(store, { keyPath: 'id' });
      };
      const database = await resultOf(opening);
      await recipe[name](file, database);
      const requests = Object.entries(wanted).flatMap(([name, id]) => {
        const store = database.transaction(name).objectStore(name);
        return [store.count(), store.get(id)];
      });
      return Promise.all(requests.map(resultOf));
    },
    [name, wanted],
  );
}

testRecipe('Save a bank statement as CSV', async ({ page, upload }) => {
  const entry = (amount, date, ...purposes) => `<Ntry><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>DBIT</CdtDbtInd>
    <BookgDt>${date}</BookgDt><NtryDtls><TxDtls><RmtInf>${purposes.map((text) => `<Ustrd>${text}</Ustrd>`).join('')}
    </RmtInf></TxDtls></NtryDtls></Ntry>`;
  const statement = (iban, entries) => `<Stmt><Acct><Id><IBAN>${iban}</IBAN></Id></Acct>${entries}</Stmt>`;
  const first = statement('AA01', entry('0.10', '<Dt>2024-03-09</Dt>', 'Café, "Süd"', 'March').repeat(2000));
  const second = statement('BB02', entry('7.00', '<DtTm>2024-03-10T09:00:00</DtTm>', '=1+1'));
  const start = '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>';
  const save = () =>
    page.evaluate(async () => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle('statement.csv', { create: true });
      const fault = await recipe.saveStatement(file, handle).catch(({ code }) => code);
      return [
        fault,
        new TextDecoder('utf-8', { ignoreBOM: true }).decode(await (await handle.getFile()).arrayBuffer()),
      ];
    });
  const csv = [
    '\ufeffiban,booked,amount,currency,direction,purpose\r\n',
    'AA01,2024-03-09,0.10,EUR,DBIT,"Café, ""Süd""|March"\r\n'.repeat(2000),
    "BB02,2024-03-10,7.00,EUR,DBIT,'=1+1\r\n",
  ].join('');
  await upload(`${start}${first}${second}</BkToCstmrStmt></Document>`);
  expect(await save()).toEqual([undefined, csv]);
  await upload(start + second);
  expect(await save()).toEqual(['unexpected-end', csv]);
});

testRecipe('Download a table', async ({ page, upload }) => {
  const save = () => page.evaluate(() => recipe.downloadBooks(file).catch(({ name, code }) => `${name} ${code}`));
  await upload('<r><book id="007"><title>Café</title></book>');
  expect(await save()).toBe('XmlError unexpected-end');
  await upload('<r><book id="008"><title>Café</title></book></r>');
  const [download] = await Promise.all([page.waitForEvent('download'), save()]);
  expect(download.suggestedFilename()).toBe('books.csv');
  expect(readFileSync(await download.path(), 'utf8')).toBe('\ufeffid,title\r\n008,Café\r\n');
});

testRecipe('Join by id into a CSV', async ({ page, upload }) => {
  const offer = (name, id) => `<offer><name>${name}</name><categoryId> ${id} </categoryId><price>-1.50</price></offer>`;
  await upload(`<shop><offers>${offer('Lost', 9)}${times(5000, (index) => offer(`No. ${index}`, 2))}</offers>
    <categories><category id="1">Drinks</category><category id="2">Tea; grün</category></categories></shop>`);
  const csv = await page.evaluate(async () => (await xmlfold.toBlob(await recipe.offersAsCsv(file))).text());
  expect(csv).toBe(
    `name;category;price\r\nLost;;-1,5\r\n${times(5000, (index) => `No. ${index};"Tea; grün";-1,5\r\n`)}`,
  );
});

testRecipe('Filter by a search box', async ({ page, upload }) => {
  const post = (title, status = 'publish') => `<item><title>${title}</title><status>${status}</status></item>`;
  const odd = `") or true() or ("'] <b>`;
  const posts = times(5000, (index) => post(`Tea ${index}`)) + post('Tea 4999, again', 'draft');
  await upload(`<rss>${posts}${post(odd.replace('<', '&lt;'))}</rss>`);
  await page.evaluate(() => {
    document.body.innerHTML = '<input type="search"><ul></ul>';
    recipe.connectSearch(document.querySelector('input'), document.querySelector('ul'), file);
  });
  const [box, results] = [page.getByRole('searchbox'), page.getByRole('listitem')];
  await box.pressSequentially('Tea 4999');
  await expect(results).toHaveText(['Tea 4999']);
  await box.fill(odd);
  await expect(results).toHaveText([odd]);
  await box.fill('tEA');
  await expect(results).toHaveText(Array.from({ length: 50 }, (_, index) => `Tea ${index}`));
});

testRecipe('Report every bad row', async ({ page, upload }) => {
  const offers = `<offer id="1"><price>2.50 EUR</price><added>N/A</added></offer>
    <offer><price>ask</price><added>31.02.2024</added></offer>\n`;
  await upload(`<shop>${offers.repeat(150)}</shop>`);
  const [good, csv] = await page.evaluate(async () => {
    const { good, report } = await recipe.checkOffers(file);
    return [good, await report.text()];
  });
  const faults = (line) => `${line},id,\n${line},price,ask\n${line},added,31.02.2024\n`;
  expect(good).toBe(150);
  expect(csv.replace(/^((?:[^,]*,){2}[^,]*),.+\r\n/gm, '$1\n')).toBe(
    `line,key,text\n${times(150, (index) => faults(2 * index + 2))}`,
  );
});

testRecipe('Read a tree of categories', async ({ page, upload }) => {
  const category = (name, ...inner) => `<category><name>${name}</name><all>${inner.join('')}</all></category>`;
  await upload(
    `<shop>${category('Drinks', category('Tea', category('Green')), category('Milk'))}${category('Cups')}</shop>`,
  );
  const rows = await page.evaluate(() => recipe.readCategories(file));
  const names = new Map(rows.map(({ key, name }) => [key, name]));
  expect(rows.map(({ name, parentKey, trail }) => [name, parentKey && names.get(parentKey), trail])).toEqual([
    ['Green', 'Tea', ['Drinks', 'Tea']],
    ['Tea', 'Drinks', ['Drinks']],
    ['Milk', 'Drinks', ['Drinks']],
    ['Drinks', null, []],
    ['Cups', null, []],
  ]);
});

testRecipe('Use a header that comes after its rows', async ({ page, upload }) => {
  const order = (number) =>
    `<day><order>${'<line item="tea"/>'.repeat(900)}<summary><number>${number}</number></summary></order></day>`;
  await upload(`<orders>${order('007')}${order('008')}<order><line item="cup"/></order></orders>`);
  const csv = await page.evaluate(async () => (await xmlfold.toBlob(await recipe.linesAsCsv(file))).text());
  expect(csv).toBe(`order,item\r\n${'007,tea\r\n'.repeat(900)}${'008,tea\r\n'.repeat(900)},cup\r\n`);
});

testRecipe('Keep decimals exact, and read nil as null', async ({ page, upload }) => {
  const read = async (...amounts) => {
    const lines = amounts.map((amount) => `<line id="9007199254740993">${amount}</line>`);
    await upload(`<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance">${lines.join('')}</r>`);
    return page.evaluate(() => recipe.readAmounts(file));
  };
  const amounts = ['12345678901234567.89', ' -.5 ', '3', '0.1000'].map((text) => `<amount>${text}</amount>`);
  expect(await read(...amounts, '<amount i:nil="true"/>', '<amount i:nil="1"/>', '')).toEqual(
    [1234567890123456789n, -50n, 300n, 10n, null, null, null].map((cents) => ({ id: 9007199254740993n, cents })),
  );
  await expect(read('<amount>0.001</amount>')).rejects.toThrow('"0.001" is not a whole number of cents.');
  await expect(read('<amount/>')).rejects.toThrow('"" is not a whole number of cents.');
});

testRecipe('Validate rows with a schema library', async ({ page, upload }) => {
  await upload(`<people>
    <person role="admin"><email>a@example.com</email><age>36</age></person>
    <person role="guest"><email>b</email><age>old</age></person>
    <person role="member"><email>c@example.com</email></person></people>`);
  expect(await page.evaluate(() => recipe.readPeople(file))).toEqual({
    people: [
      { email: 'a@example.com', age: 36, role: 'admin' },
      { email: 'c@example.com', age: null, role: 'member' },
    ],
    problems: [
      expect.stringMatching(/^Line 3, email: ./),
      'Line 3, age: Expected a whole number',
      expect.stringMatching(/^Line 3, role: ./),
    ],
  });
});

testRecipe('Read a property list', async ({ page, upload }) => {
  await upload(`<plist version="1.0"><dict><key>Tracks</key><dict>
    <key>1</key><dict><key>Name</key><string>Loved</string><key>Play Count</key><integer>3</integer>
      <key>Date Added</key><date>2024-03-09T09:00:00Z</date><key>Loved</key><true/></dict>
    <key>2</key><dict><key>Loved</key><false/><key>Name</key><string>Tide</string></dict></dict>
    <key>Playlists</key><array><dict><key>Name</key><string>All</string></dict></array></dict></plist>`);
  expect(await page.evaluate(() => recipe.readTracks(file).toArray())).toEqual([
    { name: 'Loved', plays: 3, added: new Date('2024-03-09T09:00:00Z'), isLoved: true },
    { name: 'Tide', plays: null, added: null, isLoved: false },
  ]);
});

testRecipe('Store two kinds of record in one pass', async ({ page, upload }) => {
  const categories = '<category id="1">Drinks</category><category id="2" parentId="1">Tea</category>';
  const offer = (id) =>
    `<offer id="${id}"><name>No. ${id}</name><price>${id}.5</price><categoryId>2</categoryId></offer>`;
  await upload(`<yml_catalog><shop><name>Leaf</name><categories>${categories}</categories>
    <offers>${times(3000, offer)}</offers></shop></yml_catalog>`);
  expect(await importInto(page, 'importShop', { categories: '2', offers: '2999' })).toEqual([
    2,
    { id: '2', parent: '1', name: 'Tea' },
    3000,
    { id: '2999', category: '2', price: 2999.5, shop: 'Leaf' },
  ]);
});

testRecipe('Store an upload in IndexedDB', async ({ page, upload }) => {
  const product = (id) => `<product id="${id}"><name>${'n'.repeat(200)}</name><price>${id}.5</price></product>`;
  await upload(`<shop>${times(3000, product)}</shop>`);
  const stored = await importInto(page, 'importProducts', { products: '2999' });
  expect(stored).toEqual([3000, { id: '2999', name: 'n'.repeat(200), price: 2999.5 }]);
});

testRecipe('Resume an import', async ({ page, upload }) => {
  const product = (id) => `<product id="${id}"><name>${'n'.repeat(2000)}</name><price>${id}.5</price></product>`;
  await upload(`<shop>${times(2000, product)}</shop>`);
  await page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    const { resumeImport } = recipe;
    // The first try stops in the middle of a transaction, as it would at a reload.
    IDBObjectStore.prototype.add = function (row) {
      if (row.id !== '1500') return add.call(this, row);
      IDBObjectStore.prototype.add = add;
      this.transaction.abort();
      throw new Error('Stopped');
    };
    globalThis.recipe = {
      async importTwice(file, database) {
        globalThis.firstTry = await resumeImport(file, database).catch(({ message }) => message);
        await resumeImport(file, database);
      },
    };
  });
  // `add` refuses a row that is there already.
  const stored = await importInto(page, 'importTwice', { products: '1500', imports: '' });
  expect(stored).toEqual([2000, { id: '1500', name: 'n'.repeat(2000), price: 1500.5 }, 1, undefined]);
  expect(await page.evaluate(() => firstTry)).toBe('Stopped');
});

testRecipe('Page through a large file', async ({ page, upload }) => {
  const entry = (amount) => `<Ntry><Amt>${amount}</Amt><Inf>${'n'.repeat(900)}</Inf></Ntry>`;
  const statement = (id) =>
    `<Stmt><Acct><Id><IBAN>AA${id}</IBAN></Id></Acct>${times(1010, (index) => entry(id * 1010 + index))}</Stmt>`;
  await upload(`<Document>${times(6, statement)}</Document>`);
  const pages = await page.evaluate(async () => {
    const { pageCount, readPage } = recipe.openPages(file);
    return [await readPage(1), await pageCount, await readPage(80), await readPage(121)];
  });
  const rows = (from, length) =>
    Array.from({ length }, (_, index) => ({ iban: `AA${Math.floor((from + index) / 1010)}`, amount: from + index }));
  expect(pages).toEqual([rows(50, 50), 122, rows(4000, 50), rows(6050, 10)]);
});

testRecipe('Stop after the first 100 records', async ({ page, site }) => {
  let isClosed = false;
  const url = site.handle('/endless.xml', (_, response) => {
    response.on('close', () => {
      isClosed = true;
    });
    response.write(`<rows>${times(500, (index) => `<row n="${index}"/>`)}`);
  });
  const records = await page.evaluate((url) => recipe.preview(url, 'row'), url);
  expect(records).toEqual(Array.from({ length: 100 }, (_, index) => ({ '@n': String(index) })));
  await expect.poll(() => isClosed).toBe(true);
});

testRecipe('List the titles in a Wikipedia dump', async ({ page, upload }) => {
  const dump = `<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/">
    <page><title>Salt &amp; vinegar</title><ns>0</ns><revision><text>&lt;title&gt;</text></revision></page>
    <page><title>Talk:Salt</title><ns>1</ns></page>
    <page><title>NaCl</title><ns>0</ns><redirect title="Salt"/></page>
    <page><title>Éclair</title><ns>0</ns></page></mediawiki>`;
  await upload(gzipSync(dump));
  expect(await page.evaluate(() => recipe.articleTitles(file))).toEqual(['Salt & vinegar', 'Éclair']);
});

testRecipe('Read the rows of a spreadsheet', async ({ page, upload }) => {
  const rowsOf = async (rows, others) => {
    const sheet = `<x:worksheet xmlns:x="urn:x"><x:sheetData>${rows.replace(/<\/?/g, '$&x:')}</x:sheetData></x:worksheet>`;
    await upload(zipOf({ 'xl/worksheets/sheet1.xml': sheet, ...others }));
    return page.evaluate(() => Array.fromAsync(recipe.readRows(file)));
  };
  const strings = '<sst><si><t>007</t></si><si><r><t>Green </t></r><r><t>tea</t></r><rPh><t>hint</t></rPh></si></sst>';
  const rows = `<row><c r="A1" t="s"><v>1</v></c><c r="B1" s="2"/><c r="AA1" t="s"><v>0</v></c></row>
    <row><c r="A2"><f>1+1.5</f><v>2.5</v></c><c r="B2" t="b"><v>0</v></c><c r="C2" t="e"><v>#N/A</v></c></row>`;
  expect(await rowsOf(rows, { 'xl/sharedStrings.xml': strings })).toEqual([
    { A: 'Green tea', AA: '007' },
    { A: 2.5, B: false, C: '#N/A' },
  ]);
  expect(await rowsOf('<row><c r="A1" t="inlineStr"><is><t>own</t></is></c></row>')).toEqual([{ A: 'own' }]);
  const escaped = 'a_x000D_b_x005F_x000D_';
  const cells = `<row><c r="A1" t="s"><v>0</v></c><c r="B1" t="str"><v>${escaped}</v></c>
    <c r="C1" t="inlineStr"><is><t>${escaped}</t></is></c></row>`;
  expect(await rowsOf(cells, { 'xl/sharedStrings.xml': `<sst><si><t>${escaped}</t></si></sst>` })).toEqual([
    { A: 'a\rb_x000D_', B: 'a\rb_x000D_', C: 'a\rb_x000D_' },
  ]);
});

testRecipe('Read the sparse cells of an Excel 2003 file', async ({ page, upload }) => {
  const uri = 'urn:schemas-microsoft-com:office:spreadsheet';
  const cell = (text, attribute = '') => `<Cell ${attribute}><Data s:Type="String">${text}</Data></Cell>`;
  const sheet = (name, ...rows) =>
    `<Worksheet s:Name="${name}"><Table>${rows.map((row) => `<Row>${row}</Row>`).join('')}</Table></Worksheet>`;
  const stock = sheet(
    'Stock',
    cell('a') + cell('d', 's:Index="4"') + cell('e'),
    '',
    `${cell('ab', 's:MergeAcross="1"')}<Cell/>${cell('d')}`,
  );
  await upload(
    `<Workbook xmlns="${uri}" xmlns:s="${uri}">${sheet('Wide', cell('x', 's:Index="1e9"'))}${stock}</Workbook>`,
  );
  const read = (name) => page.evaluate((name) => Array.fromAsync(recipe.readSheet(file, name)), name);
  expect(await read('Stock')).toEqual([
    ['a', null, null, 'd', 'e'],
    ['ab', null, null, 'd'],
  ]);
  await expect(read('Wide')).rejects.toThrow('A sheet has no column 1000000000.');
});

testRecipe('Read a SOAP response', async ({ page }) => {
  const read = (body, status) => {
    const envelope = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"
      xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema">
      <e:Header><token/></e:Header><e:Body>${body}</e:Body></e:Envelope>`;
    return page.evaluate(([xml, status]) => recipe.readResult(new Response(xml, { status })), [envelope, status]);
  };
  const stock = `<m:Stock xmlns:m="urn:m" xmlns:xsd="urn:other"> <m:count i:type="s:int">12</m:count>
    <open i:type="s:boolean">1</open> <code i:type="xsd:int">007</code> <note i:nil="true"/> <name>Tea</name></m:Stock>`;
  expect(await read(stock, 200)).toEqual({ count: 12, open: true, code: '007', note: null, name: 'Tea' });
  await expect(read('<e:Fault><faultstring>No such item</faultstring></e:Fault>', 500)).rejects.toThrow('No such item');
  const faultInKoi8 = page.evaluate(() => {
    const xml = `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><Fault>
      <faultstring xmlns="">\xee\xc5\xd4</faultstring></Fault></Body></Envelope>`;
    const bytes = Uint8Array.from(xml, (character) => character.charCodeAt(0));
    const headers = { 'Content-Type': 'text/xml; charset=koi8-r' };
    return recipe.readResult(new Response(bytes, { status: 500, headers }));
  });
  await expect(faultInKoi8).rejects.toThrow('Нет');
});

testRecipe('Filter a large file', async ({ page, upload }) => {
  const entry = (secret) => `\n  <p k="&quot;"><b>é</b> <i>&amp;</i>${secret}\t<![CDATA[<]]><!-- c --><?t d?></p>`;
  const documentOf = (secret) =>
    `<?xml version="1.1"?><!DOCTYPE r><r>${entry(secret).repeat(20_000)}${' long'.repeat(50_000)}&#1;</r>`;
  await upload(documentOf('<secret>a<secret/><b>c</b></secret>'));
  const written = await page.evaluate(async () => new Response(await recipe.withoutElements(file, 'secret')).text());
  expect(written === documentOf('')).toBe(true);
});

testRecipe('Read the main entry of a zip', async ({ page, upload }) => {
  const rootOf = async (files) => {
    await upload(zipOf({ 'small.xml': '<small/>', 'données.xml': '<largest-of-all/>', ...files }));
    return page.evaluate(async () => (await (await recipe.parseMainEntry(file)).toArray())[0].name);
  };
  expect(await rootOf({ 'photo.jpg': 'x'.repeat(1000) })).toBe('largest-of-all');
  const container = '<container><rootfiles><rootfile full-path="small.xml"/></rootfiles></container>';
  expect(await rootOf({ 'META-INF/container.xml': container })).toBe('small');
});

testRecipe('Follow a live socket', async ({ page }) => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const following = page.evaluate((url) => {
    globalThis.seen = [];
    return recipe.follow(url, (element) => seen.push(xmlfold.serialize(element)));
  }, `ws://127.0.0.1:${server.address().port}`);
  const [{ headers }, socket] = await once(server, 'upgrade');
  server.close();

  // As much of RFC 6455 as it takes to send short messages.
  const key = hash('sha1', `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`, 'base64');
  socket.write(`HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${key}\r\n\r\n`);
  const frameTypes = { text: 0x81, binary: 0x82, close: 0x88 };
  const send = (type, text) => socket.write(Buffer.from([frameTypes[type], text.length, ...Buffer.from(text)]));

  const expected = ['<m xmlns="urn:chat">one</m>', '<m xmlns="urn:chat">two</m>'];
  send('text', '<stream xmlns="urn:chat"><m>one</m><m>t');
  await expect.poll(() => page.evaluate(() => seen)).toEqual(expected.slice(0, 1));
  send('binary', 'wo</m>');
  await expect.poll(() => page.evaluate(() => seen)).toEqual(expected);
  send('close', '');
  await once(socket, 'data');
  socket.end();
  await following;
});

test('every recipe has a test', () => {
  expect(recipes.map(({ heading }) => heading)).toEqual([...tested]);
});

test('the recipes compile against the built types', () => {
  expectToCompile(recipes.map(({ code }) => code));
});
