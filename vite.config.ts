/** `vite build` makes the library. `vite` serves the demo, and `vite build --mode demo` builds it. Vitest reads this too. */
import { fileURLToPath } from 'node:url';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { commonJsPlugin } from './scripts/build/commonjs-plugin.ts';
import { copiesPlugin } from './scripts/build/copies-plugin.ts';
import { decodersPlugin } from './scripts/build/decoders-plugin.ts';
import { kernelPlugin } from './scripts/build/kernel-plugin.ts';
import { packagePlugin } from './scripts/build/package-plugin.ts';
import { shrinkPlugin } from './scripts/build/shrink/plugin.ts';
import { versionPlugin } from './scripts/build/version-plugin.ts';
import { watPlugin } from './scripts/build/wat-plugin.ts';
import { workerPlugin } from './scripts/build/worker-plugin.ts';

const ENTRIES: string[] = ['index', 'direct', 'full', 'full-direct'];
const BUNDLED: string[] = ['comlink', 'fflate', '@foxglove/wasm-bz2', 'zstddec', '@zip.js/zip.js'];

const sourceOf = (entry: string): string => fileURLToPath(new URL(`src/client/${entry}.ts`, import.meta.url));

export default defineConfig(({ command, mode }): ViteUserConfig => {
  if (mode === 'test') return tests();
  return command === 'build' && mode !== 'demo' ? library() : demo();
});

function library(): ViteUserConfig {
  return {
    plugins: [
      kernelPlugin(),
      watPlugin(),
      copiesPlugin(),
      decodersPlugin(),
      versionPlugin(),
      workerPlugin(true),
      shrinkPlugin('client'),
      packagePlugin(['client/index', 'client/direct', 'client/full', 'worker/index', 'worker/full'], BUNDLED),
      commonJsPlugin({ index: 'direct', full: 'full-direct' }),
    ],
    publicDir: false,
    build: {
      outDir: process.env.XMLFOLD_OUT_DIR ?? 'dist',
      emptyOutDir: !process.env.XMLFOLD_OUT_DIR,
      target: 'es2022',
      // Apps minify it themselves.
      minify: false,
      lib: { entry: Object.fromEntries(ENTRIES.map((entry) => [entry, sourceOf(entry)])), formats: ['es'] },
      // The entries share their chunks, so that there is only one `XmlError`.
      rolldownOptions: { output: { chunkFileNames: 'shared.js' } },
    },
  };
}

function demo(): ViteUserConfig {
  return {
    plugins: [watPlugin(), copiesPlugin(), versionPlugin(), workerPlugin()],
    base: './',
    resolve: {
      alias: [
        { find: /^xmlfold$/, replacement: sourceOf('index') },
        { find: 'xmlfold/full', replacement: sourceOf('full') },
      ],
    },
    optimizeDeps: { entries: ['index.html'] },
    build: { outDir: 'dist-demo', target: 'es2022' },
  };
}

function tests(): ViteUserConfig {
  return {
    plugins: [kernelPlugin(), watPlugin(), decodersPlugin()],
    resolve: {
      alias: [
        { find: /^xmlfold(\/direct)?$/, replacement: sourceOf('direct') },
        { find: 'xmlfold/full', replacement: sourceOf('full-direct') },
      ],
    },
    test: { include: ['{src,demo,bench,scripts}/**/*.test.ts'], testTimeout: 60_000 },
  };
}
