/** Runs the programs that were written against earlier releases on today's package. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { servePage } from '../../scripts/harness/package-page.ts';
import { RELEASE_PROGRAMS } from './app.ts';
import { expect, test } from './installed.ts';

for (const program of RELEASE_PROGRAMS) {
  test.describe(program, () => {
    test.beforeAll(({ app }) => app.copyProgram(`${program}.ts`));

    test('it type-checks, and runs under Node @node', async ({ app }) => {
      app.write({
        'run.js': `import { findBreaks } from './${program}.js'; console.log((await findBreaks()).join('\\n'));`,
      });
      const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck', 'false'];
      expect(await app.tool('typescript/bin/tsc', ...flags, `${program}.ts`)).toBe('');
      expect((await app.node('run.js')).trim()).toBe('');
    });

    test('it runs in a browser, on the built-in worker and on the worker file', async ({ app, page, site }) => {
      const options = { absWorkingDir: app.folder, entryPoints: [`${program}.ts`], bundle: true, minify: true };
      const { outputFiles } = await esbuild.build({ ...options, format: 'esm', write: false });
      site.text('/program.js', outputFiles[0].text);
      for (const file of ['worker.js', 'full-worker.js']) {
        site.text(`/xmlfold-${file}`, readFileSync(join(app.folder, 'node_modules/xmlfold/dist', file), 'utf8'));
      }
      const workers = new Set();
      page.on('worker', (worker) => workers.add(new URL(worker.url()).protocol));
      await page.goto(servePage(site, '/index.html', []));
      expect(await page.evaluate(`import('/program.js').then(({ findBreaks }) => findBreaks())`)).toEqual([]);
      expect(workers).toEqual(new Set(['blob:', 'http:']));
    });
  });
}
