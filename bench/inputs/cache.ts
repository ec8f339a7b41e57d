/** Keeps the benchmark's files in the system's temporary folder, so that each is made only once. */
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const benchFolder: string = join(tmpdir(), 'xmlfold-bench');

/** The path of the file with this name, which is written from `pieces` if it is not there yet. */
export function cachedFile(name: string, pieces: () => Iterable<string | Uint8Array>): string {
  const folder = join(benchFolder, `inputs-${generatorsHash()}`);
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const unfinished = `${path}.${process.pid}`;
  const descriptor = openSync(unfinished, 'w');
  for (const piece of pieces()) writeFileSync(descriptor, piece);
  closeSync(descriptor);
  renameSync(unfinished, path);
  return path;
}

/** A change to any generator must not leave a stale file in use. */
function generatorsHash(): string {
  const folder = fileURLToPath(new URL('.', import.meta.url));
  const hash = createHash('sha256');
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  return hash.digest('hex').slice(0, 12);
}
