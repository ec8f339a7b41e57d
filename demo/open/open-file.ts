/**
 * A file, or several that make one table, while it is open on the page: which tables it has, and which is chosen.
 *
 * It is read through for its tables, for its outline, and by the chosen table for its rows. Passes that share a worker
 * all end late, so the outline of a large file waits until the rows are counted. Its start stands in until then.
 */
import { batch, computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import { type Outline, type Table as Suggestion, suggestTables, type ZipEntry } from 'xmlfold/full';
import { MEGABYTE } from '../common/format.ts';
import type { ExportJob } from '../export/export-job.ts';
import { EventSurvey } from '../reading/event-survey.ts';
import { type Input, sizeOf, sourceOf } from '../reading/input.ts';
import { Pass, type PassState } from '../reading/pass.ts';
import { Table } from '../records/table.ts';
import { TableChoices } from '../records/table-choices.ts';
import { type Structure, toStructure } from '../structure/structure.ts';
import { placesOf, tableAt } from '../structure/table-places.ts';
import type { Contents } from './examine.ts';

/** Up to here a second pass takes a moment, so events are counted unasked. Elements stand in for the unpacked size. */
const MOST_BYTES_TO_COUNT: number = 250 * MEGABYTE;
const MOST_ELEMENTS_TO_COUNT: number = 5_000_000;

/** Below these, all passes together take only a moment. */
const LEAST_BYTES_TO_TAKE_TURNS: number = 30 * MEGABYTE;
const LEAST_FILES_TO_TAKE_TURNS: number = 500;
/** They come a tenth of a second apart. */
const UPDATES_OF_A_GLANCE: number = 3;

/** A table's path may change as more is read. It is then found again by its element. */
type Choice = { table?: string; element?: string };

export class OpenFile {
  readonly input: Input;
  readonly contents: Contents;
  readonly entries: readonly ZipEntry[];
  /** Reads the outline. */
  readonly pass: Pass;
  readonly suggesting: Pass;
  /** Of those two together. */
  readonly state: ReadonlySignal<PassState> = computed(() => {
    const states = [this.pass.state.value, this.suggesting.state.value];
    return (['running', 'failed', 'cancelled'] as const).find((state) => states.includes(state)) ?? 'done';
  });
  readonly error: ReadonlySignal<Error | null> = computed(() => this.pass.error.value ?? this.suggesting.error.value);
  readonly events: EventSurvey;
  readonly structure: ReadonlySignal<Structure> = computed(() => toStructure(this.outline.value));
  /** Whether the structure or the tables may yet change. */
  readonly outlining: ReadonlySignal<boolean> = computed(() => this.state.value === 'running');
  /** The element of the structure that stands for the table. */
  readonly chosenPath: ReadonlySignal<string> = computed(() => {
    const places = this.suggestion.value ? placesOf(this.suggestion.value, this.structure.value.nodes) : [];
    return (places.find(({ path }) => path === this.picked.value.element) ?? places[0])?.path ?? '';
  });
  readonly suggestions: Signal<readonly Suggestion[]> = signal<readonly Suggestion[]>([]);
  readonly table: Signal<Table | null> = signal<Table | null>(null);
  readonly exportJob: Signal<ExportJob | null> = signal<ExportJob | null>(null);
  private readonly outline: Signal<Outline> = signal<Outline>({ elements: [], truncated: false });
  /** Until a person picks one, the table follows the best guess. */
  private readonly picked: Signal<Choice>;
  private readonly suggestion: ReadonlySignal<Suggestion | null> = computed(() => {
    const [{ table, element = '' }, tables] = [this.picked.value, this.suggestions.value];
    const named = tables.find(({ path }) => path === table);
    const node = named ? undefined : this.structure.value.byPath.get(element);
    return named ?? (node && tableAt(node, tables)) ?? tables[0] ?? null;
  });
  private readonly choicesByPath: Map<string, TableChoices>;
  private readonly glance: Pass | null = null;
  private readonly stopWatching: () => void;

  /** @param earlier The same file as it was open with other options. What was chosen there is kept. */
  constructor(contents: Contents, earlier: OpenFile | null = null) {
    const input = { ...contents.input, rootCount: computed(() => this.countRoots()) };
    this.input = input;
    this.contents = contents;
    this.entries = contents.entries;
    this.picked = signal(earlier?.picked.value ?? {});
    this.choicesByPath = earlier?.choicesByPath ?? new Map();
    const onUpdate = (tables: readonly Suggestion[]): void => {
      this.suggestions.value = tables;
    };
    this.suggesting = new Pass(input, (_, options) => suggestTables(sourceOf(input), { ...options, onUpdate }), {
      isDetailed: true,
    });
    // With `lookAhead`, even the start of a file takes a pass through all of it.
    const { lookAhead } = input.options;
    const takesTurns =
      !lookAhead && (sizeOf(input) >= LEAST_BYTES_TO_TAKE_TURNS || input.files.length >= LEAST_FILES_TO_TAKE_TURNS);
    if (takesTurns) this.glance = this.readOutline(undefined, UPDATES_OF_A_GLANCE);
    this.pass = this.readOutline(takesTurns ? this.rowsCounted() : undefined);
    this.events = new EventSurvey(input, lookAhead ? this.pass.ended : undefined);
    this.stopWatching = this.followSuggestion();
    void Promise.all([this.pass.ended, this.suggesting.ended]).then(() => this.countEventsIfCheap());
  }

  /** Whether something is reading the file through. */
  get busy(): boolean {
    const others = [this.events.counting.value, ...(this.table.value?.passes ?? [])];
    return this.outlining.value || this.exportJob.value?.state === 'running' || others.some((pass) => pass?.running);
  }

  /** Whether a Cancel stopped the search for columns before the end of the file. */
  get wasCancelled(): boolean {
    return this.suggesting.state.value === 'cancelled';
  }

  get readOnlyPart(): boolean {
    return this.wasCancelled || this.suggesting.state.value === 'failed';
  }

  /** Shows the table that has this element of the structure. */
  pick(element: string): void {
    this.picked.value = { element };
  }

  pickTable(path: string): void {
    batch(() => {
      this.picked.value = { table: path };
      this.keepTable();
    });
  }

  /** From now on, a better guess does not replace the table. */
  keepTable(): void {
    this.picked.value = { table: this.suggestion.value?.path, element: this.chosenPath.value };
  }

  /** Leaves what was read on the page. An export that is waiting goes ahead with it, and has a Cancel of its own. */
  cancel(): void {
    batch(() => {
      this.glance?.cancel();
      this.pass.cancel();
      this.suggesting.cancel();
      this.events.cancel();
      this.table.value?.cancel();
    });
  }

  close(): void {
    this.stopWatching();
    this.exportJob.value?.cancel();
    this.table.value?.close();
    this.cancel();
  }

  private readOutline(after?: Promise<void>, mostUpdates: number = Infinity): Pass {
    let updates = 0;
    const onUpdate = (outline: Outline): void => {
      // Counts never run backwards, while the whole outline catches up with the glance.
      if (outline.elements.reduce((sum, { count }) => sum + count, 0) < this.structure.peek().elementCount) return;
      this.outline.value = outline;
      if (++updates === mostUpdates) pass.cancel();
    };
    const pass = new Pass(this.input, (reader) => reader.outline({ onUpdate }).then(onUpdate), { after });
    return pass;
  }

  private countRoots(): number | null {
    const { nodes, truncated } = this.structure.value;
    if (this.pass.state.value !== 'done' || truncated) return null;
    return nodes.reduce((sum, { parent, count }) => sum + (parent ? 0 : count), 0);
  }

  private rowsCounted(): Promise<void> {
    return new Promise((resolve) => {
      const stop = effect(() => {
        if (this.table.value?.rows.value.hasEnded.value || !this.suggesting.running)
          resolve(Promise.resolve().then(() => stop()));
      });
    });
  }

  private followSuggestion(): () => void {
    const identity = computed(() => JSON.stringify([this.suggestion.value?.path, this.suggestion.value?.options]));
    return effect(() => {
      void identity.value;
      untracked(() => this.suggestion.value && this.showTable(this.suggestion.value));
    });
  }

  private showTable(first: Suggestion): void {
    const choices = this.choicesByPath.get(first.path) ?? new TableChoices();
    this.choicesByPath.set(first.path, choices);
    const suggestion = computed(() => this.suggestions.value.find(({ path }) => path === first.path) ?? first);
    const complete = computed(() => this.suggesting.state.value === 'done');
    this.table.value?.close();
    this.table.value = new Table({ input: this.input, suggestion, complete, choices });
  }

  private countEventsIfCheap(): void {
    const { elementCount } = this.structure.value;
    const cheap = sizeOf(this.input) <= MOST_BYTES_TO_COUNT && elementCount <= MOST_ELEMENTS_TO_COUNT;
    if (cheap && this.input.files.length < LEAST_FILES_TO_TAKE_TURNS && this.state.value === 'done')
      this.events.countAll();
  }
}
