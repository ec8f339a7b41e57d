/** One suggested table on the page: its columns, its filter, and a preview that is read again only when it must be. */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import type { Table as Suggestion } from 'xmlfold/full';
import type { Row } from '../columns/cell.ts';
import { type Column, fromSuggested } from '../columns/column.ts';
import { ColumnSet } from '../columns/column-set.ts';
import { fromSuggested as toTableColumn } from '../columns/table-column.ts';
import { toTest, withTest } from '../filter/filter.ts';
import { type Input, withOptions } from '../reading/input.ts';
import type { Pass } from '../reading/pass.ts';
import { Preview } from './preview.ts';
import type { Query } from './query.ts';
import { RowCount } from './row-count.ts';
import type { Selection } from './selection.ts';
import type { TableChoices } from './table-choices.ts';

type Subject = {
  input: Input;
  /** Its columns grow while the file is read. */
  suggestion: ReadonlySignal<Suggestion>;
  /** How many of its elements have been found, with any that the file ends inside. */
  count: ReadonlySignal<number>;
  /** Whether the file has been read to the end. */
  complete: ReadonlySignal<boolean>;
  choices: TableChoices;
};

/** How many rows there are, or have been found so far. */
export type Total = { count: number; isFinal: boolean };

export class Table {
  readonly subject: Subject;
  readonly path: string;
  readonly columns: ColumnSet;
  readonly selection: ReadonlySignal<Selection>;
  /** The table as it is arranged now. */
  readonly query: ReadonlySignal<Query> = computed(() => {
    const { input, path, options, isFiltered } = this.selection.value;
    const { name, columns } = this.subject.suggestion.value;
    const shown = columns.filter(({ isHidden }) => !isHidden).map(toTableColumn);
    const isSurveyed = this.subject.complete.value;
    return {
      input,
      name,
      path,
      nested: !!options.nested,
      columns: shown,
      tests: [],
      search: '',
      isFiltered,
      isSurveyed,
    };
  });
  /** Whether a path that a person added is still being tried, so that `query` may yet change by itself. */
  readonly isChecking: ReadonlySignal<boolean> = computed(() => this.columns.surveying.value);
  readonly preview: Signal<Preview>;
  readonly total: ReadonlySignal<Total> = computed(() => this.findTotal());
  /** The row that was last asked for, from 1. A new object each time, so that asking again scrolls back to it. */
  readonly target: Signal<{ row: number } | null> = signal<{ row: number } | null>(null);
  private readonly counting: Signal<RowCount | null> = signal<RowCount | null>(null);
  private readonly stops: (() => void)[];

  constructor(subject: Subject) {
    const { input, suggestion, choices } = subject;
    this.subject = subject;
    this.path = suggestion.peek().path;
    const options = suggestion.peek().options.nested ? ({ nested: true } as const) : {};
    const trimmed = computed(() => (choices.trims.value ? withOptions(input, { whitespace: 'trim' }) : input));
    const all = computed((): Selection => ({ input: trimmed.value, path: this.path, options, isFiltered: false }));
    // As text, so that new counts and samples do not make the page work out its columns again.
    const form = computed(() => JSON.stringify(suggestion.value.columns.map(fromSuggested)));
    this.columns = new ColumnSet(
      all,
      computed((): Column[] => JSON.parse(form.value)),
      choices.columns,
    );
    // As text, so that a change of columns that leaves the test the same starts no reading.
    const filter = computed(() => JSON.stringify(toTest(choices.filter.value, this.columns.all.value)));
    this.selection = computed((): Selection => {
      const { test, variables }: ReturnType<typeof toTest> = JSON.parse(filter.value);
      if (!test) return all.value;
      const more = Object.keys(variables).length > 0 ? { variables } : {};
      return { input: withOptions(trimmed.value, more), path: withTest(this.path, test), options, isFiltered: true };
    });
    this.preview = signal(untracked(() => this.read(0, [])));
    this.stops = [this.watchColumns(), effect(() => this.countIfNeeded())];
  }

  /** The readings that are under way for it, with the one that a person is most likely waiting for first. */
  get passes(): Pass[] {
    const all = [this.preview.value.pass, this.counting.value?.pass, this.columns.survey.value?.pass];
    return all.filter((pass): pass is Pass => pass?.running === true);
  }

  /** `row` counts from 1. One that the preview lacks is read, with those after it. */
  goTo(row: number): void {
    const { skip, rows } = this.preview.value;
    if (row <= skip || row > skip + rows.value.length) this.replacePreview(row - 1, []);
    this.target.value = { row };
  }

  cancel(): void {
    for (const pass of this.passes) pass.cancel();
  }

  close(): void {
    for (const stop of this.stops) stop();
    this.columns.close();
    this.cancel();
  }

  /**
   * A person's change is read at once. Columns that turn up wait for the reading under way, which might
   * otherwise start over for ever, and they do not undo a Cancel.
   */
  private watchColumns(): () => void {
    const { changes } = this.subject.choices.columns;
    let changesRead = changes.peek();
    return effect(() => {
      const preview = this.preview.value;
      const state = preview.pass.state.value;
      const changed = changes.value !== changesRead;
      changesRead = changes.value;
      if (preview.selection !== this.selection.value) {
        const hasSameRows = !preview.selection.isFiltered && !this.selection.value.isFiltered;
        if (!hasSameRows) this.target.value = null;
        untracked(() => this.replacePreview(hasSameRows ? preview.skip : 0, hasSameRows ? preview.rows.value : []));
      } else if (!preview.covers(this.columns.shown.value) && (changed || state === 'done' || state === 'failed')) {
        untracked(() => this.replacePreview(preview.skip, preview.rows.value));
      }
    });
  }

  /** A preview that reads to the end has counted the matches itself, so most filters take one pass and not two. */
  private countIfNeeded(): void {
    const selection = this.selection.value;
    const counting = this.counting.value;
    if (counting?.selection === selection) return;
    counting?.pass.cancel();
    const preview = this.preview.value;
    const isNeeded =
      selection.isFiltered &&
      preview.selection === selection &&
      preview.pass.state.value === 'done' &&
      !this.sawLastRow(preview);
    this.counting.value = isNeeded ? untracked(() => new RowCount(selection)) : null;
  }

  private findTotal(): Total {
    const { count, complete } = this.subject;
    const preview = this.preview.value;
    if (!preview.selection.isFiltered) return { count: count.value, isFinal: complete.value };
    const { length } = preview.rows.value;
    const counting = this.counting.value;
    return {
      count: Math.max(length && preview.skip + length, counting?.count.value ?? 0),
      isFinal: counting?.pass.state.value === 'done' || this.sawLastRow(preview),
    };
  }

  private sawLastRow({ exhausted, skip, rows, pass }: Preview): boolean {
    return exhausted.value && !pass.running && (skip === 0 || rows.value.length > 0);
  }

  private replacePreview(skip: number, earlier: readonly Row[]): void {
    this.preview.value.pass.cancel();
    this.preview.value = this.read(skip, earlier);
  }

  private read(skip: number, earlier: readonly Row[]): Preview {
    const { count, complete } = this.subject;
    const selection = this.selection.value;
    const total = (): number => (complete.peek() && !selection.isFiltered ? count.peek() : Infinity);
    return new Preview({ selection, columns: this.columns.shown.value, skip, earlier, total });
  }
}
