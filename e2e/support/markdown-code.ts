/** Reads the code blocks of the manual's pages, so that tests run the very code that readers see. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { projectRoot } from '../../scripts/site.ts';

export type CodeBlock = { heading: string; language: string; code: string };

/** `page` is relative to the project. Each block comes with the nearest heading above it. */
export function codeBlocks(page: string): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  let heading = '';
  const markdown = readFileSync(join(projectRoot, page), 'utf8');
  for (const [, title, language, code] of markdown.matchAll(/^#+ ([^\r\n]+)|^```(\w*)\r?\n(.*?)^```/gms)) {
    if (title) heading = title;
    else blocks.push({ heading, language, code });
  }
  return blocks;
}

/** A TypeScript block as a JavaScript module that imports xmlfold from `entry`. */
export function toModule(code: string, entry: string): string {
  return transformSync(code.replaceAll("from 'xmlfold'", `from '${entry}'`), { loader: 'ts', target: 'es2022' }).code;
}

/**
 * Wraps a block of bare statements in a default export. That function takes an object with the variables that the block
 * takes for granted, and resolves to one with the `wanted` variables that it declares.
 */
export function asFunction(code: string, given: string[], wanted: string[]): string {
  const imports = /^import .*;$/gm;
  const body = `${code.replace(imports, '')}\nreturn { ${wanted} };`;
  return `${code.match(imports)?.join('\n') ?? ''}\nexport default async function ({ ${given} }) {\n${body}\n}`;
}
