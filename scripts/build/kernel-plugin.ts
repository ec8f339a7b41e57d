/** A Vite plugin that compiles the AssemblyScript kernel and offers it as `virtual:kernel`, as text. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type binaryen from 'binaryen';
import type { Plugin } from 'vite';
import { toKernelText } from '../../src/worker/scan/kernel-text.ts';
import { KEEPS_NAMES, projectRoot, sourcesIn, virtualModule } from './project.ts';

const CACHE_FOLDER: string = join(projectRoot, 'node_modules/.cache/xmlfold');
const FLAGS: string[] = [
  ...'-O3 --enable simd --runtime stub --noAssert --importMemory --memoryBase 16 --use abort='.split(' '),
  ...(KEEPS_NAMES ? ['--debug'] : []),
];

/** The optimiser would copy these to every caller. The calls where that gains time say `inline.always`. */
const NOT_INLINED: string[] = ['compareRaw', 'copySpans', 'daysSince1970', 'writeLiteral', 'writeSpan'];

export function kernelPlugin(): Plugin {
  return virtualModule('kernel', async (context) => {
    // The kernel imports its constants from the last two folders.
    const folders = ['src/worker/scan/kernel', 'src/worker/memory', 'src/common/wire'];
    const sources = folders.flatMap((folder) => sourcesIn(folder)).map((file) => join(projectRoot, file));
    for (const source of sources) context.addWatchFile(source);
    return `export default '${toKernelText(await compileOnce(sources))}';`;
  });
}

/** Compiling takes seconds, and the library, its worker, the demo and the tests each ask for the result. */
async function compileOnce(sources: string[]): Promise<Buffer> {
  const hash = createHash('sha256').update([...FLAGS, ...NOT_INLINED].join());
  for (const source of [...sources, join(projectRoot, 'node_modules/assemblyscript/package.json')]) {
    hash.update(readFileSync(source));
  }
  const cached = join(CACHE_FOLDER, `${hash.digest('hex')}.wasm`);
  if (!existsSync(cached)) {
    mkdirSync(CACHE_FOLDER, { recursive: true });
    const unfinished = `${cached}.${process.pid}`;
    writeFileSync(unfinished, await compile());
    renameSync(unfinished, cached);
  }
  return readFileSync(cached);
}

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  const { Transform } = await import('assemblyscript/transform');
  class NoInlining extends Transform {
    override afterCompile(module: binaryen.Module): void {
      for (const name of NOT_INLINED) {
        this.binaryen.setPassArgument('no-inline', `*/${name}`);
        module.runPasses(['no-inline']);
      }
    }
  }
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main(
    ['src/worker/scan/kernel/index.ts', '--baseDir', projectRoot, '-o', 'kernel.wasm', ...FLAGS],
    {
      // The compiler sets up only a class, though its types ask for an instance.
      transforms: [NoInlining as unknown as NoInlining],
      writeFile(_name: string, contents: Uint8Array | string): void {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel did not compile.\n${stderr}`);
  return binary;
}
