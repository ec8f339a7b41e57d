/** One suggested table on the page: its columns and its filter as a person has arranged them, and its rows. */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import type { Table as Suggestion } from 'xmlfold/full';
import { addedColumn, PathCheck } from '../columns/added-path.ts';
import { fromSuggested, type TableColumn } from '../columns/table-column.ts';
import { type Filter, understand } from '../filter/filter.ts';
import { type Input, withOptions } from '../reading/input.ts';
import type { Pass } from '../reading/pass.ts';
import type { Query, Test } from './query.ts';
import { RowReader } from './row-reader.ts';
import { Rows } from './rows.ts';
import type { TableChoices } from './table-choices.ts';

type Subject = {
  input: Input;
  /** Its columns grow while the file is read. */
  suggestion: ReadonlySignal<Suggestion>;
  /** Whether the file has been read to the end. */
  complete: ReadonlySignal<boolean>;
  choices: TableChoices;
};

export class Table {
  readonly subject: Subject;
  readonly path: string;
  /** With the hidden ones. */
  readonly columns: ReadonlySignal<readonly TableColumn[]> = computed(() => this.columnsOf(this.suggestion.value));
  /** The table as it is arranged now. */
  readonly query: ReadonlySignal<Query> = computed(() =>
    this.queryOf(this.suggestion.value, this.subject.choices.filter.value),
  );
  /** By the paths that a person has added. */
  readonly checks: Signal<ReadonlyMap<string, PathCheck>> = signal<ReadonlyMap<string, PathCheck>>(new Map());
  /** Whether such a path is still being tried, so that `query` may yet change by itself. */
  readonly isChecking: ReadonlySignal<boolean> = computed(() =>
    [...this.checks.value.values()].some(({ pass }) => pass.running),
  );
  readonly rows: Signal<Rows>;
  /** The row that was last asked for, from 1. A new object each time, so that asking again scrolls back to it. */
  readonly target: Signal<{ row: number } | null> = signal<{ row: number } | null>(null);
  /** As text and without its counts, so that new counts do not make the page work out its columns again. */
  private readonly json: ReadonlySignal<string> = computed(() =>
    JSON.stringify(this.subject.suggestion.value, (key, value) => (key === 'count' || key === 'filled' ? 0 : value)),
  );
  private readonly suggestion: ReadonlySignal<Suggestion> = computed(() => JSON.parse(this.json.value));
  private readonly stops: (() => void)[];

  constructor(subject: Subject) {
    this.subject = subject;
    this.path = subject.suggestion.peek().path;
    this.rows = signal(untracked(() => new Rows(new RowReader(this.query.value), null)));
    this.stops = [effect(() => this.checkPaths()), effect(() => this.followQuery())];
  }

  /** The readings that are under way for it. */
  get passes(): Pass[] {
    const checks = [...this.checks.value.values()].map(({ pass }) => pass);
    const all = [this.rows.value.whole.value?.pass, ...checks];
    return all.filter((pass): pass is Pass => pass?.running === true);
  }

  cancel(): void {
    this.rows.value.cancel();
    for (const pass of this.passes) pass.cancel();
  }

  close(): void {
    for (const stop of this.stops) stop();
    this.cancel();
    this.rows.value.close();
  }

  /** The person's columns laid over any suggestion, since an export may have waited for a later one. */
  queryOf(suggestion: Suggestion, filter: Filter): Query {
    const { input, choices, complete } = this.subject;
    const columns = this.columnsOf(suggestion);
    const shown = columns.filter(({ isHidden }) => !isHidden);
    const tests = filter.conditions.flatMap((condition): Test[] => {
      const column = columns.find(({ id }) => id === condition.column);
      return column ? understand(condition, column).tests : [];
    });
    const search = filter.search.trim();
    return {
      input: choices.trims.value ? withOptions(input, { whitespace: 'trim' }) : input,
      name: suggestion.name,
      path: suggestion.path,
      nested: suggestion.options.nested,
      // In the order of a row's keys, which has names that are whole numbers first.
      columns: Object.values(Object.fromEntries(shown.map((column) => [column.name, column]))),
      tests,
      search,
      isFiltered: tests.length > 0 || search !== '',
      isSurveyed: complete.value,
    };
  }

  private columnsOf(suggestion: Suggestion): TableColumn[] {
    const { columns: choices } = this.subject.choices;
    const suggested = suggestion.columns.map(fromSuggested);
    const added = choices.added.value
      .filter((path) => !suggested.some(({ id }) => id === path))
      .map((path) => addedColumn(path, this.checks.value.get(path)?.matches.value ?? 'many'));
    return choices.applyTo([...added, ...suggested]);
  }

  private checkPaths(): void {
    const paths = this.subject.choices.columns.added.value;
    const earlier = this.checks.peek();
    untracked(() => {
      for (const [path, { pass }] of earlier) if (!paths.includes(path)) pass.cancel();
      this.checks.value = new Map(
        paths.map((path) => [path, earlier.get(path) ?? new PathCheck(this.query.value, path)]),
      );
    });
  }

  /** The grid has the values as the file writes them, so a new name or type takes no new reading. */
  private followQuery(): void {
    const reader = new RowReader(this.query.value);
    untracked(() => {
      const earlier = this.rows.value;
      if (reader.cellsKey === earlier.reader.cellsKey) return;
      if (reader.rowsKey !== earlier.reader.rowsKey) this.target.value = null;
      this.rows.value = new Rows(reader, earlier);
    });
  }
}
