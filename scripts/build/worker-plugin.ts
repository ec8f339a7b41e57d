/** A Vite plugin that builds each worker into one minified script, and offers its text as a virtual module. */
import { fileURLToPath } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';
import { decodersPlugin } from './decoders-plugin.ts';
import { kernelPlugin } from './kernel-plugin.ts';
import { lazyInflatePlugin } from './lazy-inflate-plugin.ts';
import { shrinkPlugin } from './shrink/plugin.ts';
import { versionPlugin } from './version-plugin.ts';

const WORKERS: Map<string, { source: string; fileName: string }> = new Map([
  ['\0virtual:worker-script', { source: 'index.ts', fileName: 'worker.js' }],
  ['\0virtual:full-worker-script', { source: 'full.ts', fileName: 'full-worker.js' }],
]);

/** With `writesFiles`, the build also writes each script as a file. */
export function workerPlugin(writesFiles = false): Plugin {
  return {
    name: 'xmlfold-worker',
    resolveId: (id: string): string | null => (WORKERS.has(`\0${id}`) ? `\0${id}` : null),
    async load(id: string): Promise<string | null> {
      const worker = WORKERS.get(id);
      if (!worker) return null;
      const entry = fileURLToPath(new URL(`../../src/worker/${worker.source}`, import.meta.url));
      const { code: built, moduleIds } = await buildWorker(entry, this.environment.mode === 'build');
      const code = toAscii(built);
      for (const moduleId of moduleIds) if (!moduleId.startsWith('\0')) this.addWatchFile(moduleId);
      if (writesFiles) this.emitFile({ type: 'asset', fileName: worker.fileName, source: code });
      return `export default ${JSON.stringify(code)};`;
    },
  };
}

/** A strict script without imports or exports runs alike as a classic worker and as a module worker. */
async function buildWorker(entry: string, shrinks: boolean): Promise<Rolldown.OutputChunk> {
  const { output } = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [
      versionPlugin(),
      kernelPlugin(),
      decodersPlugin(),
      lazyInflatePlugin(),
      shrinks && shrinkPlugin('worker'),
    ],
    build: {
      write: false,
      minify: false,
      target: 'es2022',
      rolldownOptions: { input: entry, output: { format: 'iife', strict: true, comments: { legal: true } } },
    },
  })) as Rolldown.RolldownOutput;
  return output[0];
}

/** One wide character would double the script's size in memory, and slow both making its Blob and compiling it. */
function toAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
