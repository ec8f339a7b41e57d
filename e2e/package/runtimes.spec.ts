/** Uses the installed package away from browsers. `.ci/run` repeats the tests tagged `@node` on a current Node. */
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { writeZip } from '../../src/testing/write-zip.ts';
import { RELEASE_PROGRAMS } from './app.ts';
import { expect, test } from './installed.ts';

test.describe('@node', () => {
  test('require and import give one module wherever Node can require ES modules', async ({ app }) => {
    app.write({
      'both.cjs': `const { parse, XmlError } = require('xmlfold');
        import('xmlfold').then(async (module) => {
          console.log([(await parse('<a/>').toArray()).length, module.XmlError === XmlError].join());
        });`,
    });
    expect((await app.node('both.cjs')).trim()).toBe(`2,${Boolean(process.features.require_module)}`);
  });

  test('reads large archives from every kind of source', async ({ app }) => {
    const hashOf = (index) => createHash('sha1').update(`${index}`).digest('hex');
    const content = `<a>${Array.from({ length: 90_000 }, (_, index) => `<b>${hashOf(index)}</b>`).join('')}</a>`;
    writeFileSync(join(app.folder, 'rows.zip'), writeZip([{ name: 'rows.xml', content }]));
    writeFileSync(join(app.folder, 'rows.gz'), gzipSync(content));
    app.write({
      'archives.js': `import { createReadStream, openAsBlob, readFileSync } from 'node:fs';
        import { parse } from 'xmlfold';
        for (const name of ['rows.zip', 'rows.gz']) {
          const bytes = readFileSync(name);
          for (const source of [bytes, new Blob([bytes]), new Response(bytes), await openAsBlob(name), createReadStream(name)]) {
            const rows = await parse(source).records('b', { hash: '.' }).toArray();
            console.log(rows.length + ' ' + rows.at(-1).hash);
          }
        }`,
    });
    expect((await app.node('archives.js')).trim().split('\n')).toEqual(Array(10).fill(`90000 ${hashOf(89_999)}`));
  });

  test('a deadline ends a parse of 150 MB in memory early', async ({ app }) => {
    app.copyProgram('deadline.js');
    const outcomes = Object.entries(JSON.parse(await app.node('deadline.js')));
    console.log(`A deadline of 50 ms took at most ${Math.max(...outcomes.map(([, { ms }]) => ms))} ms.`);
    expect(outcomes).toHaveLength(9);
    expect(outcomes.filter(([, { ending, share }]) => ending !== 'TimeoutError' || share > 0.5)).toEqual([]);
  });

  for (const environment of ['node', 'jsdom']) {
    test(`works in Jest's ${environment} environment with no configuration`, async ({ app, tools }) => {
      app.copyProgram('in-jest.cjs');
      app.write({ 'jest/package.json': '{}', 'jest/upload.test.js': `require('../in-jest.cjs');` });
      const flags = ['--rootDir=jest', `--env=${environment}`, '--json', '--no-cache'];
      const report = JSON.parse(await app.node(join(tools, 'jest/bin/jest.js'), ...flags));
      expect(report).toMatchObject({ numPassedTests: 9, numFailedTests: 0 });
    });
  }

  for (const program of RELEASE_PROGRAMS) {
    test(`${program} runs on the CommonJS build`, async ({ app }) => {
      app.copyProgram(`${program}.ts`);
      const options = { absWorkingDir: app.folder, entryPoints: [`${program}.ts`], outfile: `${program}.cjs` };
      await esbuild.build({ ...options, format: 'cjs' });
      const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
      const script = `require('./${program}.cjs').findBreaks().then((breaks) => console.log(JSON.stringify(breaks)))`;
      expect(JSON.parse(await app.node(...flags, '--eval', script))).toEqual([]);
    });
  }

  for (const [entry, conditions] of [
    ['xmlfold/direct', []],
    ['xmlfold', ['edge-light']],
  ]) {
    test(`${entry} works in the edge runtime`, async ({ app, tools }) => {
      const contents = `import { parse } from '${entry}';
        const text = '<a>' + '<b>é</b>'.repeat(400_000) + '</a>';
        const count = (source, options) => parse(source, options).records('b', { b: '.' }).fold((sum) => sum + 1, 0);
        const endless = (function* () { for (yield '<a>'; ; ) yield '<b/>'; })();
        const signal = () => AbortSignal.timeout(20);
        globalThis.result = (async () => [
          typeof MessageChannel,
          await count(text),
          await count(new Blob([text])),
          await count(new Response(text)),
          await count(endless, { signal: signal() }).catch((error) => error.name),
        ].join())();`;
      const outfile = join(app.folder, 'edge-function.js');
      await esbuild.build({ stdin: { contents, resolveDir: app.folder }, bundle: true, conditions, outfile });
      app.write({
        'edge.cjs': `const { EdgeRuntime } = require(${JSON.stringify(join(tools, 'edge-runtime'))});
          const initialCode = require('node:fs').readFileSync('edge-function.js', 'utf8');
          new EdgeRuntime({ initialCode }).evaluate('result').then(console.log);`,
      });
      expect((await app.node('edge.cjs')).trim()).toBe('undefined,400000,400000,400000,TimeoutError');
    });
  }
});

