/** Writes the program that gives a table's rows. It runs as it stands. */
import type { ParseOptions } from 'xmlfold/full';
import { isConverted, type TableColumn } from '../columns/table-column.ts';
import { toKey, toLiteral } from '../common/literal.ts';
import { argumentsOf, keepsText, type Query } from './query.ts';

export const RUNTIMES = ['Browser', 'Node'] as const;
export type Runtime = (typeof RUNTIMES)[number];

/** @param packed Whether the input may be in a format that only `xmlfold/full` reads. */
export function snippetFor(given: Query, packed: boolean, runtime: Runtime): string {
  // The code would be far longer if it allowed for types that may yet change.
  const query = { ...given, isSurveyed: true };
  const { fields, options } = argumentsOf(query);
  const codes = fields.map((column) => toCode(column, keepsText(column, query)));
  const imported = codes.some((code) => code.startsWith('field.')) ? 'field, parse' : 'parse';
  const names = query.input.files.map(({ name }) => name);
  const source = names.length > 1 ? 'files' : 'file';
  const tested = fields.slice(query.columns.length).map(({ name }) => name);
  const row = tested.length > 0 ? `{ ${tested.join(', ')}, ...row }` : 'row';
  return [
    ...(runtime === 'Node' ? ["import { openAsBlob } from 'node:fs';"] : []),
    `import { ${imported} } from '${packed ? 'xmlfold/full' : 'xmlfold'}';`,
    '',
    `async function printRows(${source}) {`,
    `  const reader = ${parseCall(source, query.input.options)};`,
    `  const rows = reader.records(${toLiteral(query.path)}, {`,
    ...fields.map(({ name }, index) => `    ${toKey(name)}: ${codes[index]},`),
    `  }, ${toLiteral(options)});`,
    `  for await (const ${row} of rows) console.log(row);`,
    '}',
    '',
    ...(runtime === 'Node' ? openByName(names) : askForFiles(names.length > 1)),
    '',
  ].join('\n');
}

export function parseCall(source: string, options: ParseOptions): string {
  return Object.keys(options).length > 0 ? `parse(${source}, ${toLiteral(options)})` : `parse(${source})`;
}

function askForFiles(areMany: boolean): string[] {
  return [
    "const input = document.body.appendChild(document.createElement('input'));",
    "input.type = 'file';",
    ...(areMany ? ['input.multiple = true;'] : []),
    `input.onchange = () => printRows(input.files${areMany ? '' : '[0]'});`,
  ];
}

function openByName(names: readonly string[]): string[] {
  const files = names.length > 1 ? `Promise.all(${toLiteral(names)}.map(open))` : `open(${toLiteral(names[0])})`;
  return ['const open = async (name) => new File([await openAsBlob(name)], name);', `await printRows(await ${files});`];
}

/** What `toItem` in `query.ts` makes, as source code. */
function toCode(column: TableColumn, orText: boolean): string {
  const { type, lists, options } = column;
  const path = toLiteral(column.path);
  const given = column.isRetyped ? { ...options, invalid: 'null' } : options;
  const more = isConverted(column) && Object.keys(given).length > 0 ? `, ${toLiteral(given)}` : '';
  const value = type === 'text' ? path : `field.${type}(${type === 'entry' ? '' : path}${more})`;
  return lists.reduceRight(
    (item, list) => `field.many(${toLiteral(list)}${item === "'.'" ? '' : `, ${item}`})`,
    orText ? `field.first(${value}, ${path})` : value,
  );
}
