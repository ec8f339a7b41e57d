/** `xmlfold/full` and its worker file, as installed from the tarball. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import * as esbuild from 'esbuild';
import { servePage } from '../../scripts/harness/package-page.ts';
import { projectRoot, type Site } from '../../scripts/harness/site.ts';
import type { App } from './app.ts';
import { expect, test } from './installed.ts';

const SAMPLES = ['packed-streams.bz2', 'packed-guide.xz', 'packed-dump.zst', 'packed-deflate64.zip'].map((name) =>
  readFileSync(join(projectRoot, 'src/testing/data/reports', name), 'base64'),
);

/** The first item of each sample, or its error. */
const READ_ALL = `(parser) => Promise.all(${JSON.stringify(SAMPLES)}.map((sample) =>
  parser.parse(Uint8Array.from(atob(sample), (character) => character.charCodeAt(0)))
    .records('item', { t: 't' }).toArray().then(([{ t }]) => t, (error) => error.code + ': ' + error.message)))`;
const SOUND = SAMPLES.map(() => 'Título 0');

async function bundle(app: App, contents: string): Promise<string> {
  const stdin = { contents, resolveDir: app.folder };
  return (await esbuild.build({ stdin, bundle: true, format: 'esm', minify: true, write: false })).outputFiles[0].text;
}

async function readInPage(page: Page, site: Site, app: App, policy: string, options = '{}'): Promise<string[]> {
  const script = await bundle(
    app,
    `import { createParser } from 'xmlfold/full'; globalThis.result = (${READ_ALL})(createParser(${options}));`,
  );
  await page.goto(servePage(site, '/full.html', [site.text('/app.js', script)], { 'Content-Security-Policy': policy }));
  return page.evaluate(() => globalThis.result);
}

test('reads the rarer formats in its own worker', async ({ page, site, app }) => {
  const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
  expect(await readInPage(page, site, app, policy)).toEqual(SOUND);
});

test('says so where the policy forbids WebAssembly', async ({ page, site, app }) => {
  const results = await readInPage(page, site, app, "default-src 'none'; script-src 'self'; worker-src blob:");
  expect(results).toEqual(
    SAMPLES.map(() => expect.stringMatching(/^archive: .*needs WebAssembly.*'wasm-unsafe-eval'/s)),
  );
});

test('without blob: workers the error points to its worker file, which works', async ({ page, site, app }) => {
  expect((await readInPage(page, site, app, "default-src 'self'"))[0]).toMatch(/^worker: .*'xmlfold\/full\/worker'/);
  const file = (await app.node('--print', "require.resolve('xmlfold/full/worker')")).trim();
  site.text('/as-file.js', readFileSync(file, 'utf8'));
  site.text('/bundled.js', await bundle(app, "import 'xmlfold/full/worker';"));
  for (const url of ['/as-file.js', '/bundled.js']) {
    const options = `{ createWorker: () => new Worker('${url}') }`;
    expect(await readInPage(page, site, app, "default-src 'self'", options)).toEqual(SOUND);
  }
});

test('@node has the exports of the main entry, for import and for require', async ({ app }) => {
  app.write({
    'full.cjs': `Promise.all([import('xmlfold'), import('xmlfold/full')]).then(async ([main, full]) => {
      const read = ${READ_ALL};
      const isAlike = Object.keys(main).join() === Object.keys(full).join() && main.XmlError === full.XmlError;
      console.log(JSON.stringify([isAlike, await read(full), await read(require('xmlfold/full')), (await read(main))[0]]));
    });`,
  });
  expect(JSON.parse(await app.node('full.cjs'))).toEqual([true, SOUND, SOUND, expect.stringContaining('xmlfold/full')]);
});

test('has types', async ({ app }) => {
  app.write({
    'full.mts': `import type * as main from 'xmlfold';
      import * as full from 'xmlfold/full';
      export const same: typeof main = full;
      // @ts-expect-error
      full.parse('<a/>', { entries: 'all' });`,
  });
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck', 'false'];
  expect(await app.tool('typescript/bin/tsc', ...flags, 'full.mts')).toBe('');
});

test('its decoders stay out of the other entries', async ({ app }) => {
  const hasDecoders = async (entry: string) =>
    (await bundle(app, `export { parse } from '${entry}';`)).includes('BZ2_bzDecompress');
  expect(await Promise.all(['xmlfold', 'xmlfold/direct', 'xmlfold/full'].map(hasDecoders))).toEqual([
    false,
    false,
    true,
  ]);
});
