/** Loads the built package under Node, for scripts. Run `npm run build` first. */
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const folder: string = resolve(fileURLToPath(import.meta.url), '../../..', process.env.XMLFOLD_OUT_DIR ?? 'dist');

export const xmlfold: typeof import('../../src/client/direct.ts') = await import(
  pathToFileURL(resolve(folder, 'direct.js')).href
);
