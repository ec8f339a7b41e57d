/** Counts the values that do not fit their column's type, in one reading of a query's rows. */
import type { InvalidValue } from 'xmlfold/full';
import type { TableColumn } from '../columns/table-column.ts';
import { countOf, shorten } from '../common/format.ts';
import { keepsText, type Query } from './query.ts';

type Found = { column: TableColumn; count: number; example: string };

const LONGEST_EXAMPLE: number = 40;

export class Misfits {
  private readonly query: Query;
  private readonly byName: ReadonlyMap<string, Found>;

  constructor(query: Query) {
    this.query = query;
    this.byName = new Map(query.columns.map((column) => [column.name, { column, count: 0, example: '' }]));
  }

  get count(): number {
    return [...this.byName.values()].reduce((sum, { count }) => sum + count, 0);
  }

  /** For `recordsOf`. */
  readonly onInvalid = ({ key, text }: InvalidValue): void => {
    const found = this.byName.get(key);
    if (found && found.count++ === 0) found.example = shorten(text.trim(), LONGEST_EXAMPLE);
  };

  /** A sentence for each column that has any. `columns` may have newer names. */
  describe(columns: readonly TableColumn[] = []): string[] {
    return [...this.byName.values()].flatMap(({ column, count, example }) => {
      if (count === 0) return [];
      const [is, keeps] = count === 1 ? ['is', 'keeps its'] : ['are', 'keep their'];
      const fate = keepsText(column, this.query) ? `${keeps} text` : `${is} left empty`;
      const kind = kindOf(column, count);
      const { name } = columns.find(({ id }) => id === column.id) ?? column;
      return [`${countOf(count, 'value')} of ${name} ${is} not ${kind}, such as "${example}", and ${fate}.`];
    });
  }
}

export function kindOf({ type }: TableColumn, count: number = 1): string {
  if (type === 'boolean') return 'true or false';
  const noun = type === 'number' ? 'number' : 'date';
  return count === 1 ? `a ${noun}` : `${noun}s`;
}
