/** A Vite plugin that builds the worker into one minified script, and offers its text as `virtual:worker-script`. */
import { fileURLToPath } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';
import { kernelPlugin } from './kernel-plugin.ts';
import { shrinkPlugin } from './shrink/plugin.ts';

const MODULE_ID = 'virtual:worker-script';
const entry: string = fileURLToPath(new URL('../../src/worker/index.ts', import.meta.url));

/** With `fileName`, the build also writes the script as a file. */
export function workerPlugin(fileName?: string): Plugin {
  return {
    name: 'xmlfold-worker',
    resolveId: (id: string): string | null => (id === MODULE_ID ? `\0${MODULE_ID}` : null),
    async load(id: string): Promise<string | null> {
      if (id !== `\0${MODULE_ID}`) return null;
      const { code: built, moduleIds } = await buildWorker(this.environment.mode === 'build');
      const code = toAscii(built);
      for (const moduleId of moduleIds) if (!moduleId.startsWith('\0')) this.addWatchFile(moduleId);
      if (fileName) this.emitFile({ type: 'asset', fileName, source: code });
      return `export default ${JSON.stringify(code)};`;
    },
  };
}

/** A strict script without imports or exports runs alike as a classic worker and as a module worker. */
async function buildWorker(shrinks: boolean): Promise<Rolldown.OutputChunk> {
  const { output } = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [kernelPlugin(), shrinks && shrinkPlugin('worker')],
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
