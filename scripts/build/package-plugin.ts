/** A Vite plugin that adds what a package needs beside its code: type declarations, and the licences of what it bundles. */
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Plugin, Rolldown } from 'vite';
import { bundleDeclarations } from './declarations.ts';
import { BUNDLED_PACKAGES, projectRoot } from './project.ts';

/** For the code inside bundled packages that their own licence files do not cover. */
const notices: string = readFileSync(new URL('notices.txt', import.meta.url), 'utf8');

/** `entries` are paths below `src`, without their extension. */
export function packagePlugin(entries: string[]): Plugin {
  return {
    name: 'xmlfold-package',
    async generateBundle({ format }: Rolldown.NormalizedOutputOptions): Promise<void> {
      if (format !== 'es') return;
      const emit = (fileName: string, source: string): string => this.emitFile({ type: 'asset', fileName, source });
      // ES modules may import CommonJS but not the reverse, so this way `import` and `require` share one set of types.
      for (const [fileName, code] of await bundleDeclarations(entries)) {
        emit(`types/${fileName}`, forEveryCompiler(code));
      }
      for (const entry of entries) emit(`types/${entry}.d.ts`, `export * from './${posix.basename(entry)}.cjs';\n`);
      emit('THIRD-PARTY-LICENSES.txt', bundledLicences());
    },
  };
}

export function bundledLicences(): string {
  return [...BUNDLED_PACKAGES.map(licenceOf), notices].join('\n\n');
}

/** Spells two types so that they mean the same where they exist, and still compile where they do not. */
function forEveryCompiler(source: string): string {
  return (
    source
      // Typed arrays take an argument only from TypeScript 5.7.
      .replaceAll('Uint8Array<ArrayBuffer>', "ReturnType<Uint8Array['slice']>")
      // Node's types have no `Worker`.
      .replace(/(?<==> )Worker\b/g, '(typeof globalThis extends { Worker: { prototype: infer W } } ? W : object)')
  );
}

function licenceOf(name: string): string {
  const read = (file: string): string => readFileSync(join(projectRoot, 'node_modules', name, file), 'utf8');
  const { version, license } = JSON.parse(read('package.json'));
  return `${name} ${version} (${license}) is bundled in this package, minified and without its unused parts.\n\n${read('LICENSE')}`;
}
