import { entryPath, serveModule } from '../../scripts/harness/package-page.ts';
import { dataRows } from '../../src/testing/test-data.ts';
import { expect, test } from '../support/fixtures.ts';
import { serveSuites, suites, titleOf } from './data-suites.ts';

async function expectAllToPass(page, site, suite) {
  const rows = dataRows(suite.set);
  test.skip(rows.length === 0, 'The test data is missing.');
  const result = await page.evaluate(
    async ([path, suite]) => (await import(path)).runSuite(suite),
    [await serveSuites(site), suite],
  );
  expect(result).toEqual({ passed: rows.length, failures: [] });
}

for (const suite of suites) {
  test(titleOf(suite), ({ packagePage, site }) => expectAllToPass(packagePage, site, suite));
}

test('a document given byte by byte reaches the worker so', async ({ packagePage, site }) => {
  const sizes = await packagePage.evaluate(
    async (path) => {
      const sizes = [];
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message, transfers) {
        if (message.path?.[0] === 'push') sizes.push(message.argumentList[1].value.length);
        post.call(this, message, transfers);
      };
      const { inChunks } = await import(path);
      await xmlfold.parse(inChunks(1)(new TextEncoder().encode('<a>é</a>'))).toArray();
      return sizes;
    },
    await serveModule(site, 'src/testing/data-checks.ts'),
  );
  expect(sizes).toEqual(Array(9).fill(1));
});

// Each runs in the worker before the package's script does.
const removals = {
  'BYOB readers': () => {
    delete globalThis.ReadableStreamBYOBReader;
    const { getReader } = ReadableStream.prototype;
    ReadableStream.prototype.getReader = function (options) {
      if (options?.mode === 'byob') throw new TypeError('This stream cannot be read into a buffer.');
      return getReader.call(this);
    };
  },
  SIMD: () => {
    const refuse = () => {
      throw new WebAssembly.CompileError('Unknown opcode 0xfd.');
    };
    WebAssembly.validate = () => false;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: refuse });
    WebAssembly.compile = WebAssembly.instantiate = async () => refuse();
  },
  WebAssembly: () => {
    delete globalThis.WebAssembly;
  },
};

for (const [feature, remove] of Object.entries(removals)) {
  for (const set of ['cases', 'mercury', 'corpus']) {
    test(`the set ${set} from a File, in a browser without ${feature}`, ({ packagePage, site }) => {
      const workerUrl = site.text('/older-worker.js', `(${remove})(); importScripts('${entryPath('./worker')}');`);
      return expectAllToPass(packagePage, site, { set, way: 'from a File', scanner: 'auto', workerUrl });
    });
  }
}
