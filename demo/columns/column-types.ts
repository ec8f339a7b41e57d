/** The types that a person can give a column, and how the package reads a text as one of them. */
import { type Column, extract, toShape, type XmlElement } from 'xmlfold/full';
import type { TableColumn } from './table-column.ts';

type Typing = Pick<Column, 'type' | 'options'>;

export type TypeChoice = keyof typeof TYPE_LABELS;

export const TYPE_LABELS = {
  text: 'Text',
  number: 'Number (1.5)',
  'number-comma': 'Number (1,5)',
  day: 'Date',
  date: 'Date and time',
  'day-first': 'Date (D/M/Y)',
  'month-first': 'Date (M/D/Y)',
  boolean: 'True or false',
  exists: 'Is there',
  xml: 'XML',
  name: 'Tag name',
  key: 'Key',
  entry: 'File name',
} as const;

const ORDERED: readonly TypeChoice[] = ['number', 'number-comma', 'day', 'day-first', 'month-first'];
/** The groups are the sign between its parts, what stands before its time, and its seconds. */
const NUMERIC_DATE: RegExp = /^\d\d?([./-])\d\d?\1\d{4}(?:(,? )\d\d?:\d\d(:\d\d)?)?$/;

export function choicesFor(column: Column): TypeChoice[] {
  if (column.type === 'entry' || column.type === 'key') return [column.type];
  const isElement = !/(?:@[^/\]]+|text\(\))$/.test(column.path);
  const unfit = isElement ? ['key', 'entry'] : ['key', 'entry', 'xml', 'name'];
  return (Object.keys(TYPE_LABELS) as TypeChoice[]).filter((each) => each === column.type || !unfit.includes(each));
}

export function choiceOf({ type, options: { decimal, format } }: Typing): TypeChoice {
  if (type === 'number' && decimal === ',') return 'number-comma';
  if (format?.startsWith('d')) return 'day-first';
  return format?.startsWith('M') ? 'month-first' : type;
}

/** The type that it has already is no change, so a suggested column keeps the options that fit all its values. */
export function retype(column: TableColumn, choice: TypeChoice): TableColumn {
  return choice === choiceOf(column) ? column : { ...column, ...typingOf(choice, column.samples), isRetyped: true };
}

/** A column of amounts or dates is text if a single value is something else. This finds what its samples mostly are. */
export function guessOrdered(column: TableColumn): TableColumn | null {
  const candidates = ORDERED.map((choice) => retype(column, choice));
  const fits = candidates.map((each) => column.samples.filter((sample) => convert(each, sample) !== null).length);
  const most = Math.max(...fits);
  return most > 0 ? candidates[fits.indexOf(most)] : null;
}

/** `null` if the text is blank or does not fit. */
export function convert({ type, options }: Typing, text: string): unknown {
  const element: XmlElement = { type: 'element', name: 'cell', attributes: { text }, children: [] };
  const place = { version: 1, name: 'value', lists: [], path: '@text', isList: false, isHidden: false };
  const column = { ...place, type, options: { ...options, invalid: 'null' } } as unknown as Column;
  return extract(element, toShape([column])).value;
}

function typingOf(choice: TypeChoice, samples: readonly string[]): Typing {
  switch (choice) {
    case 'number':
    case 'number-comma': {
      const unit = samples.join().match(/[\p{Sc}%]/u)?.[0];
      return { type: 'number', options: { decimal: choice === 'number' ? '.' : ',', ...(unit && { unit }) } };
    }
    case 'day-first':
    case 'month-first': {
      const [, sign = '/', gap, seconds] = samples.map((sample) => NUMERIC_DATE.exec(sample)).find(Boolean) ?? [];
      const day = (choice === 'day-first' ? ['d', 'M', 'yyyy'] : ['M', 'd', 'yyyy']).join(sign);
      if (!gap) return { type: 'day', options: { format: day } };
      return { type: 'date', options: { format: `${day}${gap}H:mm${seconds ? ':ss' : ''}` } };
    }
    case 'boolean':
      return { type: 'boolean', options: { true: ['yes', 'y', 'on'], false: ['no', 'n', 'off'] } };
    default:
      return { type: choice, options: {} };
  }
}
