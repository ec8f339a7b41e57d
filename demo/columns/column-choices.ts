/** What a person has changed about one table's columns. It is laid over the suggested ones, which grow meanwhile. */
import { type Signal, signal } from '@preact/signals';
import { type Column, idOf } from './column.ts';
import { type Ask, matchesTwice, strayTexts } from './questions.ts';

export type ColumnEdit = Partial<Pick<Column, 'name' | 'type' | 'shown'>>;

type Changes = {
  added: readonly string[];
  /** By `idOf`. */
  edits: ReadonlyMap<string, ColumnEdit>;
  /** Whether the ancestors' values are shown, apart from those shown or hidden singly since. */
  inherits: boolean;
};

export class ColumnChoices {
  readonly changes: Signal<Changes> = signal<Changes>({ added: [], edits: new Map(), inherits: true });

  edit(columns: readonly Column[], edit: ColumnEdit): void {
    this.change(columns.map(idOf), edit);
  }

  /** A path that has a column already shows that one. */
  add(path: string): void {
    this.change([path], { shown: true }, { added: [path, ...this.changes.value.added] });
  }

  setInherits(inherits: boolean, columns: readonly Column[]): void {
    this.change(columns.filter(({ inherited }) => inherited).map(idOf), { shown: undefined }, { inherits });
  }

  applyTo(suggested: readonly Column[], ask: Ask): Column[] {
    const { added, edits, inherits } = this.changes.value;
    const byId = new Map<string, Column | null>(added.map((path) => [path, null]));
    for (const column of suggested) byId.set(idOf(column), column);
    const edited = [...byId].map(([id, known]): Column => {
      const column = known ?? addedColumn(id, ask);
      const edit = edits.get(id);
      const shown = edit?.shown ?? (column.shown && (inherits || !column.inherited));
      const type = edit?.type ?? column.type;
      const strays = shown && type === 'number' ? ask(strayTexts(column)) : undefined;
      return { ...column, name: edit?.name || column.name, type, shown, strays };
    });
    return withDistinctNames(edited);
  }

  private change(ids: readonly string[], edit: ColumnEdit, others: Partial<Changes> = {}): void {
    const edits = new Map(this.changes.value.edits);
    for (const id of ids) edits.set(id, { ...edits.get(id), ...edit });
    this.changes.value = { ...this.changes.value, ...others, edits };
  }
}

/** It is a list if any record has a second match. */
function addedColumn(path: string, ask: Ask): Column {
  const name = path.match(/[\p{L}\p{N}]+/gu)?.join('_') ?? 'value';
  const valuePath = ask(matchesTwice(path)).yes ? { lists: [path], path: '.' } : { lists: [], path };
  return { ...valuePath, name, type: 'text', shown: true };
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
