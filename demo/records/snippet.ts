/** Writes the program that gives a table's rows. */
import type { ParseOptions } from 'xmlfold';
import { toKey, toLiteral } from '../common/literal.ts';
import { type Column, fieldCodeOf } from './column.ts';

export function snippetFor(path: string, columns: readonly Column[], options: ParseOptions): string {
  const usesField = columns.some(({ many, type }) => many || type !== 'text');
  return [
    `import { ${usesField ? 'field, parse' : 'parse'} } from 'xmlfold';`,
    '',
    '// `file` is a File, a Response, a stream or a string.',
    `const rows = ${parseCall('file', options)}.records(${toLiteral(path)}, {`,
    ...columns.map((column) => `  ${toKey(column.name)}: ${fieldCodeOf(column)},`),
    '});',
    '',
    'for await (const row of rows) console.log(row);',
    '',
  ].join('\n');
}

export function parseCall(source: string, options: ParseOptions): string {
  return Object.keys(options).length > 0 ? `parse(${source}, ${toLiteral(options)})` : `parse(${source})`;
}
