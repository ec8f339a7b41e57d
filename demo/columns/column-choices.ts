/** What a person has changed about one table's columns. It is laid over the suggested ones, which grow meanwhile. */
import { type Signal, signal } from '@preact/signals';
import { retype, type TypeChoice } from './column-types.ts';
import type { TableColumn } from './table-column.ts';

export type ColumnEdit = { name?: string; type?: TypeChoice; shown?: boolean };

export class ColumnChoices {
  /** The paths of columns that the package did not suggest, the latest first. */
  readonly added: Signal<readonly string[]> = signal<readonly string[]>([]);
  /** Whether the ancestors' values are shown, apart from those shown or hidden singly since. */
  readonly inherits: Signal<boolean> = signal(true);
  private readonly edits: Signal<ReadonlyMap<string, ColumnEdit>> = signal<ReadonlyMap<string, ColumnEdit>>(new Map());

  edit(columns: readonly { id: string }[], edit: ColumnEdit): void {
    const edits = new Map(this.edits.value);
    for (const { id } of columns) edits.set(id, { ...edits.get(id), ...edit });
    this.edits.value = edits;
  }

  /** A path that has a column already shows that one. */
  add(path: string, existing: readonly TableColumn[]): void {
    if (!existing.some(({ id }) => id === path)) this.added.value = [path, ...this.added.value];
    this.edit([{ id: path }], { shown: true });
  }

  remove({ id }: TableColumn): void {
    this.added.value = this.added.value.filter((path) => path !== id);
    this.edit([{ id }], { name: undefined, type: undefined });
  }

  setInherits(inherits: boolean, columns: readonly TableColumn[]): void {
    this.edit(
      columns.filter(({ isInherited }) => isInherited),
      { shown: undefined },
    );
    this.inherits.value = inherits;
  }

  applyTo(columns: readonly TableColumn[]): TableColumn[] {
    const edited = columns.map((column): TableColumn => {
      const { name, type, shown } = this.edits.value.get(column.id) ?? {};
      const isShown = shown ?? (!column.isHidden && (this.inherits.value || !column.isInherited));
      return { ...(type ? retype(column, type) : column), name: name || column.name, isHidden: !isShown };
    });
    return withDistinctNames(edited);
  }
}

/** Names become keys, so a second column of one name would replace the first. Hidden columns take up no name. */
function withDistinctNames(columns: readonly TableColumn[]): TableColumn[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    if (column.isHidden) return column;
    let name = column.name;
    for (let number = 2; taken.has(name); number++) name = `${column.name}_${number}`;
    taken.add(name);
    return { ...column, name };
  });
}
