/** `vite build` makes the library. `vite` serves the demo, and `vite build --mode demo` builds it. Vitest reads this too. */
import { fileURLToPath } from 'node:url';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { commonJsPlugin } from './scripts/build/commonjs-plugin.ts';
import { kernelPlugin } from './scripts/build/kernel-plugin.ts';
import { packagePlugin } from './scripts/build/package-plugin.ts';
import { shrinkPlugin } from './scripts/build/shrink/plugin.ts';
import { watPlugin } from './scripts/build/wat-plugin.ts';
import { workerPlugin } from './scripts/build/worker-plugin.ts';

const mainEntry: string = fileURLToPath(new URL('src/client/index.ts', import.meta.url));
const directEntry: string = fileURLToPath(new URL('src/client/direct.ts', import.meta.url));

export default defineConfig(({ command, mode }): ViteUserConfig => {
  if (mode === 'test') return tests();
  return command === 'build' && mode !== 'demo' ? library() : demo();
});

function library(): ViteUserConfig {
  return {
    plugins: [
      kernelPlugin(),
      watPlugin(),
      workerPlugin('worker.js'),
      shrinkPlugin('client'),
      packagePlugin(['client/index', 'client/direct', 'worker/index'], ['comlink', 'fflate']),
      commonJsPlugin({ index: 'direct' }),
    ],
    publicDir: false,
    build: {
      outDir: process.env.XMLFOLD_OUT_DIR ?? 'dist',
      emptyOutDir: !process.env.XMLFOLD_OUT_DIR,
      target: 'es2022',
      // Apps minify it themselves.
      minify: false,
      lib: { entry: { index: mainEntry, direct: directEntry }, formats: ['es'] },
      // The entries share one chunk, so that there is only one `XmlError`.
      rolldownOptions: { output: { chunkFileNames: 'shared.js' } },
    },
  };
}

function demo(): ViteUserConfig {
  return {
    plugins: [watPlugin(), workerPlugin()],
    base: './',
    resolve: { alias: [{ find: /^xmlfold$/, replacement: mainEntry }] },
    optimizeDeps: { entries: ['index.html'] },
    build: { outDir: 'dist-demo', target: 'es2022' },
  };
}

function tests(): ViteUserConfig {
  return {
    plugins: [kernelPlugin(), watPlugin()],
    resolve: { alias: [{ find: /^xmlfold(\/direct)?$/, replacement: directEntry }] },
    test: { include: ['{src,demo,bench,scripts}/**/*.test.ts'], testTimeout: 60_000 },
  };
}
