/** Packs files with the real programs, for tests and checks. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export type Files = Record<string, string | Uint8Array>;

/** Whether the programs are installed. Under CI a missing one is a failure, and elsewhere a reason to skip. */
export function hasPrograms(...commands: string[]): boolean {
  const missing = commands.map((command) => command.split(' ')[0]).filter((name) => spawnSync(name, ['--help']).error);
  if (missing.length && process.env.XMLFOLD_REQUIRE_TEST_DATA) throw new Error(`Install ${missing.join(' and ')}.`);
  return missing.length === 0;
}

/** `command` reads its standard input and writes its standard output, as `xz -9` does. */
export function compress(command: string, input: string | Uint8Array): Buffer<ArrayBuffer> {
  const [program, ...flags] = command.split(' ');
  return Buffer.from(execFileSync(program, [...flags, '-c'], { input, maxBuffer: 2 ** 30 }));
}

/** `command` is followed by the archive's name and then the files', as `tar -cf` or `7z a -tzip` is. */
export function archive(command: string, files: Files): Buffer<ArrayBuffer> {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-archive-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const [program, ...flags] = command.split(' ');
    execFileSync(program, [...flags, 'packed.out', ...Object.keys(files)], { cwd: folder, stdio: 'pipe' });
    return readFileSync(join(folder, 'packed.out'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
