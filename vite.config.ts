/** `vite build` makes the library. `vite` serves the demo, and `vite build --mode demo` builds it. Vitest reads this too. */
import { join } from 'node:path';
import type { Alias, PluginOption } from 'vite';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { comlinkPlugin } from './scripts/build/comlink-plugin.ts';
import { COMMONJS_OUTPUT, commonJsPlugin } from './scripts/build/commonjs-plugin.ts';
import { copiesPlugin } from './scripts/build/copies-plugin.ts';
import { decodersPlugin } from './scripts/build/decoders-plugin.ts';
import { demoLicencesPlugin } from './scripts/build/demo-licences-plugin.ts';
import { kernelPlugin } from './scripts/build/kernel-plugin.ts';
import { privateNamesPlugin } from './scripts/build/names/private-names-plugin.ts';
import { CLIENT_ORDER, orderPlugin } from './scripts/build/order-plugin.ts';
import { packagePlugin } from './scripts/build/package-plugin.ts';
import { KEEPS_NAMES, projectRoot } from './scripts/build/project.ts';
import { versionPlugin } from './scripts/build/version-plugin.ts';
import { watPlugin } from './scripts/build/wat-plugin.ts';
import { workerPlugins } from './scripts/build/worker-plugin.ts';

const ENTRIES: string[] = ['index', 'direct', 'full', 'full-direct'];

export default defineConfig(({ command, mode }): ViteUserConfig => {
  if (mode === 'test') return tests();
  return command === 'build' && mode !== 'demo' ? library() : demo();
});

function library(): ViteUserConfig {
  return {
    plugins: [
      sourcePlugins(),
      !KEEPS_NAMES && privateNamesPlugin(),
      comlinkPlugin(),
      orderPlugin(CLIENT_ORDER),
      workerPlugins(true),
      packagePlugin(['client/index', 'client/direct', 'client/full', 'worker/index', 'worker/full']),
      commonJsPlugin({ index: 'direct', full: 'full-direct' }),
    ],
    publicDir: false,
    build: {
      outDir: process.env.XMLFOLD_OUT_DIR ?? 'dist',
      emptyOutDir: !process.env.XMLFOLD_OUT_DIR,
      target: 'es2022',
      // Apps minify it themselves.
      minify: false,
      sourcemap: true,
      reportCompressedSize: false,
      lib: { entry: Object.fromEntries(ENTRIES.map((entry) => [entry, sourceOf(entry)])) },
      rolldownOptions: {
        optimization: { inlineConst: { mode: 'all', pass: 4 } },
        checks: { bundlerTimings: false },
        // The entries share their chunks, so that there is only one `XmlError`. Unlike a `var`, a constant throws if
        // the order of the modules has it read too early.
        output: [{ format: 'es', chunkFileNames: 'shared.js', topLevelVar: false }, COMMONJS_OUTPUT],
      },
    },
  };
}

function demo(): ViteUserConfig {
  return {
    plugins: [sourcePlugins(), workerPlugins(), demoLicencesPlugin()],
    base: './',
    resolve: { alias: aliases({ xmlfold: 'index', 'xmlfold/full': 'full' }) },
    optimizeDeps: { entries: ['index.html'] },
    build: { outDir: 'dist-demo', target: 'es2022' },
  };
}

function tests(): ViteUserConfig {
  return {
    plugins: sourcePlugins(),
    resolve: { alias: aliases({ xmlfold: 'direct', 'xmlfold/direct': 'direct', 'xmlfold/full': 'full-direct' }) },
    test: { include: ['{src,demo,bench,scripts}/**/*.test.ts'], testTimeout: 60_000 },
  };
}

/** What `src` needs in order to run. */
function sourcePlugins(): PluginOption[] {
  return [kernelPlugin(), decodersPlugin(), watPlugin(), copiesPlugin(), versionPlugin()];
}

/** Leads each of the package's names to the source of an entry. */
function aliases(entries: Record<string, string>): Alias[] {
  return Object.entries(entries).map(([name, entry]) => ({
    find: new RegExp(`^${name}$`),
    replacement: sourceOf(entry),
  }));
}

function sourceOf(entry: string): string {
  return join(projectRoot, `src/client/${entry}.ts`);
}
