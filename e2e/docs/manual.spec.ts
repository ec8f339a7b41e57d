/** Runs the manual's short examples, as they stand there, against the built package. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { entryPath, serveModule } from '../../scripts/harness/package-page.ts';
import { projectRoot } from '../../scripts/harness/site.ts';
import { writeZip } from '../../src/testing/write-zip.ts';
import { expect, test } from '../support/fixtures.ts';
import { expectToCompile } from './compile.ts';
import { asFunction, claimsOf, codeBlocks, examplesOf, PAGES, toModule } from './markdown-code.ts';

/** Every TypeScript block of these pages must say in a comment what it gives. */
const PAGES_WITH_CLAIMS = [
  'README.md',
  'docs/options.md',
  'docs/suggested-tables.md',
  'docs/tables.md',
  'docs/trees.md',
];
const PAGES_WITH_OWN_TESTS = ['docs/recipes.md', 'docs/migrating.md'];

const entry = (amount, day) => `<Ntry><Amt Ccy="EUR">${amount}</Amt><BookgDt><Dt>2024-03-${day}</Dt></BookgDt></Ntry>`;
const statement = (iban, ...entries) => `<Stmt><Acct><Id><IBAN>${iban}</IBAN></Id></Acct>${entries.join('')}</Stmt>`;
/** For the README's first example, which shows no document. */
const BANK_FILE = `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>
  ${statement('AA01', entry('99.99', 10), entry('250.50', 11))}${statement('BB02', entry('100.00', 12))}
</BkToCstmrStmt></Document>`;
const PAYMENTS = 'iban,amount,booked\r\nAA01,250.5,2024-03-11\r\nBB02,100,2024-03-12\r\n';

/** What is added to an example that shows no result, to put it to use. */
const USES = [
  [/paymentsAsCsv/, `const saved = await (await paymentsAsCsv(file, 100)).text();\n// ${JSON.stringify(PAYMENTS)}`],
  [/^const createWorker\b/m, 'await createParser({ createWorker }).parse(file).toArray();'],
  [/^const \{ parse \}/m, 'await parse(file).toArray();'],
  [
    /function POST\b/,
    "const answer = await (await POST(new Request('/', { method: 'POST', body: text }))).json();\n// [{ id: '1' }]",
  ],
];

const blocks = PAGES.flatMap((page) => codeBlocks(page).map((block) => ({ page, ...block })));
const inLanguage = (wanted) => blocks.filter(({ language }) => language === wanted);

/** The example finds its sample as `file` and as `text`. Resolves to the `wanted` variables, and what it `printed`. */
async function runInPage(page, site, { code, sample }, wanted) {
  site.text('/xmlfold-worker.js', readFileSync(join(projectRoot, entryPath('./worker')), 'utf8'));
  const zip = [...writeZip(['track.gpx', 'xl/worksheets/sheet1.xml'].map((name) => ({ name, content: sample })))];
  const urls = [
    await serveModule(site, 'e2e/docs/example-page.ts'),
    site.text('/example.js', toModule(asFunction(code, [], wanted))),
  ];
  return page.evaluate(
    async ([urls, given]) => {
      const [kit, example] = await Promise.all(urls.map((url) => import(url)));
      await kit.provide(given);
      return { ...(await example.default({})), printed: await kit.finish() };
    },
    [urls, { text: sample, zip }],
  );
}

/** For the other parsers, some of which need Node's own modules. */
function runInNode({ code, sample }, wanted) {
  const stdin = { contents: asFunction(code, ['text'], wanted), loader: 'ts', resolveDir: projectRoot } as const;
  const { outputFiles } = buildSync({ stdin, bundle: true, write: false, platform: 'node', format: 'cjs' });
  const module = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports.default({ text: sample });
}

for (const page of PAGES.filter((each) => !PAGES_WITH_OWN_TESTS.includes(each))) {
  for (const [index, { heading, output, ...example }] of examplesOf(page).entries()) {
    test(`${page}: example ${index + 1}, under "${heading}", gives what it says`, async ({ packagePage, site }) => {
      const sample = example.code.includes('paymentsAsCsv') ? BANK_FILE : example.sample;
      const uses = USES.filter(([pattern]) => pattern.test(example.code)).map(([, use]) => `${use}\n`);
      const code = example.code + uses.join('');
      const claims = claimsOf(code);
      if (PAGES_WITH_CLAIMS.includes(page)) expect(claims.length, 'comments that give a value').toBeGreaterThan(0);
      const checks = `const actual = [${claims.map(({ name }) => name)}];
        const claimed = [${claims.map(({ value }) => value)}];`;
      const result = await runInPage(packagePage, site, { code: code + checks, sample }, ['actual', 'claimed']);
      expect(result.actual).toEqual(result.claimed);
      expect(result.printed).toBe(output);
    });
  }
}

