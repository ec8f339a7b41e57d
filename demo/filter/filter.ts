/** Turns a search and conditions on columns into a test for the record's path. Typed text goes only into variables. */
import { type Column, idOf } from '../columns/column.ts';

export type Operator = 'equals' | 'contains' | 'starts' | 'range';

/** `column` is an `idOf`. Of a range, `value` is the lower end and `to` the upper, and either may be empty. */
export type Condition = { key: number; column: string; operator: Operator; value: string; to: string };

export type Filter = { search: string; conditions: readonly Condition[] };

type Variables = Record<string, string | number>;

/** `test` is empty if every row passes. */
export type FilterTest = { test: string; variables: Variables };

export const NO_FILTER: Filter = { search: '', conditions: [] };

/** In characters. A path's length is limited, so past this a search takes the record as a whole. */
const LONGEST_SEARCH: number = 40_000;

/** A test sees text and attributes, and so neither the name of a file, nor an element's name or key. */
export function canFilter({ type }: Column): boolean {
  return type !== 'entry' && type !== 'name' && type !== 'key';
}

/** A row must meet every condition. A list meets one if any of its items does. */
export function toTest({ search, conditions }: Filter, columns: readonly Column[]): FilterTest {
  const variables: Variables = {};
  const tests = conditions.flatMap((condition, index) => {
    const column = columns.find((each) => idOf(each) === condition.column);
    const bind = (name: string, value: string | number): string => {
      variables[name + (index + 1)] = value;
      return `$${name}${index + 1}`;
    };
    const test = column && canFilter(column) && testOfValue(condition, column, bind);
    return test ? [inAnyItem(column, test)] : [];
  });
  const searched = columns.filter((column) => column.shown && canFilter(column) && column.type !== 'flag');
  if (search !== '') {
    variables.search = search;
    const inColumns = searched.map((column) => inAnyItem(column, `contains(${column.path}, $search)`)).join(' or ');
    const fits = inColumns !== '' && inColumns.length <= LONGEST_SEARCH;
    const test = fits ? inColumns : 'contains(., $search) or .//@*[contains(., $search)]';
    tests.push(tests.length > 0 ? `(${test})` : test);
  }
  return { test: tests.join(' and '), variables };
}

/** Empty while nothing has been typed. */
function testOfValue(
  { operator, value, to }: Condition,
  { path, type }: Column,
  bind: (name: string, value: string | number) => string,
): string {
  if (type === 'flag') return value === 'false' ? `not(${path})` : path;
  if (operator === 'range') {
    const [least, most] = [value.trim(), to.trim()];
    const tests = least ? [`${path} >= ${bind('from', least)}`] : [];
    if (most) {
      const end = bind('to', most);
      // A range of days takes in the times of its last day, which as text come after it.
      tests.push(isNumber(most) ? `${path} <= ${end}` : `(${path} <= ${end} or starts-with(${path}, ${end}))`);
    }
    return tests.join(' and ');
  }
  if (value === '') return '';
  if (operator === 'equals')
    return `${path} = ${bind('value', type === 'number' && isNumber(value) ? Number(value) : value)}`;
  return `${operator === 'contains' ? 'contains' : 'starts-with'}(${path}, ${bind('value', value)})`;
}

/** The record path that keeps only the rows that pass. */
export function withTest(path: string, test: string): string {
  return alternativesOf(path)
    .map((each) => `${each}[${test}]`)
    .join('|');
}

function inAnyItem({ lists }: Column, test: string): string {
  return lists.reduceRight((inner, list) => {
    const tested = alternativesOf(list).map((path) => `${path}[${inner}]`);
    return tested.length > 1 ? `(${tested.join(' or ')})` : tested[0];
  }, test);
}

/** Splits a path at each bar outside brackets and quotes, since a test binds to only one side. */
function alternativesOf(path: string): string[] {
  const alternatives = [''];
  let depth = 0;
  for (const [piece] of path.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    depth += Number(piece === '[') - Number(piece === ']');
    if (piece === '|' && depth === 0) alternatives.push('');
    else alternatives[alternatives.length - 1] += piece;
  }
  return alternatives.map((each) => each.trim());
}

function isNumber(text: string): boolean {
  return text.trim() !== '' && Number.isFinite(Number(text));
}
