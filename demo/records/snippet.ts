/** Writes the program that gives a table's rows. */
import type { ParseOptions } from 'xmlfold/full';
import { type Column, recipeOf } from '../columns/column.ts';
import { NUMBER_OR_TEXT, toCode } from '../columns/field-spec.ts';
import { toKey, toLiteral } from '../common/literal.ts';
import type { Selection } from './selection.ts';

/** @param packed Whether the input may be in a format that only `xmlfold/full` reads. */
export function snippetFor({ input, path, options }: Selection, columns: readonly Column[], packed: boolean): string {
  const recipes = columns.map(recipeOf);
  const usesField = recipes.some((spec) => typeof spec !== 'string');
  const keepsText = columns.some(({ type, allNumbers }) => type === 'number' && !allNumbers);
  const [source, about] =
    input.files.length > 1 ? ['files', 'an array of Files'] : ['file', 'a File, a Response, a stream or a string'];
  return [
    `import { ${usesField ? 'field, parse' : 'parse'} } from '${packed ? 'xmlfold/full' : 'xmlfold'}';`,
    '',
    ...(keepsText ? [NUMBER_OR_TEXT, ''] : []),
    `// \`${source}\` is ${about}.`,
    `const reader = ${parseCall(source, input.options)};`,
    `const rows = reader.records(${toLiteral(path)}, {`,
    ...columns.map(({ name }, index) => `  ${toKey(name)}: ${toCode(recipes[index])},`),
    options.nested ? `}, ${toLiteral(options)});` : '});',
    '',
    'for await (const row of rows) console.log(row);',
    '',
  ].join('\n');
}

export function parseCall(source: string, options: ParseOptions): string {
  return Object.keys(options).length > 0 ? `parse(${source}, ${toLiteral(options)})` : `parse(${source})`;
}
