/**
 * A Vite plugin for the workers' build, which keeps the modules of a stage together. gzip finds repeats only within 32 KB,
 * and the order of the imports would scatter each folder over the whole script.
 */
import { join } from 'node:path';
import MagicString from 'magic-string';
import { normalizePath, type Plugin, type Rolldown } from 'vite';
import { projectRoot, sourcesIn } from './project.ts';

/**
 * Comlink and the common code come first, because an app's bundle has the client's copy of them just before. What is not
 * listed comes last, and with it the kernel's text, which shares nothing with the code.
 */
const FOLDERS: string[] = [
  'src/common/model',
  'src/common/text',
  'src/common/values',
  'src/worker/input',
  'src/worker/memory',
  'src/worker/scan/portable',
  'src/worker/xml',
  'src/worker/output',
  'src/worker/seeking',
];

/** `entry` is a path from the root. It is made to import each file, and the bundler still drops those that nothing uses. */
export function orderPlugin(entry: string): Plugin {
  const pathOf = (file: string): string => normalizePath(join(projectRoot, file));
  return {
    name: 'xmlfold-order',
    transform(code: string, id: string): Rolldown.SourceDescription | null {
      if (id !== pathOf(entry)) return null;
      const files = FOLDERS.flatMap((folder) => sourcesIn(folder)).filter((file) => !file.includes('/full/'));
      const imports = ['comlink', ...files.map(pathOf)].map((name) => `import ${JSON.stringify(name)};\n`);
      const source = new MagicString(code).prepend(imports.join(''));
      return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
    },
  };
}
