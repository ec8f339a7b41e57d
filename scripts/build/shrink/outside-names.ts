/** The names of properties that code outside a bundle knows, and which therefore must stay as they are. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Rolldown } from 'vite';
import { type Declarations, reachableFrom } from '../declarations.ts';
import { nodesOf, parse, propertyUses } from './syntax.ts';

const root: string = fileURLToPath(new URL('../../..', import.meta.url));

/** TypeScript's libraries for each thread. */
const LIBRARIES: Record<Thread, RegExp> = { worker: /^lib\.(es|webworker)/, client: /^lib\.(es|dom|webworker)/ };

/** The worker meets users' values only as the protocol's types, so the public types do not bind it. */
export type Thread = 'worker' | 'client';

/** What the platform, the protocol, the package's users, WebAssembly and other people's modules know. */
export function outsideNames(thread: Thread, chunks: Rolldown.OutputChunk[], declarations: Declarations): Set<string> {
  const entries = [...declarations.keys()].filter((module) => /^client\/[^/]*(index|direct|full)$/.test(module));
  const shared = reachableFrom(['common/wire/protocol', ...(thread === 'client' ? entries : [])], declarations);
  const types = [...shared.values(), ...platformTypes(thread)];
  const modules = chunks.flatMap(({ moduleIds }) => moduleIds);
  const foreign = modules.filter((id) => /\/node_modules\/.*js$/.test(id)).map((id) => readFileSync(id, 'utf8'));
  const kernel = ['index.ts', 'host.ts'].map((name) => join(root, 'src/worker/scan/kernel', name));
  const assembly = [...kernel, ...modules.filter((id) => id.endsWith('.wat'))];
  return new Set([
    ...types.flatMap((source) => namesIn('types.d.ts', source)),
    ...foreign.flatMap((source) => namesIn('module.js', source)),
    ...assembly.flatMap((file) => readFileSync(file, 'utf8').match(/\w+/g) ?? []),
    // The kernel's imports, and an option that TypeScript's libraries lack.
    ...['env', 'host', 'memory', 'builtins'],
  ]);
}

function platformTypes(thread: Thread): string[] {
  const fromCompiler = createRequire(join(root, 'node_modules/typescript/package.json'));
  const compiler = fromCompiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
  const folder = join(dirname(compiler), 'lib');
  const files = readdirSync(folder).flatMap((name) => (LIBRARIES[thread].test(name) ? join(folder, name) : []));
  if (thread === 'client') files.push(join(root, 'node_modules/@types/node/stream.d.ts'));
  return files.map((file) => readFileSync(file, 'utf8'));
}

/** Members, and the functions and variables that are members of `globalThis` or of a namespace such as `Reflect`. */
function namesIn(fileName: string, source: string): string[] {
  const globals = fileName.endsWith('.d.ts') ? source.match(/(?<=^\s*(?:declare )?(?:function|var|const) )\w+/gm) : [];
  return [...propertyUses(nodesOf(parse(fileName, source))).map(({ name }) => name), ...(globals ?? [])];
}
