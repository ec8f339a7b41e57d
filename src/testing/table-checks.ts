/** Holds a source's suggested tables to what they promise, against its tree and against the rows that they give. */
import { expect } from 'vitest';
import {
  type Column,
  field,
  type ParseOptions,
  parse,
  suggestTables,
  type Table,
  toShape,
  type XmlElement,
  type XmlWarning,
} from '../client/full-direct.ts';
import { declaredPrefix, localNameOf } from '../common/text/names.ts';
import { applyWhitespace, isBlank } from '../common/text/whitespace.ts';

type Source = Parameters<typeof suggestTables>[0];
type Row = Record<string, unknown>;

/** Returns the tables. Only so many of the first are read. */
export async function checkTables(source: Source, options: ParseOptions = {}, most = Infinity): Promise<Table[]> {
  const tables = await suggestTables(source, options);
  const stored: Table[] = JSON.parse(JSON.stringify(tables));
  expect(stored).toStrictEqual(tables);
  expect(new Set(tables.map(({ name }) => name)).size).toBe(tables.length);
  for (const table of stored.slice(0, most)) {
    await checkTypes(source, options, table);
    await checkValues(source, options, table);
  }
  return tables;
}

export function rowsOf(source: Source, table: Table, options: ParseOptions = {}): Promise<Row[]> {
  return parse(source, options).records(table.path, toShape(table.columns), table.options).toArray();
}

/** Every column reads without an invalid value or a warning about its path, and has as many values as it says. */
async function checkTypes(source: Source, options: ParseOptions, table: Table): Promise<void> {
  const isRead = ({ isInherited, hiddenAs }: Column): boolean => !isInherited || hiddenAs === null;
  const columns = table.columns.filter(isRead).map((column) => ({ ...column, isHidden: false }));
  const invalid: unknown[] = [];
  const onWarning = (warning: XmlWarning): void => {
    if (warning.code === 'late-context' || warning.code === 'no-match') invalid.push(warning.message);
  };
  const rows: Row[] = await parse(source, { ...options, onWarning })
    .records(table.path, toShape(columns), { ...table.options, onInvalid: (value: unknown) => invalid.push(value) })
    .toArray();
  expect(invalid).toEqual([]);
  expect(rows.length, table.path).toBe(table.count);
  const filled = columns.map(({ name, type }) => {
    const isValue = (cell: unknown): boolean =>
      typeof cell === 'string' ? !isBlank(cell) : type === 'exists' ? cell === true : cell !== null;
    return `${name} ${rows.filter((row) => leavesOf(row[name]).some(isValue)).length}`;
  });
  expect(filled, table.path).toEqual(columns.map(({ name, filled }) => `${name} ${filled}`));
}

/** Each attribute and each text of a record is in its row. Markup counts only where a table says that it is truncated. */
async function checkValues(source: Source, options: ParseOptions, table: Table): Promise<void> {
  const own = table.columns.filter(({ isInherited, type }) => !isInherited && type !== 'key');
  const asText = own.map((column): Column => {
    const isTyped = ['number', 'boolean', 'date', 'day'].includes(column.type);
    return { ...column, isHidden: column.type === 'xml', type: isTyped ? 'text' : column.type };
  });
  const records = await parse(source, { ...options, whitespace: 'keep' })
    .records(table.path, { row: toShape(asText), xml: field.xml('.') }, table.options)
    .toArray();
  const markup = `<all>${records.map(({ xml }) => xml).join('')}</all>`;
  const elements = await parse(markup, { mode: 'recover' }).elements('/all/*').toArray();
  expect(elements.length).toBe(table.count);
  const missing = elements.flatMap((element, index) => {
    const cells = leavesOf(Object.values(records[index].row)).filter((cell) => typeof cell === 'string');
    const left = new Map<string, number>();
    for (const cell of cells) left.set(cell, (left.get(cell) ?? 0) + 1);
    // A whole value needs a cell of its own. A piece of mixed content is a part of one.
    return valuesIn(element, table.options.nested).filter(({ text, isWhole }) => {
      if (!isWhole) return !cells.some((cell) => cell.includes(text));
      left.set(text, (left.get(text) ?? 0) - 1);
      return (left.get(text) as number) < 0;
    });
  });
  if (!table.truncated) expect(missing, table.path).toEqual([]);
  else if (missing.length > 0)
    expect(own).toContainEqual(expect.objectContaining({ type: 'xml', path: '.', lists: [] }));
}

function valuesIn(record: XmlElement, isNested: boolean): { text: string; isWhole: boolean }[] {
  const visit = ({ attributes, children }: XmlElement): { text: string; isWhole: boolean }[] => [
    ...Object.entries(attributes).flatMap(([name, text]) =>
      declaredPrefix(name) === null ? { text, isWhole: true } : [],
    ),
    ...children.flatMap((child) => {
      if (child.type === 'element')
        return isNested && localNameOf(child.name) === localNameOf(record.name) ? [] : visit(child);
      return child.type === 'text' ? { text: child.text, isWhole: children.length === 1 } : [];
    }),
  ];
  return visit(record).filter(({ text }) => applyWhitespace(text, 'trim') !== '');
}

function leavesOf(cell: unknown): unknown[] {
  return Array.isArray(cell) ? cell.flatMap(leavesOf) : [cell];
}
