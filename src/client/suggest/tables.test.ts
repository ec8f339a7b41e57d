import { describe, expect, test } from 'vitest';
import { checkTables, rowsOf } from '../../testing/table-checks.ts';
import { createParser, suggestTables, XmlError } from '../direct.ts';

const pathsOf = async (source, options) => (await checkTables(source, options)).map(({ path }) => path);
const firstRows = async (source, options) => rowsOf(source, (await suggestTables(source, options))[0], options);
const filesOf = (texts) => texts.map((text, index) => new File([text], `${index}.xml`));
const repeat = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('');

describe('the first table', () => {
  const balance = '<Bal><Tp>a</Tp><Amt>1</Amt><Ind>b</Ind><Dt>c</Dt></Bal>';
  const statement = `<Stmt><Id>1</Id><Nb>2</Nb><Acct>3</Acct>${balance.repeat(3)}<Ntry><Amt>5</Amt><Sts>x</Sts></Ntry></Stmt>`;

  test.each([
    ['the root where nothing repeats', '<a><b>1</b><c>2</c></a>', 'a'],
    ['the only child of a wrapper', '<a v="1"><b><c>1</c><d>2</d></b></a>', 'b'],
    ['rows, not their more numerous fields', `<a>${'<row><x>1</x><y>2</y></row>'.repeat(5)}</a>`, 'row'],
    [
      'an order, not its lines',
      `<a>${`<order id="1" day="2">${'<line n="1"/>'.repeat(4)}</order>`.repeat(5)}</a>`,
      'order',
    ],
    [
      'what is wrapped, not its wrapper',
      `<a>${`<page n="1">${'<row x="1"/>'.repeat(50)}</page>`.repeat(2)}</a>`,
      'row',
    ],
    ['the body, not a list in the header', `<a><head><k>1</k><k>2</k></head>${'<r x="1" y="2"/>'.repeat(3)}</a>`, 'r'],
    ['a record, not its named fields', `<a>${'<doc><f name="a">1</f><f name="b">2</f></doc>'.repeat(3)}</a>`, 'doc'],
    ['a row, not its cells', `<a>${'<Row><Cell>1</Cell><Cell>2</Cell></Row>'.repeat(3)}</a>`, 'Row'],
    [
      'the tracks of a property list, not their keys or the items of a playlist',
      `<dict><key>T</key><dict>${'<key>1</key><dict><key>a</key><true/><key>b</key><date>1</date></dict>'.repeat(2)}</dict>
      <key>P</key><array>${'<dict><key>id</key><integer>1</integer></dict>'.repeat(20)}</array></dict>`,
      'dict/dict/dict',
    ],
    ['a lone dictionary, not its keys', '<dict><key>a</key><real>1</real><key>b</key><real>2</real></dict>', 'dict'],
    ['elements that hold nothing', '<a><b/><b/></a>', 'b'],
    ['entries, where each statement has one', `<Doc>${statement.repeat(3)}</Doc>`, 'Ntry'],
    ['the only entry of the only statement', `<Doc>${statement}</Doc>`, 'Ntry'],
    ['the only order', '<orders><order id="1"><to>a</to><sum>2</sum></order></orders>', 'order'],
    [
      'places, not their styles',
      `<kml>${'<Style id="a"><color>b</color><scale>1</scale></Style>'.repeat(6)}${'<Spot x="1" y="2"/>'.repeat(3)}</kml>`,
      'Spot',
    ],
    [
      'pages, not a longer list in the header',
      `<wiki><siteinfo>${'<ns id="1">a</ns>'.repeat(9)}</siteinfo>${'<page id="1" title="b"/>'.repeat(2)}</wiki>`,
      'page',
    ],
    [
      "a map's nodes, not the more numerous members that point at them",
      `<osm>${'<node id="1" lat="2" lon="3"/>'.repeat(9)}<relation>${'<member ref="1" role="x"/>'.repeat(40)}</relation></osm>`,
      'node',
    ],
    [
      'the only address of a sitemap, not its translations',
      `<urlset><url><loc>a</loc><lastmod>b</lastmod>${'<link rel="c" hreflang="d" href="e"/>'.repeat(4)}</url></urlset>`,
      'url',
    ],
    [
      'test cases, not their suite or its properties',
      `<testsuite><properties>${'<property name="a" value="b"/>'.repeat(20)}</properties>${'<testcase name="c" time="1"/>'.repeat(2)}</testsuite>`,
      'testcase',
    ],
    [
      'a catalogue record, not its wide fields',
      `<all>${`<record>${`<datafield tag="1" ind="2">${'<subfield code="a">x</subfield>'.repeat(3)}</datafield>`.repeat(9)}</record>`.repeat(2)}</all>`,
      'record',
    ],
    [
      'the only line of an invoice, not its notes',
      `<Invoice>${'<Note>a</Note>'.repeat(4)}<InvoiceLine id="1" count="2" sum="3"/></Invoice>`,
      'InvoiceLine',
    ],
    [
      'the only line item of an invoice, not the transaction around it',
      '<Invoice><TradeTransaction><TradeLineItem id="1" count="2" sum="3"/><Seller>a</Seller></TradeTransaction></Invoice>',
      'TradeLineItem',
    ],
    [
      'the products of an order, not the lines of its address',
      `<Order><To>${'<Line>a</Line>'.repeat(2)}</To>${'<Product id="1" sum="2"/>'.repeat(3)}</Order>`,
      'Product',
    ],
    [
      'vouchers, not the messages that each hold a voucher or a ledger',
      `<all>${'<msg><ledger id="1" to="a"/></msg>'.repeat(2)}${'<msg><voucher id="2" sum="3"/></msg>'.repeat(3)}</all>`,
      'voucher',
    ],
    ['inner elements unlike the one around them', '<a><n><n x="1"/><n x="2"/></n></a>', 'n/n'],
    [
      'a path from the root where no ending is exact',
      '<a><b x="1"/><b x="2"/><c><a t="1" u="2"><b>y</b></a></c></a>',
      '/a/b',
    ],
  ])('is %s', async (_, xml, path) => {
    expect((await pathsOf(xml))[0]).toBe(path);
  });

  test('is the root of a sequence', async () => {
    expect((await pathsOf('<log n="1"><k/><k/></log><log n="2"/>', { structure: 'sequence' }))[0]).toBe('log');
  });
});

