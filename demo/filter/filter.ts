/** Turns what a person typed into conditions for the package, and says how it was understood. */
import { trimValue } from '../columns/cell.ts';
import { choiceOf, convert, guessOrdered, TYPE_LABELS } from '../columns/column-types.ts';
import { asDay, asText, branchesOf, type TableColumn } from '../columns/table-column.ts';
import { shorten } from '../common/format.ts';
import type { Test } from '../records/query.ts';

export type Operator = 'is' | 'not' | 'over' | 'under' | 'between' | 'contains' | 'empty' | 'filled';

/** `column` is an id. With `between`, `value` is one end and `to` the other, and either may be empty. */
export type Condition = { key: number; column: string; operator: Operator; value: string; to: string };

export type Filter = { search: string; conditions: readonly Condition[] };

/** What is typed to compare with. */
export type Operand = 'text' | 'number' | 'day' | 'flag' | 'none';

export type Understanding = {
  /** The condition's own, unless its column has since got a type that lacks it. */
  operator: Operator;
  operand: Operand;
  /** None while there is nothing to compare with. */
  tests: Test[];
  remark: string;
  /** Something typed was not understood. No row passes then, so that no export has rows that were not meant. */
  isWrong?: boolean;
};

export const NO_FILTER: Filter = { search: '', conditions: [] };

const ORDERING: readonly Operator[] = ['over', 'under', 'between'];
const COMPARISONS = { is: 'eq', not: 'ne', over: 'gt', under: 'lt', contains: 'contains' } as const;
const EXAMPLES = { number: 'a number, such as 1,000 or 500.50', day: 'a date, such as 2012, 2012-03 or 2012-03-31' };
const LONGEST_QUOTED: number = 40;

export function operatorsFor(column: TableColumn): Operator[] {
  if (column.type === 'exists') return ['is'];
  if (column.type === 'boolean') return ['is', 'not', 'empty', 'filled'];
  if (column.type === 'key') return ['is', 'not', ...ORDERING, 'empty', 'filled'];
  return ['is', 'not', ...(orderedAs(column) ? ORDERING : []), 'contains', 'empty', 'filled'];
}

/** The column as it is read for over, under and between, if it can be. */
export function orderedAs(column: TableColumn): TableColumn | null {
  const typed = column.type === 'text' ? guessOrdered(column) : column;
  return typed && ['number', 'key', 'day', 'date'].includes(typed.type) ? asDay(typed) : null;
}

export function understand(condition: Condition, column: TableColumn): Understanding {
  const operator = operatorsFor(column).includes(condition.operator) ? condition.operator : 'is';
  if (operator === 'empty' || operator === 'filled') {
    return { operator, operand: 'none', tests: testsOfPresence(column, operator === 'filled'), remark: '' };
  }
  const read = ORDERING.includes(operator)
    ? (orderedAs(column) as TableColumn)
    : operator === 'contains'
      ? asText(column)
      : asDay(column);
  const operand = operandOf(read);
  const typed = (operator === 'between' ? [condition.value, condition.to] : [condition.value]).map(trimValue);
  const result = (values: unknown[], remark: string, more: object = {}): Understanding => {
    const [first, last] = values;
    const compared = operator === 'between' ? { gte: first, lte: last } : { [COMPARISONS[operator]]: first };
    const stated = Object.entries({ ...compared, ...more }).filter(([, value]) => value !== undefined);
    return { operator, operand, tests: [{ column: read, condition: Object.fromEntries(stated) }], remark };
  };
  if (operand === 'flag') return result([condition.value !== 'false'], '');
  if (typed.every((text) => text === '')) return { operator, operand, tests: [], remark: '' };
  if (operand === 'text') return result(typed, '', { ignoreCase: true });

  const values = typed.map((text) => (text === '' ? undefined : readTyped(text.trim(), read)));
  if (values.includes(null)) {
    const wrong = shorten(typed[values.indexOf(null)], LONGEST_QUOTED);
    const remark = `"${wrong}" was not understood, so no row matches. Type ${EXAMPLES[operand]}.`;
    return { operator, operand, tests: [{ column: read, condition: { in: [] } }], remark, isWrong: true };
  }
  const ends = inOrder(values as (string | number | undefined)[]);
  // The guess may be wrong, as between D/M/Y and M/D/Y, so it is named.
  const caveat =
    column.type === 'text'
      ? ` This column is text, so only values that fit ${TYPE_LABELS[choiceOf(read)]} match. Choose its type under Columns.`
      : '';
  return result(ends, `Read as ${describe(operator, ends)}.${caveat}`);
}

