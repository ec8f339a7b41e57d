/** Follows stack traces of the installed package back to its TypeScript. */
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { servePackage } from '../../scripts/harness/package-page.ts';
import { projectRoot } from '../../scripts/harness/site.ts';
import type { App } from './app.ts';
import { expect, test } from './installed.ts';

const distOf = (app: App) => join(app.folder, 'node_modules/xmlfold/dist');
const linesOf = (file: string) => readFileSync(file, 'utf8').split('\n');

/** Reads the map that a file names. Gives the source file of a place, and its line as the map holds it. All count from 1. */
function tracerFor(app: App, file: string) {
  const [, name] = /\/\/# sourceMappingURL=(.*)\s*$/.exec(readFileSync(join(distOf(app), file), 'utf8'));
  const payload = JSON.parse(readFileSync(join(distOf(app), name), 'utf8'));
  const map = new SourceMap(payload);
  return (line: number, column: number) => {
    const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    const text = payload.sourcesContent[payload.sources.indexOf(originalSource)].split('\n')[originalLine];
    return { source: originalSource, text: text.slice(originalColumn) };
  };
}

for (const [way, load] of [
  ['import', "import('xmlfold')"],
  ['CommonJS', "Promise.resolve(require('./node_modules/xmlfold/dist/direct.cjs'))"],
]) {
  test(`Node prints the lines of the source, for ${way} @node`, async ({ app }) => {
    app.write({
      'trace.cjs': `${load}.then(({ parse }) => parse('<a/>', { mode: 'lax' })).catch((error) => console.log(error.stack));`,
    });
    const stack = await app.node('--enable-source-maps', 'trace.cjs');
    const frames = [...stack.matchAll(/node_modules[\\/]xmlfold[\\/](.*):(\d+):\d+/g)];
    const lines = frames.map(([, file, line]) => linesOf(join(projectRoot, file))[line - 1]);
    expect(frames.filter(([, file]) => !/^src.*\.ts$/.test(file))).toEqual([]);
    expect([lines[0], lines.at(-1)]).toEqual([
      expect.stringContaining('TypeError('),
      expect.stringContaining('.parse('),
    ]);
  });
}

for (const [entry, file] of [
  ['index.js', 'worker.js'],
  ['full.js', 'full-worker.js'],
]) {
  for (const isBuiltIn of [true, false]) {
    test(`a failure in ${isBuiltIn ? 'the built-in copy of ' : ''}${file} can be traced`, async ({
      app,
      page,
      site,
    }) => {
      await page.goto(servePackage(site, distOf(app)));
      const { code, cause } = await page.evaluate(
        async ([entry, file, isBuiltIn]) => {
          // The real script, in a worker where a function of the platform is broken.
          const RealWorker = Worker;
          globalThis.Worker = function BrokenWorker(url) {
            const script = `TextDecoder.prototype.decode = () => { throw new TypeError('Broken.'); }; importScripts('${url}');`;
            return new RealWorker(URL.createObjectURL(new Blob([script])));
          };
          const createWorker = isBuiltIn ? undefined : () => new Worker(`${location.origin}/dist/${file}`);
          const reader = (await import(`/dist/${entry}`)).createParser({ createWorker }).parse('<é/>');
          return reader.toArray().catch(({ code, cause }) => ({ code, cause }));
        },
        [entry, file, isBuiltIn],
      );
      expect([code, cause]).toEqual(['worker', expect.stringMatching(/^TypeError: Broken/)]);
      const trace = tracerFor(app, file);
      // The first frame is the broken function.
      const [, ...frames] = cause.matchAll(/:(\d+):(\d+)\)?$/gm);
      const places = frames.map(([, line, column]) => trace(Number(line), Number(column)));
      expect(places[0].text).toMatch(/^decode\(/);
      expect(places.length).toBeGreaterThan(2);
      expect(places.filter(({ source }) => !/^\.\.\/src\/(worker|common)\/.*\.ts$/.test(source))).toEqual([]);
    });
  }
}

test('every copy of a function leads to the original', ({ app }) => {
  const [trace, statement] = [tracerFor(app, 'shared.js'), 'attributes[keys[0]] = batch.string();'];
  const places = linesOf(join(distOf(app), 'shared.js')).flatMap((line, index) =>
    line.includes(statement) ? [trace(index + 1, line.indexOf(statement) + 1)] : [],
  );
  expect(places).toEqual(Array(12).fill({ source: '../src/client/decoding/attribute-maker.ts', text: statement }));
});

test('the workers are ASCII, which halves their size in memory', ({ app }) => {
  for (const file of ['worker.js', 'full-worker.js']) {
    expect(readFileSync(join(distOf(app), file)).findIndex((byte) => byte > 127)).toBe(-1);
  }
});

test('the workers hold no module as an object, which would ship the name of each of its constants', ({ app }) => {
  for (const file of ['worker.js', 'full-worker.js']) {
    expect(readFileSync(join(distOf(app), file), 'utf8').includes('Symbol.toStringTag')).toBe(false);
  }
});
