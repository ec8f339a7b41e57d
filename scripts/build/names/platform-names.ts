/** The names that the platform knows, read from the compiler's libraries. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { projectRoot } from '../project.ts';
import { namesIn } from './names-in.ts';

let names: string[] | undefined;

export function platformNames(): string[] {
  names ??= readLibraries();
  return names;
}

function readLibraries(): string[] {
  const fromCompiler = createRequire(join(projectRoot, 'node_modules/typescript/package.json'));
  const compiler = fromCompiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
  const lib = join(dirname(compiler), 'lib');
  return readdirSync(lib)
    .filter((name) => /^lib\.(es|webworker)/.test(name))
    .flatMap((name) => namesIn(name, readFileSync(join(lib, name), 'utf8')).signatures);
}
