/**
 * A Vite plugin that offers `virtual:protocol-version`: a hash of all that the workers are made from. A self-hosted worker
 * file can be from another build than the client, and a number that is raised by hand gets forgotten.
 */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { BUNDLED_PACKAGES, projectRoot, sourcesIn, virtualModule } from './project.ts';

export function versionPlugin(): Plugin {
  return virtualModule('protocol-version', (context) => {
    for (const file of workerSources(projectRoot)) context.addWatchFile(join(projectRoot, file));
    return `export const PROTOCOL_VERSION = '${protocolVersion(projectRoot)}';`;
  });
}

/** Both workers share it, so either serves either entry. It is the same on every system, whatever its line ends. */
export function protocolVersion(root: string): string {
  const read = (file: string): string => readFileSync(join(root, file), 'utf8').replaceAll('\r\n', '\n');
  const sources = workerSources(root).map((file) => [file, read(file)]);
  const packages = BUNDLED_PACKAGES.map((name) => JSON.parse(read(`node_modules/${name}/package.json`)).version);
  return createHash('sha256')
    .update(JSON.stringify([sources, packages]))
    .digest('hex')
    .slice(0, 12);
}

/** `src/imports.test.ts` holds that a worker imports from no other folder. */
function workerSources(root: string): string[] {
  return ['src/common', 'src/worker'].flatMap((folder) => sourcesIn(folder, root));
}
