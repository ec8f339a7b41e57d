/** A Vite plugin that adds a CommonJS copy of the entries that need no worker, for Jest and for Node before 20.19. */
import { transform } from 'esbuild';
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

/** `twins` gives, for each entry that starts workers, the one that parses on the calling thread. */
export function commonJsPlugin(twins: Record<string, string>): Plugin {
  return {
    name: 'xmlfold-commonjs',
    enforce: 'post',
    async generateBundle(_options: unknown, bundle: Rolldown.OutputBundle): Promise<void> {
      const files = new Set(Object.values(twins).map((direct) => `${direct}.js`));
      for (const file of files) {
        const { code, imports } = bundle[file] as Rolldown.OutputChunk;
        for (const imported of imports) files.add(imported);
        this.emitFile({ type: 'asset', fileName: file.replace(/js$/, 'cjs'), source: await toCommonJs(code) });
      }
      for (const [entry, direct] of Object.entries(twins)) {
        this.emitFile({ type: 'asset', fileName: `${entry}.cjs`, source: chooser(entry, direct) });
      }
      // A worker's script imports and exports nothing, so it is valid either way.
      for (const [file, asset] of Object.entries(bundle)) {
        if (asset.type !== 'asset' || !file.endsWith('worker.js')) continue;
        this.emitFile({ type: 'asset', fileName: file.replace(/js$/, 'cjs'), source: asset.source });
      }
    },
  };
}

async function toCommonJs(module: string): Promise<string> {
  const { code } = await transform(module, { format: 'cjs', platform: 'node' });
  return `'use strict';\n${BORROWED_GLOBALS}\n${code.replace(/(?<=require\("\.\/[\w-]+)\.js"/g, '.cjs"')}`;
}

/** Jest's jsdom asks for the same export conditions as a bundler that lacks `module`, so only running tells them apart. */
function chooser(entry: string, direct: string): string {
  return `'use strict';
const isNode = typeof process === 'object' && process.versions?.node && module.require;
module.exports = isNode ? module.require.call(module, './${direct}.cjs') : require('./${entry}.js');
`;
}
