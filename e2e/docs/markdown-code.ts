/** Reads the code blocks of the manual's pages, so that tests run the very code that readers see. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { projectRoot } from '../../scripts/harness/site.ts';

export type CodeBlock = { heading: string; language: string; code: string };

/** `sample` is the nearest XML block above, or else the page's first, or empty. */
export type Example = CodeBlock & { sample: string };

/** That the variable `name` holds `value`, which is an expression. */
export type Claim = { name: string; value: string };

/** A constant's declaration with its indented or closing lines, and the comment lines straight under it. */
const CLAIM: RegExp = /^const (\w+)\b.*\n(?:[ )\]}].*\n)*((?:\/\/.*\n)+)/gm;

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

/** A page's TypeScript blocks. */
export function examplesOf(page: string): Example[] {
  const examples: Example[] = [];
  const blocks = codeBlocks(page);
  let sample = blocks.find(({ language }) => language === 'xml')?.code ?? '';
  for (const block of blocks) {
    if (block.language === 'xml') sample = block.code;
    if (block.language === 'ts') examples.push({ ...block, sample });
  }
  return examples;
}

export function claimsOf(code: string): Claim[] {
  return [...code.matchAll(CLAIM)].map(([, name, comment]) => ({ name, value: comment.replace(/^\/\//gm, '') }));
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
