/** Runs the manual's short examples, as they stand there, against the built package. */
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { entryPath } from '../../scripts/harness/package-page.ts';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from '../support/fixtures.ts';
import { asFunction, claimsOf, examplesOf, toModule } from './markdown-code.ts';

/** Every TypeScript block of these pages must say in a comment what it gives. */
const PAGES_WITH_CLAIMS = ['README.md', 'docs/trees.md'];

/** The example finds its sample as `file` and as `text`. Resolves to the variables that are `wanted`. */
function runInPage(page, site, { code, sample }, wanted) {
  const url = site.text('/example.js', toModule(asFunction(code, ['file', 'text'], wanted), entryPath('.')));
  return page.evaluate(
    async ([url, text]) => (await import(url)).default({ file: new File([text], 'sample.xml'), text }),
    [url, sample],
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

for (const page of PAGES_WITH_CLAIMS) {
  for (const [index, { heading, code, sample }] of examplesOf(page).entries()) {
    test(`${page}: example ${index + 1}, under "${heading}", gives what it says`, async ({ packagePage, site }) => {
      const claims = claimsOf(code);
      expect(claims.length, 'comments that give a value').toBeGreaterThan(0);
      const checks = `const actual = [${claims.map(({ name }) => name)}];
        const claimed = [${claims.map(({ value }) => value)}];`;
      const result = await runInPage(packagePage, site, { code: code + checks, sample }, ['actual', 'claimed']);
      expect(result.actual).toEqual(result.claimed);
    });
  }
}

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
    expect(await runInPage(packagePage, site, ours, Object.keys(expected))).toEqual(expected);
  });
}

test('docs/migrating.md: every example has a test', () => {
  expect(migrations.map(({ heading }) => heading)).toEqual(Object.keys(MIGRATIONS).flatMap((name) => [name, name]));
});
