/** A file, or several that make one table, while it is open on the page. It is read through for its outline and its tables. */
import { batch, computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import { type Outline, type Table as Suggestion, suggestTables, type ZipEntry } from 'xmlfold/full';
import { MEGABYTE } from '../common/format.ts';
import type { ExportJob } from '../export/export-job.ts';
import { EventSurvey } from '../reading/event-survey.ts';
import { type Input, sizeOf, sourceOf } from '../reading/input.ts';
import { Pass, type PassState } from '../reading/pass.ts';
import { Table } from '../records/table.ts';
import { TableChoices } from '../records/table-choices.ts';
import { pathToRepair, repairOutline } from '../structure/repair-outline.ts';
import { type Structure, type StructureNode, toStructure } from '../structure/structure.ts';
import { placesOf, tableAt } from '../structure/table-places.ts';
import type { Contents } from './archive.ts';

/** Up to here a second pass takes a moment, so events are counted unasked. Elements stand in for the unpacked size. */
const MOST_BYTES_TO_COUNT: number = 250 * MEGABYTE;
const MOST_ELEMENTS_TO_COUNT: number = 5_000_000;

export class OpenFile {
  readonly input: Input;
  readonly entries: readonly ZipEntry[];
  readonly packed: boolean;
  /** Reads the outline. */
  readonly pass: Pass;
  readonly suggesting: Pass;
  /** Of those two together. */
  readonly state: ReadonlySignal<PassState> = computed(
    () => (this.pass.state.value === 'done' ? this.suggesting : this.pass).state.value,
  );
  readonly events: EventSurvey;
  readonly structure: ReadonlySignal<Structure> = computed(() => toStructure(this.outline.value));
  /** Whether the structure or the tables may yet change. */
  readonly outlining: ReadonlySignal<boolean> = computed(
    () => this.pass.running || this.suggesting.running || this.unrepaired.value !== null,
  );
  /** The element of the structure that stands for the table. */
  readonly chosenPath: ReadonlySignal<string> = computed(() => this.record.value?.path ?? '');
  readonly table: Signal<Table | null> = signal<Table | null>(null);
  readonly exportJob: Signal<ExportJob | null> = signal<ExportJob | null>(null);
  private readonly outline: Signal<Outline> = signal<Outline>({ elements: [], truncated: false });
  /** Until a person picks an element, the table follows the best guess. */
  private readonly picked: Signal<string | null>;
  private readonly suggestions: Signal<readonly Suggestion[]> = signal<readonly Suggestion[]>([]);
  private readonly suggestion: ReadonlySignal<Suggestion | null> = computed(() => {
    const [structure, tables] = [this.structure.value, this.suggestions.value];
    const picked = structure.byPath.get(this.picked.value ?? '');
    return (picked && tableAt(picked, tables)) ?? tables[0] ?? null;
  });
  private readonly places: ReadonlySignal<readonly StructureNode[]> = computed(() =>
    this.suggestion.value ? placesOf(this.suggestion.value, this.structure.value.nodes) : [],
  );
  private readonly record: ReadonlySignal<StructureNode | null> = computed(
    () => this.places.value.find(({ path }) => path === this.picked.value) ?? this.places.value[0] ?? null,
  );
  private readonly repairedPaths: Signal<readonly string[]> = signal<readonly string[]>([]);
  private readonly unrepaired: ReadonlySignal<string | null> = computed(() => this.findUnrepaired());
  private readonly choicesByPath: Map<string, TableChoices>;
  private readonly stops: (() => void)[];

  /** @param earlier The same file as it was open with other options. What was chosen there is kept. */
  constructor(input: Input, { entries, packed }: Omit<Contents, 'options'>, earlier: OpenFile | null = null) {
    this.input = input;
    this.entries = entries;
    this.packed = packed;
    this.picked = signal(earlier?.picked.value ?? null);
    this.choicesByPath = earlier?.choicesByPath ?? new Map();
    const onUpdate = (outline: Outline): void => {
      this.outline.value = outline;
    };
    this.pass = new Pass(input, (reader) => reader.outline({ onUpdate }).then(onUpdate), { isDetailed: true });
    const onTables = (tables: readonly Suggestion[]): void => {
      this.suggestions.value = tables;
    };
    this.suggesting = new Pass(input, (_, options) =>
      suggestTables(sourceOf(input), { ...options, onUpdate: onTables }).then(() => {}),
    );
    this.events = new EventSurvey(input);
    this.stops = [this.watchRecordPath(), effect(() => this.repairIfNeeded())];
    void Promise.all([this.pass.ended, this.suggesting.ended]).then(() => this.countEventsIfCheap());
  }

  /** Whether something is reading the file through. */
  get busy(): boolean {
    const others = [this.events.counting.value, ...(this.table.value?.passes ?? [])];
    return this.outlining.value || this.exportJob.value?.state === 'running' || others.some((pass) => pass?.running);
  }

  /** Whether a Cancel stopped the search for columns before the end of the file. */
  get wasCancelled(): boolean {
    return [this.pass, this.suggesting, this.table.value?.columns.survey.value?.pass].some(
      (pass) => pass?.state.value === 'cancelled',
    );
  }

  get readOnlyPart(): boolean {
    return this.wasCancelled || this.state.value === 'failed';
  }

  pick(path: string): void {
    this.picked.value = path;
  }

  /** From now on, a better guess does not replace the table. */
  keepTable(): void {
    this.picked.value = this.record.value?.path ?? this.picked.value;
  }

  /** Leaves what was read on the page. An export that is waiting goes ahead with it, and has a Cancel of its own. */
  cancel(): void {
    batch(() => {
      this.pass.cancel();
      this.suggesting.cancel();
      this.events.cancel();
      this.table.value?.cancel();
    });
  }

  close(): void {
    for (const stop of this.stops) stop();
    this.exportJob.value?.cancel();
    this.table.value?.close();
    this.cancel();
  }

  private watchRecordPath(): () => void {
    const identity = computed(() => JSON.stringify([this.suggestion.value?.path, this.suggestion.value?.options]));
    return effect(() => {
      // A repair can take columns away, which a table does not expect, so it gets a new one.
      void [identity.value, this.repairedPaths.value];
      untracked(() => this.suggestion.value && this.showTable(this.suggestion.value));
    });
  }

  private showTable(first: Suggestion): void {
    const choices = this.choicesByPath.get(first.path) ?? new TableChoices();
    this.choicesByPath.set(first.path, choices);
    const suggestion = computed(() => this.suggestions.value.find(({ path }) => path === first.path) ?? first);
    const outlined = computed(() => this.places.value.reduce((sum, { count }) => sum + count, 0));
    const count = computed(() => Math.max(suggestion.value.count, outlined.value));
    const complete = computed(() => this.state.value === 'done' && !this.outlining.value);
    this.table.value?.close();
    this.table.value = new Table({ input: this.input, suggestion, count, complete, choices });
  }

  /** The path whose records may differ from the outline, because end tags were missing. */
  private findUnrepaired(): string | null {
    if (
      this.input.options.mode !== 'recover' ||
      this.suggesting.running ||
      this.pass.state.value !== 'done' ||
      !this.record.value
    )
      return null;
    const lacksEndTags = this.pass.warnings.value.some(({ code }) =>
      ['mismatched-tag', 'unexpected-end'].includes(code),
    );
    const path = pathToRepair(this.record.value);
    const isRepaired = this.repairedPaths.value.some((repaired) => `${path}/`.startsWith(`${repaired}/`));
    return lacksEndTags && !isRepaired ? path : null;
  }

  private repairIfNeeded(): (() => void) | undefined {
    const path = this.unrepaired.value;
    if (path === null) return;
    let outline = this.outline.peek();
    const repair = (): Pass =>
      new Pass(this.input, async (reader) => {
        outline = await repairOutline(outline, path, reader);
      });
    const pass = untracked(repair);
    // If it fails, the outline stays as it is, and the table's own reading reports the fault.
    void pass.ended.then(() => {
      if (pass.state.value === 'cancelled') return;
      batch(() => {
        this.outline.value = outline;
        this.repairedPaths.value = [...this.repairedPaths.value, path];
      });
    });
    return (): void => pass.cancel();
  }

  private countEventsIfCheap(): void {
    const { elementCount } = this.structure.value;
    const cheap = sizeOf(this.input) <= MOST_BYTES_TO_COUNT && elementCount <= MOST_ELEMENTS_TO_COUNT;
    if (cheap && this.state.value === 'done') this.events.countAll();
  }
}
