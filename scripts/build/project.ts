/** What the build's plugins share. */
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin, Rolldown } from 'vite';

export const projectRoot: string = fileURLToPath(new URL('../..', import.meta.url));

/** `XMLFOLD_MINIFY=false` keeps every name, the kernel's too, for a profiler. */
export const KEEPS_NAMES: boolean = process.env.XMLFOLD_MINIFY === 'false';

/** The packages whose code is inside this one. `notices.txt` covers xz-decompress, which has no licence file. */
export const BUNDLED_PACKAGES: string[] = ['comlink', '@foxglove/wasm-bz2', 'zstddec', '@zip.js/zip.js'];

/** The source files below a folder, without tests and declarations, as sorted paths from the root. */
export function sourcesIn(folder: string, root: string = projectRoot): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.(test|test-d|d))\.(ts|wat)$/.test(name))
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .sort();
}

/** A plugin that offers the code that `write` gives as `virtual:name`. */
export function virtualModule(
  name: string,
  write: (context: Rolldown.PluginContext) => string | Promise<string>,
): Plugin {
  return {
    name: `xmlfold-${name}`,
    resolveId: { filter: { id: new RegExp(`^virtual:${name}$`) }, handler: (id: string): string => `\0${id}` },
    load: {
      filter: { id: new RegExp(`^.virtual:${name}$`) },
      handler(): string | Promise<string> {
        return write(this);
      },
    },
  };
}