test("a map's nodes, ways and relations come before their parts", async () => {
  const tag = '<tag k="a" v="b"/><tag k="c" v="d"/>';
  const xml = `<osm>${`<node id="1" lat="2" lon="3">${tag}</node>`.repeat(50)}
    ${`<way id="4">${'<nd ref="1"/>'.repeat(5)}${tag}</way>`.repeat(9)}
    ${`<relation id="5">${'<member ref="4" role="x"/>'.repeat(30)}</relation>`.repeat(2)}</osm>`;
  const tables = await checkTables(xml);
  expect(tables.map(({ name, count }) => `${name} ${count}`)).toEqual([
    ...['node 50', 'way 9', 'relation 2'],
    ...['tag 118', 'member 60', 'nd 45'],
  ]);
  expect((await rowsOf(xml, tables[3])).at(-1)).toMatchObject({ k: 'c', parent: 'way', node_id: null, way_id: 4 });
});

describe('elements at several depths', () => {
  test('that hold their own kind are one table, and each has the key of its parent', async () => {
    const xml = `<shop><group id="1"><name>A</name><sub><group id="2"><name>B</name><sub><group id="3"><name>C</name></group></sub>
      </group></sub></group><group id="4"><name>D</name></group></shop>`;
    const [table] = await checkTables(xml);
    expect(table).toMatchObject({ path: 'group', count: 4, options: { nested: true } });
    const rows = await rowsOf(xml, table);
    const nameOf = (key) => rows.find((row) => row.key === key)?.name;
    expect(rows.map((row) => [row.name, nameOf(row.parent_key), row.parent_id])).toEqual([
      ['C', 'B', 2],
      ['B', 'A', 1],
      ['A', undefined, null],
      ['D', undefined, null],
    ]);
  });

  test('are all rows, a thousand deep', async () => {
    const xml = `${repeat(1000, (n) => `<c id="${n}"><t>x</t>`)}${'</c>'.repeat(1000)}`;
    const [table] = await suggestTables(xml);
    expect(table).toMatchObject({ path: 'c', count: 1000, truncated: false });
    expect((await rowsOf(xml, table))[0]).toMatchObject({ id: 999, parent_id: 998 });
  });

  test('are one table in folders that nest', async () => {
    const mark = (n) => `<Mark><name>m${n}</name><x>1</x><y>2</y></Mark>`;
    const xml = `<kml>${mark(1)}<Folder><name>F</name>${mark(2)}<Folder><name>G</name>${mark(3)}</Folder></Folder></kml>`;
    expect((await pathsOf(xml))[0]).toBe('Mark');
    expect((await firstRows(xml)).map((row) => [row.name, row.Folder_name])).toEqual([
      ['m1', null],
      ['m2', 'F'],
      ['m3', 'G'],
    ]);
  });

  test('are no rows where they only point at one', async () => {
    const xml = `<a>${'<p id="1" name="x" price="2"><see><p id="9"/></see></p>'.repeat(2)}</a>`;
    expect(await firstRows(xml)).toEqual(Array(2).fill({ id: 1, name: 'x', price: 2, see_p_id: 9 }));
  });
});

