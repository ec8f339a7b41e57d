/**
 * A Vite plugin that has `build.license` list the licences of the demo's bundle, and adds those that it cannot see: of
 * what is inside the parser's worker, and of a package that ships none.
 */
import { readFileSync } from 'node:fs';
import type { Plugin, Rolldown, UserConfig } from 'vite';
import { bundledLicences } from './package-plugin.ts';

const FILE_NAME: string = 'licenses.txt';

export function demoLicencesPlugin(): Plugin {
  return {
    name: 'xmlfold-demo-licences',
    config: (): UserConfig => ({ build: { license: { fileName: FILE_NAME } } }),
    generateBundle: {
      order: 'post',
      handler(_options: Rolldown.NormalizedOutputOptions, bundle: Rolldown.OutputBundle): void {
        const list = bundle[FILE_NAME] as Rolldown.OutputAsset;
        const notices = readFileSync(new URL('demo-notices.txt', import.meta.url), 'utf8');
        list.source = [list.source, '## Further notices', notices, '## Inside xmlfold', bundledLicences()].join('\n\n');
      },
    },
  };
}
