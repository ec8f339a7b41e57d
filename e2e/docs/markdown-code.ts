/** Reads the code blocks of the manual's pages, so that tests run the very code that readers see. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { entryPath } from '../../scripts/harness/package-page.ts';
import { projectRoot } from '../../scripts/harness/site.ts';

export type CodeBlock = { heading: string; language: string; code: string };

/** `sample` is the nearest XML block above, or else the page's first. `output` is a plain block that comes next. */
export type Example = CodeBlock & { sample: string; output: string };

/** That the variable `name` holds `value`, which is an expression. */
export type Claim = { name: string; value: string };

export const PAGES: string[] = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** For a page that shows no document. */
const PLAIN_SAMPLE = '<items><item id="1"/></items>';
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
  let sample = blocks.find(({ language }) => language === 'xml')?.code ?? PLAIN_SAMPLE;
  for (const [index, block] of blocks.entries()) {
    const next = blocks[index + 1];
    const output = next?.language === '' && next.heading === block.heading ? next.code : '';
    if (block.language === 'xml') sample = block.code;
    if (/^tsx?$/.test(block.language)) examples.push({ ...block, sample, output });
  }
  return examples;
}

export function claimsOf(code: string): Claim[] {
  return [...code.matchAll(CLAIM)].map(([, name, comment]) => ({ name, value: comment.replace(/^\/\//gm, '') }));
}

/** A TypeScript block as a JavaScript module that imports the built package. */
export function toModule(code: string): string {
  const linked = code.replace(/(?<=from )'xmlfold(.*?)'/g, (_, entry: string) => `'${entryPath(`.${entry}`)}'`);
  return transformSync(linked, { loader: 'ts', target: 'es2022' }).code;
}

/**
 * Wraps a block of bare statements in a default export. That function takes an object with the variables that the block
 * takes for granted, and resolves to one with the `wanted` variables that it declares.
 */
export function asFunction(code: string, given: string[], wanted: string[]): string {
  const imports = /^import .*;$/gm;
  const body = `${code.replace(imports, '').replace(/^export /gm, '')}\nreturn { ${wanted} };`;
  return `${code.match(imports)?.join('\n') ?? ''}\nexport default async function ({ ${given} }) {\n${body}\n}`;
}