test.describe('the types', () => {
  const STRICT = ['--noEmit', '--strict', '--target', 'es2022', '--skipLibCheck', 'false'];
  const SERVER = `import { createParser, field, serializeStream } from 'xmlfold';
    import { parse } from 'xmlfold/direct';
    export const rows: Promise<{ n: number | null }[]> = parse(Buffer.from('<a/>')).records('a', { n: field.number('.') }).toArray();
    export const response = new Response(serializeStream(createParser().parse(new Blob(['<a/>']))));
    // @ts-expect-error
    parse(1);`;

  for (const resolution of ['bundler', 'node16', 'node10']) {
    test(`compile under TypeScript 5.0, with ${resolution} resolution`, async ({ app, tools }) => {
      const files = RELEASE_PROGRAMS.map((program) => `${program}.ts`);
      for (const file of files) app.copyProgram(file);
      const flags = ['--moduleResolution', resolution, '--module', resolution === 'node16' ? 'node16' : 'esnext'];
      expect(await app.node(join(tools, 'typescript/bin/tsc'), ...STRICT, ...flags, ...files)).toBe('');
    });
  }

  test('declare the values that exist, and keep the comments that editors show', async ({ app, tools }) => {
    app.write({
      'editor.cjs': `const ts = require(${JSON.stringify(join(tools, 'typescript'))});
        const file = 'node_modules/xmlfold/dist/types/client/index.d.ts';
        const program = ts.createProgram([file], { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] });
        const checker = program.getTypeChecker();
        const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
        const meaning = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
        const options = checker.getDeclaredTypeOfSymbol(meaning(exported.find(({ name }) => name === 'ParseOptions')));
        const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
        import('xmlfold').then((module) => console.log(JSON.stringify({
          declared: exported.filter((symbol) => meaning(symbol).flags & ts.SymbolFlags.Value).map(({ name }) => name).sort(),
          existing: Object.keys(module).sort(),
          comments: Object.fromEntries(options.getProperties().map((option) => [option.name, commentOf(option)])),
        })));`,
    });
    const { declared, existing, comments } = JSON.parse(await app.node('editor.cjs'));
    expect(declared).toEqual(existing);
    expect(comments).toMatchObject({
      mode: expect.stringContaining('recover'),
      signal: expect.stringMatching(/^Abort/),
    });
  });

  test("compile with Node's types and no DOM library, for import and for require", async ({ app, tools }) => {
    app.write({ 'server.mts': SERVER, 'server.cts': SERVER });
    const libraries = ['--lib', 'es2022', '--types', 'node', '--typeRoots', join(tools, '@types')];
    const parameters = [...STRICT, ...libraries, '--module', 'node16', 'server.mts', 'server.cts'];
    expect(await app.tool('typescript/bin/tsc', ...parameters)).toBe('');
    expect(await app.node(join(tools, 'typescript/bin/tsc'), ...parameters)).toBe('');
  });
});
