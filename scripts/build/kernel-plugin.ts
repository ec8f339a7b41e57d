/** A Vite plugin that compiles the AssemblyScript kernel and offers it as `virtual:kernel`, as text. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { toKernelText } from '../../src/worker/scan/kernel-text.ts';

const MODULE_ID = 'virtual:kernel';
const root: string = fileURLToPath(new URL('../..', import.meta.url));
const kernelFolder: string = join(root, 'src/worker/scan/kernel');
const cacheFolder: string = join(root, 'node_modules/.cache/xmlfold');
const FLAGS: string[] = [
  ...'-O3 --enable simd --runtime stub --noAssert --importMemory --memoryBase 16 --use abort='.split(' '),
  // Keeps the functions' names, for the profiler.
  ...(process.env.XMLFOLD_MINIFY === 'false' ? ['--debug'] : []),
];

export function kernelPlugin(): Plugin {
  return {
    name: 'xmlfold-kernel',
    resolveId: (id: string): string | null => (id === MODULE_ID ? `\0${MODULE_ID}` : null),
    async load(id: string): Promise<string | null> {
      if (id !== `\0${MODULE_ID}`) return null;
      const sources = [
        ...readdirSync(kernelFolder, { recursive: true, encoding: 'utf8' })
          .filter((name) => name.endsWith('.ts'))
          .map((name) => join(kernelFolder, name)),
        join(root, 'src/worker/memory/row-layout.ts'),
        join(root, 'src/worker/memory/layout.ts'),
        join(root, 'src/worker/memory/ascii.ts'),
        join(root, 'src/common/wire/event-words.ts'),
        join(root, 'src/common/wire/string-sizes.ts'),
      ];
      for (const source of sources) this.addWatchFile(source);
      return `export default '${toKernelText(await compileOnce(sources))}';`;
    },
  };
}

/** Compiling takes seconds, and the library, its worker, the demo and the tests each ask for the result. */
async function compileOnce(sources: string[]): Promise<Buffer> {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const source of [...sources, join(root, 'node_modules/assemblyscript/package.json')]) {
    hash.update(readFileSync(source));
  }
  const cached = join(cacheFolder, `${hash.digest('hex')}.wasm`);
  if (!existsSync(cached)) {
    mkdirSync(cacheFolder, { recursive: true });
    const unfinished = `${cached}.${process.pid}`;
    writeFileSync(unfinished, await compile());
    renameSync(unfinished, cached);
  }
  return readFileSync(cached);
}

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main(
    ['src/worker/scan/kernel/index.ts', '--baseDir', root, '-o', 'kernel.wasm', ...FLAGS],
    {
      writeFile(_name: string, contents: Uint8Array | string): void {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel did not compile.\n${stderr}`);
  return binary;
}
