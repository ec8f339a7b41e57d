/** What a person has changed about one table's columns. It is laid over the suggested ones, which grow meanwhile. */
import { type Signal, signal } from '@preact/signals';
import { type Column, pathOf } from './column.ts';

export type ColumnEdit = Partial<Pick<Column, 'name' | 'type' | 'shown'>>;

type Changes = { added: readonly Column[]; edits: ReadonlyMap<string, ColumnEdit> };

export class ColumnChoices {
  readonly changes: Signal<Changes> = signal<Changes>({ added: [], edits: new Map() });

  edit(columns: readonly Column[], edit: ColumnEdit): void {
    const edits = new Map(this.changes.value.edits);
    for (const path of columns.map(pathOf)) edits.set(path, { ...edits.get(path), ...edit });
    this.changes.value = { ...this.changes.value, edits };
  }

  /** A path that has a column already shows that one. */
  add(path: string): void {
    const name = path.match(/[\p{L}\p{N}]+/gu)?.join('_') ?? 'value';
    const column: Column = { element: path, attribute: null, many: false, name, type: 'text', shown: true };
    this.changes.value = { ...this.changes.value, added: [column, ...this.changes.value.added] };
    this.edit([column], { shown: true });
  }

  applyTo(suggested: readonly Column[]): Column[] {
    const { added, edits } = this.changes.value;
    const byPath = new Map([...added, ...suggested].map((column) => [pathOf(column), column]));
    const edited = [...byPath].map(([path, column]) => {
      const edit = edits.get(path);
      return { ...column, ...edit, name: edit?.name || column.name };
    });
    return withDistinctNames(edited);
  }
}

/** Names become keys, so a second column of one name would replace the first. Hidden columns take up no name. */
function withDistinctNames(columns: readonly Column[]): Column[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    if (!column.shown) return column;
    let name = column.name;
    for (let number = 2; taken.has(name); number++) name = `${column.name}_${number}`;
    taken.add(name);
    return { ...column, name };
  });
}
