/**
 * A Vite plugin for the workers' build, which tells the minifier's `mangleProps` what it may shorten: the members that our
 * classes and types declare, unless anything outside the worker could know the name. An app needs this to stay within its size.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { minifySync, normalizePath, type Plugin, type Rolldown } from 'vite';
import { projectRoot, sourcesIn } from '../project.ts';
import { type Names, namesIn } from './names-in.ts';
import { platformNames } from './platform-names.ts';
import { shortenMembers } from './short-names.ts';

/** What crosses the thread is declared by the protocol and the types that it leads to. The kernel has its own exports. */
const INTERFACES: RegExp =
  /\/common\/(wire|model)\/|\/(plan|steps|conditions|options|spelling|scanner|kernel\/(host|index))\.ts$/;
/** Where the kernel looks for its imports. */
const KERNEL_IMPORTS: string[] = ['env', 'memory', 'host'];
/** Libraries, and the code that calls the decoders' exports. */
const FOREIGN: RegExp = /\/node_modules\/|\/archive\/full\//;

export function internalNamesPlugin(): Plugin {
  const modules = new Map<string, Names>();
  return {
    name: 'xmlfold-internal-names',
    // Types are gone once the TypeScript is compiled.
    enforce: 'pre',
    transform: (code: string, id: string): void => void modules.set(id, namesIn(id, code)),
    renderChunk(script: string, { fileName }: Rolldown.RenderedChunk): Rolldown.SourceDescription {
      const cache = chooseNames(namesIn(fileName, script).mentioned, new Map([...readSources(), ...modules]));
      const { code, map, errors } = minifySync(fileName, script, {
        mangleProps: { include: new RegExp(`^(${Object.keys(cache).join('|')})$`), cache },
        // Vite minifies the rest afterwards.
        compress: false,
        mangle: false,
        codegen: { legalComments: 'inline' },
        sourcemap: true,
      });
      if (errors.length > 0) throw new Error(errors[0].message);
      return { code, map };
    },
  };
}

function chooseNames(mentioned: string[], modules: Map<string, Names>): Record<string, string> {
  const all = (part: Exclude<keyof Names, 'classes'>, files: RegExp = /./): string[] =>
    [...modules].flatMap(([id, names]) => (files.test(id) ? names[part] : []));
  const outside = new Set([
    ...platformNames(),
    ...KERNEL_IMPORTS,
    ...all('keys'),
    ...all('signatures', INTERFACES),
    ...all('mentioned', FOREIGN),
  ]);
  const classes = [...modules.values()].flatMap((names) => names.classes);
  // A member that only a type has, such as `process.versions`, describes somebody else's object.
  const literals = new Set(all('literals'));
  const own = new Set([...classes.flat(), ...all('signatures').filter((name) => literals.has(name))]);
  // The private members have their names already.
  const mayShorten = (name: string): boolean => name.length > 1 && own.has(name) && !outside.has(name);
  return shortenMembers(mentioned, mayShorten, classes, new Set([...literals, ...all('unsure')]));
}

/** The bundler loads neither the kernel's source nor a file that has only types. */
function readSources(): [string, Names][] {
  return [...sourcesIn('src/common'), ...sourcesIn('src/worker')]
    .map((file) => normalizePath(join(projectRoot, file)))
    .filter((id) => !FOREIGN.test(id))
    .map((id) => [id, namesIn(id, readFileSync(id, 'utf8'))]);
}
