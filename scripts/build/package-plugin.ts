/** A Vite plugin that adds what a package needs beside its code: type declarations, and the licences of what it bundles. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const root: string = fileURLToPath(new URL('../..', import.meta.url));
const RELATIVE_IMPORT: RegExp = /(?<=(?:from |import\()['"])(\.[^'"]*)\.ts(?=['"])/g;

/** `entries` are paths below `src`, without their extension. `bundled` names packages. */
export function packagePlugin(entries: string[], bundled: string[]): Plugin {
  return {
    name: 'xmlfold-package',
    generateBundle(): void {
      for (const [module, source] of declarationsFor(entries)) {
        this.emitFile({ type: 'asset', fileName: `types/${module}.d.ts`, source });
      }
      this.emitFile({
        type: 'asset',
        fileName: 'THIRD-PARTY-LICENSES.txt',
        source: bundled.map(licenceOf).join('\n\n'),
      });
    },
  };
}

/** Only the declarations that the entries lead to, importing each other as `.js`, which every resolver follows. */
function declarationsFor(entries: string[]): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-types-'));
  try {
    // Checking types is the tests' job, and would slow every install from git.
    const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', 'src'];
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, '--outDir', folder], {
      cwd: root,
      stdio: 'inherit',
    });
    const declarations = new Map<string, string>();
    const modules = new Set(entries);
    for (const module of modules) {
      const source = readFileSync(join(folder, `${module}.d.ts`), 'utf8');
      for (const [, path] of source.matchAll(RELATIVE_IMPORT)) modules.add(posix.join(module, '..', path));
      declarations.set(module, source.replace(RELATIVE_IMPORT, '$1.js'));
    }
    return declarations;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function licenceOf(name: string): string {
  const read = (file: string): string => readFileSync(join(root, 'node_modules', name, file), 'utf8');
  const { version, license } = JSON.parse(read('package.json'));
  return `${name} ${version} (${license}) is bundled in this package.\n\n${read('LICENSE')}`;
}
