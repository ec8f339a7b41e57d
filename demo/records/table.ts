/** The table for one record element: its columns, and a preview that is read again only when it lacks one of them. */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import type { Input } from '../reading/pass.ts';
import type { StructureNode } from '../structure/structure.ts';
import type { Column, Row } from './column.ts';
import type { ColumnChoices } from './column-choices.ts';
import { findKeyedChildren, type KeyedChild, keyedColumns } from './keyed-columns.ts';
import { Preview } from './preview.ts';
import { suggestColumns } from './suggested-columns.ts';

type Subject = {
  input: Input;
  /** Its counts and children grow while the outline is read. */
  record: ReadonlySignal<StructureNode>;
  /** The structure's. Columns are worked out again when it changes, and not for every new count. */
  variety: ReadonlySignal<number>;
  /** Whether the outline has been read to the end. */
  complete: ReadonlySignal<boolean>;
  choices: ColumnChoices;
};

export class Table {
  readonly subject: Subject;
  readonly path: string;
  readonly columns: ReadonlySignal<readonly Column[]>;
  readonly shown: ReadonlySignal<readonly Column[]>;
  readonly preview: Signal<Preview>;
  private readonly keyedChildren: ReadonlySignal<readonly KeyedChild[]>;
  private readonly keyed: Signal<readonly Column[]> = signal<readonly Column[]>([]);
  private readonly stopWatching: () => void;

  constructor(subject: Subject) {
    const { record, variety, choices } = subject;
    this.subject = subject;
    this.path = record.peek().path;
    const form = computed(() => ({ variety: variety.value, record: record.peek() }));
    const suggested = computed(() => suggestColumns(form.value.record));
    this.keyedChildren = computed(() => findKeyedChildren(form.value.record));
    this.columns = computed(() => choices.applyTo(placeKeyed(suggested.value, this.keyed.value)));
    this.shown = computed(() => this.columns.value.filter(({ shown }) => shown));
    this.preview = signal(untracked(() => this.read([])));
    this.stopWatching = this.watchColumns();
  }

  close(): void {
    this.stopWatching();
    this.preview.peek().pass.cancel();
  }

  private get needed(): Column[] {
    return [...this.shown.value, ...this.keyedChildren.value.map(({ keys }) => keys)];
  }

  /**
   * A person's change is read at once. Columns that the outline finds wait for the reading under way, which might
   * otherwise start over for ever, and they do not undo a Cancel.
   */
  private watchColumns(): () => void {
    const { changes } = this.subject.choices;
    let changesRead = changes.peek();
    return effect(() => {
      const preview = this.preview.value;
      const state = preview.pass.state.value;
      const changed = changes.value !== changesRead;
      changesRead = changes.value;
      if (preview.covers(this.needed) || !(changed || state === 'done' || state === 'failed')) return;
      untracked(() => {
        preview.pass.cancel();
        this.preview.value = this.read(preview.rows.value);
      });
    });
  }

  private read(earlier: readonly Row[]): Preview {
    const { input, record, complete } = this.subject;
    const children = this.keyedChildren.value;
    const total = (): number => (complete.peek() ? record.peek().count : Infinity);
    const preview = new Preview(input, this.path, this.needed, earlier, total);
    void preview.pass.ended.then(() => this.learnKeys(children, preview));
    return preview;
  }

  /** Only ever adds: more columns can mean fewer rows, and so fewer keys, and the two would chase each other. */
  private learnKeys(children: readonly KeyedChild[], { rows }: Preview): void {
    const known = new Set(this.keyed.value.map(({ element }) => element));
    const found = children.flatMap((child) => keyedColumns(child, rows.value));
    const fresh = found.filter(({ element }) => !known.has(element));
    if (fresh.length > 0) this.keyed.value = [...this.keyed.value, ...fresh];
  }
}

/** The columns for keys go ahead of the lists that they are picked from. */
function placeKeyed(suggested: readonly Column[], keyed: readonly Column[]): Column[] {
  const firstList = suggested.findIndex(({ many }) => many);
  return suggested.toSpliced(firstList < 0 ? suggested.length : firstList, 0, ...keyed);
}