test("the README's first example compiles as it stands, and runs under Node", async () => {
  const [{ code }] = examplesOf('README.md');
  expectToCompile([code]);
  const module = test.info().outputPath('example.mjs');
  writeFileSync(
    module,
    toModule(code.replace("'xmlfold'", `'${pathToFileURL(join(projectRoot, entryPath('./direct')))}'`)),
  );
  const { paymentsAsCsv } = await import(pathToFileURL(module).href);
  expect(await (await paymentsAsCsv(new File([BANK_FILE], 'bank.xml'), 100)).text()).toBe(PAYMENTS);
});

test('the table of codes has every code of an error', () => {
  const read = (file) => readFileSync(join(projectRoot, file), 'utf8');
  const [union] = /type XmlErrorCode =[^;]*/.exec(read('src/common/model/errors.ts').replace(/\/\*.*?\*\//gs, ''));
  const [table] = /^## Codes$.*?^## /ms.exec(read('docs/errors.md'));
  const codes = (text, pattern) => text.match(pattern).sort();
  expect(codes(table, /(?<=^\| `)[\w-]+/gm)).toEqual(codes(union, /(?<=\| ')[\w-]+/g));
});

for (const { page, heading, code } of inLanguage('html')) {
  test(`${page}: the page under "${heading}" loads the package`, async ({ packagePage, site }) => {
    const html = code
      .replace(/https:.*?(?=\/dist\/)/, '')
      .replace('</script>', "document.title = (await parse('<loaded/>').toArray())[0].name;$&");
    await packagePage.goto(site.text('/example.html', html));
    await expect(packagePage).toHaveTitle('loaded');
  });
}

// These install, serve, measure, or run these very tests, so they are not run from here.
test('the commands name scripts and files that exist', () => {
  const { scripts } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const text = [...PAGES, 'CONTRIBUTING.md'].map((page) => readFileSync(join(projectRoot, page), 'utf8')).join('\n');
  const named = (pattern) => [...text.matchAll(pattern)].map(([, name]) => name);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named(/npm run ([\w:]+)/g)));
  const files = named(/[\s`]((?:src|scripts|e2e|bench|demo)\/[\w./-]*\w)(?=[\s`])/g);
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !existsSync(join(projectRoot, file)))).toEqual([]);
});

test('no block is in a language that nothing here checks', () => {
  expect(blocks.filter(({ language }) => !['ts', 'tsx', 'html', 'sh', 'xml', ''].includes(language))).toEqual([]);
});

const MIGRATIONS = {
  'From saxes': { ids: ['007', '008'] },
  'From sax': { titles: ['Salt & Stone', 'Tides'] },
  'From xml2js': {
    books: [
      { id: '007', title: 'Salt & Stone', authors: ['Ada', 'Ben'], price: 12.5 },
      { id: '008', title: 'Tides', authors: ['Cy'], price: 9 },
    ],
  },
  'From fast-xml-parser': {
    catalog: {
      book: [
        { '@id': '007', title: 'Salt & Stone', by: ['Ada', 'Ben'], price: '12.50' },
        { '@id': '008', title: 'Tides', by: ['Cy'], price: '9' },
      ],
    },
  },
};
const migrations = examplesOf('docs/migrating.md');

for (const [heading, expected] of Object.entries(MIGRATIONS)) {
  test(`docs/migrating.md: both examples under "${heading}" give the same`, async ({ packagePage, site }) => {
    const [theirs, ours] = migrations.filter((example) => example.heading === heading);
    expect(await runInNode(theirs, Object.keys(expected))).toEqual(expected);
    expect(await runInPage(packagePage, site, ours, Object.keys(expected))).toEqual({ ...expected, printed: '' });
  });
}

test('docs/migrating.md: every example has a test', () => {
  expect(migrations.map(({ heading }) => heading)).toEqual(Object.keys(MIGRATIONS).flatMap((name) => [name, name]));
});
