/**
 * A Vite plugin that offers the decoders of `xmlfold/full` as `virtual:decoders`, each a WebAssembly module in base64.
 *
 * Only the modules are taken from their packages. The JavaScript around them reads whole files, shares one instance
 * among all streams, or needs `eval` or `fetch`. The packages' versions are pinned, since the modules are no public API.
 *
 * For bzip2, no other decoder on npm was faster than this libbzip2. For xz, only the liblzma of `node-liblzma` was, but that
 * package is under the LGPL, which an app that bundles this one could not easily meet.
 */
import { readFileSync } from 'node:fs';
import type binaryen from 'binaryen';
import type { Plugin } from 'vite';
import { virtualModule } from './project.ts';

type Decoder = {
  /** Below `node_modules`: the module, or a script that holds it in base64. */
  file: string;
  /** The exports to keep. All that they do not need is dropped. */
  exports: RegExp;
  adapt?(module: binaryen.Module): void;
};

const DECODERS: Record<string, Decoder> = {
  bzip2: {
    file: '@foxglove/wasm-bz2/wasm/module.wasm',
    exports: /^(malloc|free|BZ2_bzDecompress)$/,
    // The package offers only whole buffers, so libbzip2's streaming function is exported here.
    adapt(module: binaryen.Module): void {
      module.addFunctionExport('BZ2_bzDecompress', 'BZ2_bzDecompress');
      module.removeElementSegment('0');
      module.addActiveElementSegment('0', 'allocator', ['default_bzalloc', 'default_bzfree'], module.i32.const(1));
    },
  },
  xz: { file: 'xz-decompress/dist/package/xz-decompress.js', exports: /./ },
  zstd: {
    file: 'zstddec/dist/zstddec-stream.mjs',
    exports: /^(malloc|ZSTD_(createDCtx|freeDCtx|decompressStream))$/,
  },
  deflate64: { file: '@zip.js/zip.js/dist/zip-module.wasm', exports: /^(malloc|_initialize|inflate9_.*)$/ },
};

let source: Promise<string> | undefined;

export function decodersPlugin(): Plugin {
  return virtualModule('decoders', () => {
    source ??= writeSource();
    return source;
  });
}

async function writeSource(): Promise<string> {
  const { default: tools } = await import('binaryen');
  const lines = Object.entries(DECODERS).map(([name, { file, exports, adapt }]) => {
    const content = readFileSync(new URL(`../../node_modules/${file}`, import.meta.url));
    const embedded = file.endsWith('.wasm') ? null : /AGFzbQ[\w+/=]+/.exec(content.toString());
    const module = tools.readBinary(embedded ? Buffer.from(embedded[0], 'base64') : content);
    const { MutableGlobals, SignExt, BulkMemory, BulkMemoryOpt, NontrappingFPToInt } = tools.Features;
    module.setFeatures(MutableGlobals | SignExt | BulkMemory | BulkMemoryOpt | NontrappingFPToInt);
    adapt?.(module);
    for (let index = module.getNumExports() - 1; index >= 0; index--) {
      const exported = tools.getExportInfo(module.getExportByIndex(index)).name;
      if (exported !== 'memory' && !exports.test(exported)) module.removeExport(exported);
    }
    module.runPasses(['strip-dwarf', 'strip-debug', 'strip-producers', 'remove-unused-module-elements']);
    if (!module.validate()) throw new Error(`The ${name} decoder is not valid WebAssembly.`);
    return `export const ${name} = '${Buffer.from(module.emitBinary()).toString('base64')}';`;
  });
  return lines.join('\n');
}
