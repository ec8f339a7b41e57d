/** Installs the package into an app outside the checkout, and uses it through each kind of tool that apps have. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';
import { servePage } from '../../scripts/harness/package-page.ts';
import { projectRoot, startSite } from '../../scripts/harness/site.ts';
import { type App, commitCheckout, installApp } from './app.ts';
import { driveImporter } from './importer.ts';
import { expect, test } from './installed.ts';

/** The ceiling for all features together. `docs/embedding.md` gives the same figure. */
const SIZE_BUDGET = 120_000;

const COUNT = `parse(new Blob(['<a><b/>text</a>'])).fold((count) => count + 1, 0)`;
const CLASSIC_PAGE = '<!doctype html><title>app</title><script src="./main.js"></script>';
const FILES = {
  'index.html': '<!doctype html><title>app</title><script type="module" src="./main.js"></script>',
  'main.js': `import { parse } from 'xmlfold'; ${COUNT}.then((count) => { document.title = count + ' events'; });`,
  'required.cjs': `const { parse } = require('xmlfold'); ${COUNT}.then((count) => { document.title = count + ' events'; });`,
  'hosted.html': '<!doctype html><title>app</title><script type="module" src="./hosted.js"></script>',
  'hosted.js': `import { createParser } from 'xmlfold';
    const createWorker = () => new Worker(new URL('./xmlfold-worker.js', import.meta.url), { type: 'module' });
    const { parse } = createParser({ createWorker });
    ${COUNT}.then((count) => { document.title = count + ' events'; });`,
  'xmlfold-worker.js': `import 'xmlfold/worker';`,
};

async function expectParseInWorker(page: Page, url: string, workerUrl = /^blob:/) {
  await page.goto(url);
  await expect(page).toHaveTitle('5 events');
  expect(page.workers().map((worker) => worker.url())).toEqual([expect.stringMatching(workerUrl)]);
}

async function viteBuild(app: App, input: string) {
  const outDir = join(app.folder, 'built-by-vite');
  const build = { outDir, modulePreload: false, rolldownOptions: { input: join(app.folder, input) } };
  await vite.build({ root: app.folder, configFile: false, logLevel: 'error', build });
  return outDir;
}

async function webpackBuild(app: App, entry: string) {
  const path = join(app.folder, 'built-by-webpack');
  const stats = await promisify(webpack)({ mode: 'production', context: app.folder, entry, output: { path } });
  const { errors, warnings } = stats.toJson('errors-warnings');
  // `docs/embedding.md` tells of webpack's hints for any bundle above 244 KiB.
  const isSizeHint = ({ message }) => /^(asset size limit|entrypoint size limit|webpack performance)/.test(message);
  expect([...errors, ...warnings.filter((warning) => !isSizeHint(warning))]).toEqual([]);
  return path;
}

function gzippedSize(folder: string) {
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  return files.reduce((size, file) => size + gzipSync(file, { level: 9 }).length, 0);
}

function tool(path: string) {
  return join(projectRoot, 'node_modules', path);
}