describe('prefixes', () => {
  const invoice = (root, field, id) => {
    const declare = (prefix, uri) => `xmlns${prefix && `:${prefix.slice(0, -1)}`}="${uri}"`;
    return `<${root}Invoice ${declare(root, 'i')} ${declare(field, 'b')}><${field}ID>${id}</${field}ID></${root}Invoice>`;
  };

  test('do not tell names of one namespace apart', async () => {
    const files = filesOf([invoice('', 'cbc:', 1), invoice('ubl:', 'cbc:', 2), invoice('n1:', '', 3)]);
    await checkTables(files);
    expect(await firstRows(files)).toEqual([1, 2, 3].map((ID) => ({ file: `${ID - 1}.xml`, ID })));
  });

  test("may be others in next month's file, as may the wrappers", async () => {
    const [table] = await suggestTables(`<all xmlns="x">${invoice('', 'cbc:', 1).repeat(2)}</all>`);
    expect(await rowsOf(`<new><batch>${invoice('ns2:', 'ns3:', 7)}</batch></new>`, table)).toEqual([{ ID: 7 }]);
  });

  test('do tell two namespaces apart', async () => {
    const item = (prefix) => `<item><link>a</link><${prefix}:link>b</${prefix}:link></item>`;
    const xml = `<rss xmlns:atom="u" xmlns:a10="u">${item('atom')}${item('a10')}</rss>`;
    expect(await firstRows(xml)).toEqual(Array(2).fill({ link: 'a', 'atom:link': 'b' }));
  });

  test('that the options bind otherwise still match', async () => {
    expect(await firstRows('<a><r>x</r><r>y</r></a>', { prefixes: { '': 'other' } })).toEqual([{ r: 'x' }, { r: 'y' }]);
  });
});

describe('past a bound', () => {
  test('of names, the table says so, and a hidden column has the rest', async () => {
    const xml = `<a><r>${repeat(3000, (n) => `<c${n} x="1">1</c${n}>`)}</r><r><c0>2</c0></r></a>`;
    const [table] = await suggestTables(xml);
    expect(table).toMatchObject({ count: 2, truncated: true });
    expect(table.columns).toHaveLength(2001);
    expect(table.columns.filter(({ isHidden }) => !isHidden)).toHaveLength(200);
    const columns = [{ ...table.columns.at(-1), isHidden: false }];
    expect((await rowsOf(xml, { ...table, columns }))[0].xml).toContain('<c2999 x="1">1</c2999>');
  });

  test('of keys, the lists of all keys and values are shown', async () => {
    const xml = `<a>${repeat(2500, (n) => `<r id="1"><t k="same" v="1"/><t k="k${n}" v="${n}"/></r>`)}</a>`;
    const [table] = await suggestTables(xml);
    expect(table).toMatchObject({ path: 'r', truncated: true });
    expect(table.columns.filter(({ path }) => path.startsWith('t[@k='))).toHaveLength(1000);
    expect((await rowsOf(xml, table)).at(-1)).toMatchObject({ same: 1, t_k: ['same', 'k2499'], t_v: [1, 2499] });
  });

  test('of tables, each says so', async () => {
    const tables = await suggestTables(`<a>${repeat(100, (n) => `<t${n}>1</t${n}>`.repeat(2))}</a>`);
    expect(tables.map(({ truncated }) => truncated)).toEqual(Array(64).fill(true));
  });

  test('of paths, no element that was not looked at becomes a typed row', async () => {
    const xml = `<a><r>1</r><r>2</r>${repeat(1100, (n) => `<w${n}>${n > 1090 ? '<r>x</r>' : ''}</w${n}>`)}</a>`;
    expect(await firstRows(xml)).toEqual([{ r: 1 }, { r: 2 }]);
  });

  test('of paths, a nested table still reads all its rows', async () => {
    const wide = repeat(1100, (n) => `<w${n}/>`);
    const xml = `<a><c n="1"><t>x</t><c n="2"><t>y${wide}<c n="z"/></t><c n="3"><t>y</t></c></c></c></a>`;
    const table = (await suggestTables(xml)).find(({ name }) => name === 'c');
    expect(table.truncated).toBe(true);
    expect((await rowsOf(xml, table)).map(({ n }) => n)).toEqual(['z', '3', '2', '1']);
  });

  test("of repetition, an ancestor's long value is hidden", async () => {
    const xml = `<a><id>7</id><terms>${'word '.repeat(2000)}</terms>${'<r n="1"/>'.repeat(5000)}</a>`;
    expect((await firstRows(xml)).at(-1)).toEqual({ n: 1, a_id: 7 });
  });

  test('of what a path can say, a name is left to the markup', async () => {
    const [table] = await suggestTables(`<a>${'<r><x\u1680y>1</x\u1680y><a:b:c>2</a:b:c><n>3</n></r>'.repeat(2)}</a>`);
    expect(table.truncated).toBe(true);
    expect(table.columns.map(({ name, path }) => `${name} ${path}`)).toEqual(['n n', 'xml .']);
  });
});

