/** Counts the values that do not fit their column's type, in one reading of a query's rows. */
import type { InvalidValue } from 'xmlfold/full';
import { asText, isConverted, type TableColumn } from '../columns/table-column.ts';
import { countOf, shorten } from '../common/format.ts';
import { Pass } from '../reading/pass.ts';
import { keepsText, type Query, readingOf, recordsOf, rowsKeyOf } from './query.ts';

type Found = { column: TableColumn; count: number; example: string };

const LONGEST_EXAMPLE: number = 40;

export class Misfits {
  private readonly query: Query;
  private readonly byName: ReadonlyMap<string, Found>;

  constructor(query: Query) {
    this.query = query;
    this.byName = new Map(query.columns.map((column) => [column.name, { column, count: 0, example: '' }]));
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

/** A pass that reads only the columns whose type a person chose, since a suggested type fits every value. */
export class MisfitCount {
  readonly key: string | null;
  readonly misfits: Misfits;
  readonly pass: Pass;

  /** The same for two queries with the same misfits, and `null` if there can be none. */
  static keyOf(query: Query): string | null {
    const retyped = query.columns.filter(mayMisfit).map((column) => [column.id, readingOf(column)]);
    return retyped.length > 0 ? JSON.stringify([rowsKeyOf(query), retyped]) : null;
  }

  constructor(query: Query) {
    const searched = (column: TableColumn): TableColumn[] => (query.search === '' ? [] : [asText(column)]);
    const columns = query.columns.flatMap((column) => (mayMisfit(column) ? [column] : searched(column)));
    const narrowed = { ...query, columns };
    this.key = MisfitCount.keyOf(query);
    this.misfits = new Misfits(narrowed);
    this.pass = new Pass(query.input, async (reader) => {
      await recordsOf(reader, narrowed, { onInvalid: this.misfits.onInvalid }).count();
    });
  }
}

function mayMisfit(column: TableColumn): boolean {
  return column.isRetyped && isConverted(column);
}

export function kindOf({ type }: TableColumn, count: number = 1): string {
  if (type === 'boolean') return 'true or false';
  const noun = type === 'number' ? 'number' : 'date';
  return count === 1 ? `a ${noun}` : `${noun}s`;
}