for (const from of ['tarball', 'git'] as const) {
  test.describe(`installed from ${from}`, () => {
    let app: App;
    test.beforeAll(async ({ tarball }) => {
      test.setTimeout(360_000);
      const repository = from === 'git' ? await commitCheckout() : null;
      // An app of its own, because Vitest would also find the files that other tests write into the shared one.
      app = await installApp(repository ?? tarball).finally(() => repository?.remove());
      app.write(FILES);
    });
    test.afterAll(() => app?.remove());

    test('brings no other package, and carries the licences of what it bundles', () => {
      const read = (path: string) => readFileSync(join(app.folder, path), 'utf8');
      expect(Object.keys(JSON.parse(read('package-lock.json')).packages)).toEqual(['', 'node_modules/xmlfold']);
      expect(read('node_modules/xmlfold/dist/THIRD-PARTY-LICENSES.txt')).toMatch(/^comlink .*Apache License/s);
    });

    test("works under Vite's dev server", async ({ page }) => {
      const options = { host: '127.0.0.1', port: 0 };
      const server = await vite.createServer({
        root: app.folder,
        configFile: false,
        logLevel: 'error',
        server: options,
      });
      try {
        await server.listen();
        await expectParseInWorker(page, server.resolvedUrls?.local[0] ?? '');
      } finally {
        await server.close();
      }
    });

    test('works in a Vite build', async ({ page, site }) => {
      await expectParseInWorker(page, site.folder('/', await viteBuild(app, 'index.html')));
    });

    test('works in a webpack build', async ({ page, site }) => {
      site.folder('/', await webpackBuild(app, './main.js'));
      await expectParseInWorker(page, site.text('/index.html', CLASSIC_PAGE));
    });

    test('works in an esbuild build', async ({ page, site }) => {
      const outdir = join(app.folder, 'built-by-esbuild');
      const options = { absWorkingDir: app.folder, entryPoints: ['main.js'], bundle: true, minify: true, outdir };
      expect((await esbuild.build(options)).warnings).toEqual([]);
      site.folder('/', outdir);
      await expectParseInWorker(page, servePage(site, '/index.html', ['/main.js']));
    });

    test('works from another origin with no bundler', async ({ page, site }) => {
      const cdn = await startSite();
      try {
        const base = cdn.folder('/', join(app.folder, 'node_modules'), { 'Access-Control-Allow-Origin': '*' });
        site.text('/main.js', FILES['main.js'].replace('xmlfold', `${base}xmlfold/dist/index.js`));
        await expectParseInWorker(page, servePage(site, '/index.html', ['/main.js']));
      } finally {
        await cdn.close();
      }
    });

    test('works under Node, which then exits even though a reader was left open @node', async () => {
      app.write({
        'script.js': `import { parse } from 'xmlfold';
          import { Readable } from 'node:stream';
          globalThis.open = parse(new ReadableStream({ start: (stream) => stream.enqueue('<a><b/>') }));
          await open[Symbol.asyncIterator]().next();
          console.log(await ${COUNT} + ' ' + (await parse(Readable.from([Buffer.from('<a/>')])).toArray()).length);`,
      });
      expect(await app.node('script.js')).toMatch(/^5 2\s*$/);
    });

    test("works in a user's Vitest with jsdom @node", async () => {
      app.write({
        'upload.test.js': `import { parse, XmlError } from 'xmlfold';
          const bytes = new TextEncoder().encode('<a>é</a>');
          const sources = [new File([bytes], 'a.xml'), bytes, Uint8Array.from(bytes).buffer, new Response('<a>é</a>')];
          for (const source of sources) test('reads ' + source, async () => {
            const events = await parse(source, { signal: new AbortController().signal }).toArray();
            expect(events[1]).toEqual({ type: 'text', text: 'é' });
          });
          test('reads an external entity from a Blob', async () => {
            const external = { 'e.xml': new Blob(['é']) };
            const events = await parse('<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>', { external }).toArray();
            expect(events[1].text).toBe('é');
          });
          test('fails with an XmlError', () => expect(parse('<a>').toArray()).rejects.toBeInstanceOf(XmlError));`,
      });
      const output = await app.node(
        tool('vitest/vitest.mjs'),
        'run',
        '--globals',
        '--environment=jsdom',
        '--reporter=json',
      );
      expect(JSON.parse(output)).toMatchObject({ numPassedTests: 6, numFailedTests: 0 });
    });

    // The rest depends only on the package's files, which are the same either way.
    if (from === 'git') return;

    test(`an app that imports only parse ships at most ${SIZE_BUDGET} bytes gzipped`, async () => {
      const size = gzippedSize(join(await viteBuild(app, 'index.html'), 'assets'));
      console.log(`An app that imports only parse ships ${size} bytes gzipped.`);
      expect(size).toBeLessThanOrEqual(SIZE_BUDGET);
    });

    test('an app ships toCsv, suggestTables and toShape only if it imports them', async () => {
      const marks = ['no form in a CSV', 'has to be read again', 'Two columns are named'];
      const shipped = async (names: string) => {
        app.write({ 'names.js': `import { ${names} } from 'xmlfold'; console.log(${names});` });
        const assets = join(await viteBuild(app, 'names.js'), 'assets');
        const scripts = readdirSync(assets).map((name) => readFileSync(join(assets, name), 'utf8'));
        return marks.filter((mark) => scripts.some((script) => script.includes(mark)));
      };
      expect([await shipped('parse'), await shipped('parse, toCsv, suggestTables, toShape')]).toEqual([[], marks]);
    });

    test('an app that does not parse ships no worker', async () => {
      app.write({ 'errors.js': `import { XmlError } from 'xmlfold'; console.log(XmlError);` });
      expect(gzippedSize(join(await viteBuild(app, 'errors.js'), 'assets'))).toBeLessThan(2000);
    });

    test('bundlers that require the package get the worker', async ({ page, site }) => {
      site.folder('/', await webpackBuild(app, './required.cjs'));
      const url = site.text('/index.html', CLASSIC_PAGE);
      await expectParseInWorker(page, url);
      // A list of conditions, even an empty one, takes the place of `module`.
      for (const conditions of [undefined, []]) {
        const options = { absWorkingDir: app.folder, entryPoints: ['required.cjs'], bundle: true, conditions };
        const { outputFiles, metafile } = await esbuild.build({ ...options, write: false, metafile: true });
        expect(Object.keys(metafile.inputs).filter((name) => name.includes('direct'))).toEqual([]);
        site.text('/main.js', outputFiles[0].text);
        await expectParseInWorker(await page.context().newPage(), url);
      }
    });

    test('Vite bundles the worker file', async ({ page, site }) => {
      await expectParseInWorker(page, `${site.folder('/', await viteBuild(app, 'hosted.html'))}hosted.html`, /^http:/);
    });

    test('webpack bundles the worker file', async ({ page, site }) => {
      site.folder('/', await webpackBuild(app, './hosted.js'));
      await expectParseInWorker(page, site.text('/index.html', CLASSIC_PAGE), /^http:/);
    });

    test('the browser entry can be imported on a server, and says what to use there', async () => {
      app.write({
        'server.js': `import { parse } from './node_modules/xmlfold/dist/index.js';
          console.log(await parse('<a/>').toArray().catch((error) => error.code + ' ' + error.message));`,
      });
      expect(await app.node('server.js')).toMatch(/^worker .*'xmlfold\/direct'/);
    });

    test('publint and are-the-types-wrong find nothing', async () => {
      expect(await app.node(tool('publint/src/cli.js'), 'run', '--strict', app.installedFrom)).toContain('All good');
      const attw = tool('@arethetypeswrong/cli/dist/index.js');
      await app.node(attw, app.installedFrom, '--no-definitely-typed');
    });

    test('the types resolve, and catch a wrong option', async () => {
      app.write({
        'typed.ts': `import { parse, type XmlEvent } from 'xmlfold';
          import { createParser } from 'xmlfold/direct';
          export const events: XmlEvent[] = await parse('<a/>').toArray();
          // @ts-expect-error
          createParser().parse('<a/>', { mode: 'lax' });`,
      });
      const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck', 'false'];
      expect(await app.node(tool('typescript/bin/tsc'), ...flags, 'typed.ts')).toBe('');
    });

    test('the plain example counts elements, and shows a fault', async ({ page, site }) => {
      cpSync(join(projectRoot, 'examples/plain/index.html'), join(app.folder, 'plain.html'));
      await page.goto(`${site.folder('/', app.folder)}plain.html`);
      await page.getByLabel('XML file').setInputFiles(upload('<a><b/><b/></a>'));
      await expect(page.getByRole('status')).toHaveText('a: 1 b: 2');
      await page.getByLabel('XML file').setInputFiles(upload('<a><b></a>'));
      await expect(page.getByRole('status')).toContainText('</b>');
    });

    test('the importer example matches columns, lists bad rows, imports, and remembers', async ({ page, site }) => {
      const filter = (path: string) => !path.endsWith('node_modules');
      cpSync(join(projectRoot, 'examples/importer'), join(app.folder, 'importer'), { recursive: true, filter });
      await driveImporter(page, `${site.folder('/', await viteBuild(app, 'importer/index.html'))}importer/`);
    });

    test('the React example shows progress, cancels, and reads the next file', async ({ page, site }) => {
      const filter = (path: string) => !path.endsWith('node_modules');
      cpSync(join(projectRoot, 'examples/react'), join(app.folder, 'react'), { recursive: true, filter });
      app.link('react', 'react-dom');
      await page.goto(`${site.folder('/', await viteBuild(app, 'react/index.html'))}react/`);
      await page.getByLabel('XML file').evaluate((input: HTMLInputElement) => {
        // Two gigabytes that take four megabytes, so that the parse cannot finish before the click.
        const part = new Blob(['<b/>'.repeat(1_000_000)]);
        const picked = new DataTransfer();
        picked.items.add(new File(['<a>', ...Array(500).fill(part), '</a>'], 'large.xml'));
        input.files = picked.files;
        input.dispatchEvent(new Event('change', { bubbles: true }));
      });
      await expect(page.getByRole('progressbar')).toHaveAttribute('value', /^0\.\d+/);
      await page.getByRole('button', { name: 'Cancel' }).click();
      await expect(page.getByRole('status')).toHaveText('Cancelled.');
      await page.getByLabel('XML file').setInputFiles(upload('<a><b/><b/></a>'));
      await expect(page.getByRole('status')).toHaveText('small.xml has 3 elements.');
    });
  });
}

function upload(text: string) {
  return { name: 'small.xml', mimeType: 'text/xml', buffer: Buffer.from(text) };
}
