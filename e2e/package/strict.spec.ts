/** Pages with a Content Security Policy, and worker files that the page serves itself. */
import type { Page } from '@playwright/test';
import { servePackage, servePage } from '../../scripts/harness/package-page.ts';
import type { Site } from '../../scripts/harness/site.ts';
import { expect, test } from '../support/fixtures.ts';

type Setup = { scanner?: 'simd'; url?: string; type?: WorkerType; trusted?: boolean };

async function openStrictPage(page: Page, site: Site, policy: string) {
  servePackage(site);
  await page.goto(servePage(site, '/strict.html', ['/load.js'], { 'Content-Security-Policy': policy }));
}

/** The number of events in a small document, or the error's code and message. */
function tryParse(page: Page, setup: Setup = {}) {
  return page.evaluate(({ scanner, url, type, trusted }) => {
    const policy = trusted && trustedTypes.createPolicy('xmlfold', { createScriptURL: () => url });
    const createWorker = url ? () => new Worker(policy ? policy.createScriptURL('') : url, { type }) : undefined;
    const reader = xmlfold.createParser({ scanner, createWorker }).parse('<a><b/>text</a>');
    return reader.fold((count) => count + 1, 0).catch((error) => `${error.code}: ${error.message}`);
  }, setup);
}

const ADVICE = /^worker: .*'xmlfold\/worker'.*createWorker/;

test("with 'wasm-unsafe-eval' the SIMD scanner runs", async ({ page, site }) => {
  await openStrictPage(page, site, "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:");
  expect(await tryParse(page, { scanner: 'simd' })).toBe(5);
});

test("without 'wasm-unsafe-eval' the portable scanner takes over", async ({ page, site }) => {
  await openStrictPage(page, site, "default-src 'none'; script-src 'self'; worker-src blob:");
  expect(await tryParse(page, { scanner: 'simd' })).toMatch(/^worker: /);
  expect(await tryParse(page)).toBe(5);
});

test('without blob: workers the error points to the worker file, which works', async ({ page, site }) => {
  await openStrictPage(page, site, "default-src 'self'");
  expect(await tryParse(page)).toMatch(ADVICE);
  expect(await tryParse(page, { url: '/dist/worker.js', type: 'classic' })).toBe(5);
  expect(await tryParse(page, { url: '/dist/worker.js', type: 'module' })).toBe(5);
});

test('with Trusted Types the error points to the worker file, which works', async ({ page, site }) => {
  await openStrictPage(page, site, "require-trusted-types-for 'script'");
  expect(await tryParse(page)).toMatch(ADVICE);
  expect(await tryParse(page, { url: '/dist/worker.js', trusted: true })).toBe(5);
});

/** Releases up to 0.2.0 answer 1, and then fail on requests that they do not know. */
const RELEASED_WORKER = `onmessage = ({ data: { id, path } }) => {
  const thrown = { isError: true, value: { name: 'TypeError', message: 'Cannot read properties of undefined' } };
  postMessage(path?.[0] === 'version' ? { id, type: 'RAW', value: 1 } : { id, type: 'HANDLER', name: 'throw', value: thrown });
};`;

for (const [entry, file] of [
  ['index', 'xmlfold/worker'],
  ['full', 'xmlfold/full/worker'],
]) {
  test(`a released worker file is refused by every call, which names ${file}`, async ({ packagePage, site }) => {
    const urls = [`/dist/${entry}.js`, site.text('/released.js', RELEASED_WORKER)];
    const failures = await packagePage.evaluate(async ([module, url]) => {
      const { parse, listEntries, prepare } = (await import(module)).createParser({
        createWorker: () => new Worker(url),
      });
      await prepare();
      const calls = [
        parse('<a/>').toArray(),
        parse(new Blob(['<a/>']))
          .records('a', { text: '.' })
          .toArray(),
        parse('<a/>').declaration(),
        listEntries(new Blob()),
      ];
      return Promise.all(calls.map((call) => call.catch((error) => `${error.code}: ${error.message}`)));
    }, urls);
    const refusal = new RegExp(
      `^worker: .*another build.*version [0-9a-f]{12}, but found version 1\\. Serve the '${file}'`,
    );
    expect(failures).toEqual(Array(4).fill(expect.stringMatching(refusal)));
  });
}

test('a worker file of another build is refused, though it would work', async ({ packagePage, site }) => {
  // The real worker, with only its first answer changed.
  const url = site.text(
    '/other.js',
    `const post = postMessage;
     postMessage = (message) => { postMessage = post; post({ ...message, value: '0123456789ab' }); };
     importScripts('/dist/worker.js');`,
  );
  expect(await tryParse(packagePage, { url })).toMatch(/^worker: .*but found version 0123456789ab/);
});

test("the full entry's worker file also serves the main entry", async ({ packagePage }) => {
  expect(await tryParse(packagePage, { url: '/dist/full-worker.js' })).toBe(5);
});

test('a worker file that is missing, or throws as it loads, is a worker error', async ({ packagePage, site }) => {
  expect(await tryParse(packagePage, { url: '/missing.js' })).toMatch(/^worker: .*did not load.*createWorker/);
  const url = site.text('/throws.js', 'throw new Error("no luck")');
  expect(await tryParse(packagePage, { url })).toMatch(/^worker: .*no luck/);
});

test('the entries have the same exports, and share all but those that choose a thread', async ({ packagePage }) => {
  const { names, directNames, distinct, events } = await packagePage.evaluate(async (url) => {
    const direct = await import(url);
    const names = Object.keys(xmlfold);
    const distinct = names.filter((name) => xmlfold[name] !== direct[name]);
    return { names, directNames: Object.keys(direct), distinct, events: await direct.parse('<a/>').toArray() };
  }, '/dist/direct.js');
  expect(directNames).toEqual(names);
  expect(distinct).toEqual(['createParser', 'listEntries', 'parse', 'prepare', 'suggestTables']);
  expect(events).toHaveLength(2);
  expect(packagePage.workers()).toEqual([]);
});