function operandOf({ type }: TableColumn): Exclude<Operand, 'none'> {
  if (type === 'number' || type === 'key') return 'number';
  if (type === 'boolean' || type === 'exists') return 'flag';
  return type === 'day' ? 'day' : 'text';
}

/** A person may write a value as the file does, or in any other clear way. The file's way settles what `1,000` is. */
function readTyped(text: string, { type, options }: TableColumn): unknown {
  if (type === 'day') {
    return convert({ type, options: {} }, text) ?? (options.format ? convert({ type, options }, text) : null);
  }
  const unit = [options.unit ?? [], text.match(/\p{Sc}/u) ?? []].flat();
  const signs = options.decimal === ',' ? ([',', '.'] as const) : (['.', ','] as const);
  const readings = signs.map((decimal) =>
    convert({ type: 'number', options: { decimal, ...(unit.length > 0 && { unit }) } }, text),
  );
  return readings.find(Number.isFinite) ?? null;
}

/** A year takes in its months, so from 2012-03 to 2012 is in order. */
function inOrder(ends: (string | number | undefined)[]): (string | number | undefined)[] {
  const [first, last] = ends;
  if (first === undefined || last === undefined) return ends;
  return first > last && !(typeof first === 'string' && first.startsWith(`${last}`)) ? [last, first] : ends;
}

/** Numbers have no separators here, so that they have only one meaning. */
function describe(operator: Operator, ends: (string | number | undefined)[]): string {
  const [first, last] = ends.map((end) => (typeof end === 'string' ? describeDay(end) : end));
  if (operator !== 'between') return `${first}`;
  if (first !== undefined && last !== undefined) return `${first} to ${last}, both included`;
  const [more, less] = ends.some((end) => typeof end === 'string') ? ['later', 'earlier'] : ['more', 'less'];
  return first === undefined ? `${last} or ${less}` : `${first} or ${more}`;
}

function describeDay(day: string): string {
  const parts = day.split('-').length;
  if (parts === 1) return `the year ${day}`;
  const form = { timeZone: 'UTC', year: 'numeric', month: 'long', day: parts > 2 ? 'numeric' : undefined } as const;
  return new Date(day).toLocaleDateString('en-GB', form);
}

/** It goes by the text, so a value that does not fit its column's type is not empty. */
function testsOfPresence(column: TableColumn, isFilled: boolean): Test[] {
  const text = asText(column);
  if (column.type === 'key') return [{ column, condition: isFilled ? { ne: null } : { eq: null } }];
  if (isFilled) return [{ column: text, condition: { gt: '' } }];
  // A condition on a list asks whether some item meets it. Here none may have a value, so the first that has is read.
  const firsts = column.isList
    ? branchesOf(column).map((branch) => ({
        ...text,
        lists: [],
        isList: false,
        path: text.type === 'text' ? filledAt(branch) : branch,
      }))
    : [text];
  return firsts.map((first) => ({ column: first, condition: { in: [null, ''] } }));
}

/** A test cannot follow `text()`, so it goes on the element. Nor can it follow the row itself, which matches only once. */
function filledAt(path: string): string {
  const element = path.replace(/\/*text\(\)$/, '') || '.';
  const isOwnText = /(?<!\/\/)text\(\)$/.test(path);
  if (element === '.') return isOwnText ? path : element;
  return `${element}[normalize-space(${isOwnText ? 'text()' : '.'}) != ""]`;
}
