/** Finds and times the native parsers, which show what the machine can do outside a browser. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../scripts/harness/find-program.ts';
import { benchFolder } from '../inputs/cache.ts';

/** `program` takes a file's path, and ends with 0 if it has parsed the file. */
export type Native = { name: string; version: string; program: string };

const FINDERS: Record<string, { find(): Omit<Native, 'name'> | null; needs: string }> = {
  expat: { find: findExpat, needs: "xmlwf (Debian's expat)" },
  pugixml: { find: buildPugixml, needs: "a C++ compiler and Debian's libpugixml-dev" },
};

export const NATIVE_PEERS: string[] = Object.keys(FINDERS);

/** Those among these peers that are native and installed. Says which are missing. */
export function findNatives(peers: string[]): Native[] {
  return NATIVE_PEERS.filter((name) => peers.includes(name)).flatMap((name) => {
    const found = FINDERS[name].find();
    if (!found) console.error(`${name} is left out, since it needs ${FINDERS[name].needs}.`);
    return found ? [{ name, ...found }] : [];
  });
}

/** In milliseconds, from starting the process to its end. Throws if the program refuses the file. */
export function timeNative({ program }: Native, path: string): number {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, [path], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout || stderr || 'It stopped without a message.');
  return performance.now() - start;
}

function findExpat(): Omit<Native, 'name'> | null {
  const program = findProgram(['xmlwf']);
  return program ? { program, version: versionFrom(program, '-v') } : null;
}

function buildPugixml(): Omit<Native, 'name'> | null {
  const program = join(benchFolder, 'pugixml');
  const source = fileURLToPath(new URL('pugixml.cpp', import.meta.url));
  const { status } = spawnSync('c++', ['-O2', source, '-lpugixml', '-o', program]);
  return status === 0 ? { program, version: versionFrom(program) } : null;
}

function versionFrom(program: string, ...flags: string[]): string {
  return /\d+(\.\d+)+/.exec(spawnSync(program, flags, { encoding: 'utf8' }).stdout)?.[0] ?? '';
}