describe('in recover mode', () => {
  const options = { mode: 'recover' };
  const log = (count, isClosed) =>
    `<log><host>h</host>${repeat(count, (n) => `<E><id>${n}</id>${isClosed(n) ? '</E>' : ''}`)}</log>`;

  test.each([
    [4, (n) => n !== 1],
    [4, () => false],
    [3000, () => false],
  ])('%i records are all rows, though end tags are missing', async (count, isClosed) => {
    const xml = log(count, isClosed);
    const [table] = await suggestTables(xml, options);
    expect(table).toMatchObject({ count, options: { nested: false } });
    expect(await rowsOf(xml, table, options)).toEqual(
      Array.from({ length: count }, (_, id) => ({ id, log_host: 'h' })),
    );
  });

  test('values without end tags have their own columns and types', async () => {
    const xml = `<all>${'<T><KIND>debit<AMOUNT>-4.50</T>'.repeat(2)}</all>`;
    expect((await firstRows(xml, options))[1]).toEqual({ KIND: 'debit', AMOUNT: -4.5 });
  });

  test('with lookAhead, the columns fit the records, which are repaired otherwise than events', async () => {
    const xml = `<all>${'<r><file url="u"><t>1</t><t>2</t></r>'.repeat(2)}</all>`;
    const ahead = { ...options, lookAhead: true };
    const table = (await suggestTables(xml, ahead)).find(({ name }) => name === 'r');
    expect(await rowsOf(xml, table, ahead)).toEqual(Array(2).fill({ file_url: 'u', t: [1, 2] }));
  });

  test('a record that the file ends in is not counted', async () => {
    expect((await suggestTables('<a><r>1</r><r>2</r><r>x', options))[0]).toMatchObject({
      count: 2,
      columns: [{ type: 'number' }],
    });
  });
});

describe('the call', () => {
  const LONG = `<a>${'<r n="1"/>'.repeat(300_000)}</a>`;

  test('gives tables while it reads, and last all of them', async () => {
    const updates = [];
    const tables = await suggestTables(new Blob([LONG]), { onUpdate: (soFar) => updates.push(soFar) });
    expect(updates[0][0].path).toBe('r');
    expect(updates[0][0].count).toBeLessThan(300_000);
    expect(updates.at(-1)).toEqual(tables);
    expect(updates.at(-1)).not.toBe(tables);
  });

  test('stops for a signal, and for what onUpdate throws', async () => {
    const abort = new AbortController();
    await expect(suggestTables(LONG, { signal: abort.signal, onUpdate: () => abort.abort('enough') })).rejects.toBe(
      'enough',
    );
    const thrown = new XmlError('syntax', 'From another parse');
    const onUpdate = () => {
      throw thrown;
    };
    await expect(suggestTables(LONG, { onUpdate })).rejects.toBe(thrown);
    expect(thrown.partial).toBeUndefined();
  });

  test('rejects at a fault, with the tables before it', async () => {
    const error = await suggestTables('<a><r>1</r><r>2</r></b>').catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'mismatched-tag', partial: [{ path: 'r', count: 2 }] });
  });

  test('reads the files that the list had at the call', async () => {
    const files = ['a', 'b'].map((name) => new File(['<a id="x"><r>1</r><r>2</r></a>'], name));
    const tables = suggestTables(files);
    files.length = 0;
    expect((await tables).find(({ name }) => name === 'r').count).toBe(4);
    await expect(suggestTables(files)).rejects.toMatchObject({ name: 'XmlError', partial: [] });
  });

  test('gives Blobs without names no file column', async () => {
    const [{ columns }] = await suggestTables([new Blob(['<r n="1"/>']), new Blob(['<r n="2"/>'])]);
    expect(columns.map(({ name }) => name)).toEqual(['n']);
  });

  test('gives each warning once', async () => {
    const codes = [];
    await suggestTables(' <?xml version="1.0"?><a id="1"><r/><r/></a>', { onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(['misplaced-declaration']);
  });

  test('uses the parser that it is given', async () => {
    const parser = createParser();
    expect(await suggestTables('<a/>', { parser })).toHaveLength(1);
    parser.close();
    await expect(suggestTables('<a/>', { parser })).rejects.toMatchObject({ code: 'worker' });
  });

  test.each([
    [new Response('<a/>'), {}, 'read again'],
    [new Blob(['<a/>']).stream(), {}, 'read again'],
    ['<a/>', null, 'options'],
    ['<a/>', { onUpdate: 1 }, 'options.onUpdate'],
    ['<a/>', { parser: {} }, 'options.parser'],
    ['<a/>', { whitespace: 'none' }, 'options.whitespace'],
  ])('refuses %o with %j', async (source, options, message) => {
    const error = await suggestTables(source, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(message);
  });
});
