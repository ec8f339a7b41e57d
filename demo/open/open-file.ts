/**
 * A file while it is open on the page. It is read to its end once, for the outline. The preview and the first events
 * stop as soon as they have enough, and only an export reads a large file through again.
 */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import type { Outline, XmlWarning, ZipEntry } from 'xmlfold';
import { MEGABYTE } from '../common/format.ts';
import type { ExportJob } from '../export/export-job.ts';
import { EventSurvey } from '../reading/event-survey.ts';
import { type Input, Pass } from '../reading/pass.ts';
import { ColumnChoices } from '../records/column-choices.ts';
import { Table } from '../records/table.ts';
import { likeliestRecord } from '../structure/likeliest-record.ts';
import { type Structure, type StructureNode, toStructure } from '../structure/structure.ts';

/** Up to here a second pass takes a moment, so events are counted unasked. Elements stand in for the unpacked size. */
const MOST_BYTES_TO_COUNT: number = 250 * MEGABYTE;
const MOST_ELEMENTS_TO_COUNT: number = 5_000_000;

export class OpenFile {
  readonly input: Input;
  readonly entries: readonly ZipEntry[];
  readonly pass: Pass;
  readonly events: EventSurvey;
  readonly structure: Signal<Structure> = signal(toStructure({ elements: [], truncated: false }));
  readonly warnings: Signal<readonly XmlWarning[]> = signal<readonly XmlWarning[]>([]);
  readonly table: Signal<Table | null> = signal<Table | null>(null);
  readonly exportJob: Signal<ExportJob | null> = signal<ExportJob | null>(null);
  /** Until a person picks an element, the table follows the best guess. */
  private readonly picked: Signal<string | null>;
  private readonly choicesByPath: Map<string, ColumnChoices>;
  private readonly stopWatching: () => void;

  /** @param earlier The same file as it was open with other options. What was chosen there is kept. */
  constructor(input: Input, entries: readonly ZipEntry[], earlier: OpenFile | null = null) {
    this.input = input;
    this.entries = entries;
    this.picked = signal(earlier?.picked.value ?? null);
    this.choicesByPath = earlier?.choicesByPath ?? new Map();
    this.pass = this.readOutline();
    this.events = new EventSurvey(input);
    this.stopWatching = this.watchRecordPath();
    void this.pass.ended.then(() => this.countEventsIfCheap());
  }

  /** Whether something is reading the file through. */
  get busy(): boolean {
    return [this.pass, this.events.counting.value, this.exportJob.value?.pass].some((pass) => pass?.running);
  }

  pick(path: string): void {
    this.picked.value = path;
  }

  /** Leaves what was read on the page. An export has a Cancel of its own. */
  cancel(): void {
    this.pass.cancel();
    this.events.cancel();
    this.table.value?.preview.value.pass.cancel();
  }

  close(): void {
    this.stopWatching();
    this.cancel();
    this.table.value?.close();
    this.exportJob.value?.pass.cancel();
  }

  private readOutline(): Pass {
    const { file, options } = this.input;
    const onWarning = (warning: XmlWarning): void => {
      this.warnings.value = [...this.warnings.value, warning];
    };
    const onUpdate = (outline: Outline): void => {
      this.structure.value = toStructure(outline);
    };
    return new Pass({ file, options: { ...options, onWarning } }, (reader) =>
      reader.outline({ onUpdate }).then(onUpdate),
    );
  }

  private watchRecordPath(): () => void {
    const recordPath = computed(() => {
      const structure = this.structure.value;
      return (structure.byPath.get(this.picked.value ?? '') ?? likeliestRecord(structure))?.path;
    });
    return effect(() => {
      const path = recordPath.value;
      if (path !== undefined) untracked(() => this.showTable(path));
    });
  }

  private showTable(path: string): void {
    const choices = this.choicesByPath.get(path) ?? new ColumnChoices();
    this.choicesByPath.set(path, choices);
    // An outline never loses a path.
    const record = computed(() => this.structure.value.byPath.get(path)) as ReadonlySignal<StructureNode>;
    const variety = computed(() => this.structure.value.variety);
    const complete = computed(() => this.pass.state.value === 'done');
    this.table.value?.close();
    this.table.value = new Table({ input: this.input, record, variety, complete, choices });
  }

  private countEventsIfCheap(): void {
    const { elementCount } = this.structure.value;
    const cheap = this.input.file.size <= MOST_BYTES_TO_COUNT && elementCount <= MOST_ELEMENTS_TO_COUNT;
    if (cheap && this.pass.state.value === 'done') this.events.countAll();
  }
}
