/** A CommonJS copy of the entries that need no worker, for Jest and for Node before 20.19. */
import type { Plugin, Rolldown } from 'vite';

/**
 * Jest's jsdom hides these globals. They are borrowed from Node for this module only, by a call that bundlers do not
 * follow, so that one that takes this file does not look for Node's modules.
 */
const BORROWED_GLOBALS: string = `const fromNode = (name) => module.require?.call(module, 'node:' + name) ?? {};
const {
  TextDecoder = fromNode('util').TextDecoder,
  TextEncoder = fromNode('util').TextEncoder,
  ReadableStream = fromNode('stream/web').ReadableStream,
  MessageChannel = fromNode('worker_threads').MessageChannel,
  structuredClone = (value) => fromNode('v8').deserialize(fromNode('v8').serialize(value)),
} = globalThis;`;

export const COMMONJS_OUTPUT: Rolldown.OutputOptions = {
  format: 'cjs',
  strict: true,
  esModule: true,
  intro: BORROWED_GLOBALS,
  entryFileNames: '[name].cjs',
  chunkFileNames: 'shared.cjs',
};

/** `twins` gives, for each entry that starts workers, the one that parses on the calling thread and takes its place. */
export function commonJsPlugin(twins: Record<string, string>): Plugin {
  return {
    name: 'xmlfold-commonjs',
    enforce: 'post',
    generateBundle({ format }: Rolldown.NormalizedOutputOptions, bundle: Rolldown.OutputBundle): void {
      if (format !== 'cjs') return;
      const needed = new Set(Object.values(twins).map((direct) => `${direct}.cjs`));
      for (const file of needed)
        for (const imported of (bundle[file] as Rolldown.OutputChunk).imports) needed.add(imported);
      for (const file of Object.keys(bundle)) if (!needed.has(file.replace(/\.map$/, ''))) delete bundle[file];
      for (const [entry, direct] of Object.entries(twins)) {
        this.emitFile({ type: 'asset', fileName: `${entry}.cjs`, source: chooser(entry, direct) });
      }
    },
  };
}

/** Jest's jsdom asks for the same export conditions as a bundler that lacks `module`, so only running tells them apart. */
function chooser(entry: string, direct: string): string {
  return `'use strict';
const isNode = typeof process === 'object' && process.versions?.node && module.require;
module.exports = isNode ? module.require.call(module, './${direct}.cjs') : require('./${entry}.js');
`;
}
