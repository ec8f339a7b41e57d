/**
 * A Vite plugin for the worker's build. fflate fills its tables when it loads, which is most of the time that the worker's
 * script takes to run, and few parses need it. This moves its code into a function that its first use calls.
 */
import { build } from 'esbuild';
import type { Plugin } from 'vite';

export function lazyInflatePlugin(): Plugin {
  return {
    name: 'xmlfold-lazy-inflate',
    async load(id: string): Promise<string | null> {
      if (!id.includes('/node_modules/fflate/')) return null;
      // Inside a function, the bundler would no longer drop the rest of the library.
      const { outputFiles } = await build({
        stdin: {
          contents: `import { Inflate, inflateSync } from ${JSON.stringify(id)}; loaded = [Inflate, inflateSync];`,
          resolveDir: '.',
        },
        bundle: true,
        write: false,
        format: 'esm',
      });
      return `let loaded;
        function load() { ${outputFiles[0].text} }
        export function Inflate(onData) { if (!loaded) load(); return new loaded[0](onData); }
        export function inflateSync(bytes, options) { if (!loaded) load(); return loaded[1](bytes, options); }`;
    },
  };
}
