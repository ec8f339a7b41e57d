/** The names that the worker may meet on the platform's objects, read from the compiler's libraries. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { projectRoot } from '../project.ts';
import { namesIn } from './names-in.ts';

/** How the names of the web's interfaces begin that the worker uses. Another would need adding here. */
const USED: RegExp =
  /^(Blob|File(Reader)?$|DOMException|Decompress|Event|Generic|Message|Performance$|Readable|Stream|Text(De|En)code|Underlying|Writable)/;
const INTERFACE: RegExp = /^interface (\w+)[^{]*\{\r?\n.*?^\}/gms;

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
    .flatMap((name) => {
      const code = readFileSync(join(lib, name), 'utf8');
      const used = name.includes('webworker') ? code.replace(INTERFACE, (all, id) => (USED.test(id) ? all : '')) : code;
      return namesIn(name, used).signatures;
    });
}
