/** Serves pages that load the built package as a user's page would, with no bundler between. */
import { readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { build, type Rolldown } from 'vite';
import { type Headers, projectRoot, type Site } from './site.ts';

const USUAL_BUILD: string = resolve(projectRoot, process.env.XMLFOLD_OUT_DIR ?? 'dist');

/**
 * Serves the build under `/dist/`, and returns the URL of a page that has the main entry as `globalThis.xmlfold` by the
 * time that it has loaded. The page holds one file input.
 */
export function servePackage(site: Site, folder: string = USUAL_BUILD): string {
  site.folder('/dist/', folder);
  site.text('/load.js', `import * as xmlfold from '${entryPath('.')}'; globalThis.xmlfold = xmlfold;`);
  return servePage(site, '/package.html', ['/load.js']);
}

/** Serves a page of module scripts. None is inline, so that the headers may hold a strict content security policy. */
export function servePage(site: Site, path: string, scripts: string[], headers: Headers = {}): string {
  const tags = scripts.map((script) => `<script type="module" src="${script}"></script>`).join('');
  return site.text(path, `<!doctype html><title>xmlfold</title><input type="file" multiple>${tags}`, headers);
}

/** Bundles a TypeScript module for the browser, unminified and with its exports, and returns the path that serves it. */
export async function serveModule(site: Site, file: string): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    root: projectRoot,
    logLevel: 'error',
    build: {
      write: false,
      minify: false,
      target: 'es2022',
      lib: { entry: join(projectRoot, file), formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  })) as Rolldown.RolldownOutput[];
  const path = posix.join('/', file.replace(/\.ts$/, '.js'));
  site.text(path, output[0].code);
  return path;
}

/** Where a browser finds one of the package's exports, such as `'./direct'`. */
export function entryPath(entry: string): string {
  let target = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8')).exports[entry];
  while (typeof target !== 'string') target = target.browser ?? target.import ?? target.default;
  return posix.join('/', target);
}
