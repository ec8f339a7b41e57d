/** A Vite plugin that builds each worker into one minified script, and offers its text as a virtual module. */
import { join } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { comlinkPlugin } from './comlink-plugin.ts';
import { decodersPlugin } from './decoders-plugin.ts';
import { kernelPlugin } from './kernel-plugin.ts';
import { internalNamesPlugin } from './names/internal-names-plugin.ts';
import { privateNamesPlugin } from './names/private-names-plugin.ts';
import { orderPlugin, WORKER_ORDER } from './order-plugin.ts';
import { KEEPS_NAMES, projectRoot, virtualModule } from './project.ts';
import { versionPlugin } from './version-plugin.ts';

const WORKERS: Record<string, string> = { worker: 'src/worker/index.ts', 'full-worker': 'src/worker/full.ts' };

/** With `writesFiles`, the build also writes each script as a file, with its source map. */
export function workerPlugins(writesFiles = false): Plugin[] {
  return Object.entries(WORKERS).map(([name, entry]) =>
    virtualModule(`${name}-script`, async (context) => {
      const { code, map, moduleIds } = await buildWorker(entry, `${name}.js`);
      for (const id of moduleIds) if (!id.startsWith('\0')) context.addWatchFile(id);
      // Only the files name the map, since a `blob:` URL has no folder. It fits the built-in script all the same.
      const file = `${code}\n//# sourceMappingURL=${name}.js.map\n`;
      const files = writesFiles ? { js: file, cjs: file, 'js.map': JSON.stringify(map) } : {};
      for (const [ending, source] of Object.entries(files)) {
        context.emitFile({ type: 'asset', fileName: `${name}.${ending}`, source });
      }
      return `export default ${JSON.stringify(code)};`;
    }),
  );
}

/** A strict script without imports or exports runs alike as a classic worker and as a module worker. */
async function buildWorker(entry: string, fileName: string): Promise<Rolldown.OutputChunk> {
  const { output } = (await build({
    configFile: false,
    root: projectRoot,
    logLevel: 'warn',
    publicDir: false,
    plugins: [
      versionPlugin(),
      kernelPlugin(),
      decodersPlugin(),
      comlinkPlugin(),
      orderPlugin(WORKER_ORDER),
      !KEEPS_NAMES && [privateNamesPlugin(), internalNamesPlugin()],
    ],
    build: {
      write: false,
      target: 'es2022',
      minify: !KEEPS_NAMES,
      sourcemap: 'hidden',
      rolldownOptions: {
        input: join(projectRoot, entry),
        optimization: { inlineConst: { mode: 'all', pass: 4 } },
        checks: { bundlerTimings: false },
        output: {
          format: 'iife',
          strict: true,
          // One wide character would double the script's size in memory, and slow both making its Blob and compiling it.
          charset: 'ascii',
          // Vite would turn each module's constants into `var`, and the minifier inlines only a `const`.
          topLevelVar: false,
          comments: { legal: true },
          entryFileNames: fileName,
        },
      },
    },
  })) as Rolldown.RolldownOutput;
  return output[0];
}
