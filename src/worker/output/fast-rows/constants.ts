/**
 * The values that are the same for all the records under one parent: context, and the file's name. The general path finds
 * them for one row, and they are then put into the blank blocks from which the kernel's rows begin.
 */
import type { Captures, Match } from '../../../common/paths/captures.ts';
import { type CompiledField, isCounted } from '../../../common/paths/plan.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { LITERAL } from '../../memory/layout.ts';
import { LONG_VALUE_BYTES, SCOPE_BLANK } from '../../memory/row-layout.ts';
import { escapingOf } from '../../memory/spans.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { MoveTable } from './move-table.ts';
import { type RowMemory, slotOf } from './row-memory.ts';

/** `owner` is the field whose item has it. */
type Constant = { field: CompiledField; owner: CompiledField };

export class Constants {
  private readonly finder: RecordFinder;
  private readonly context: OutputContext;
  private readonly all: Constant[];
  private readonly hasContext: boolean;
  /** What the general path has read, and the parent and the count of context hits for which that holds. */
  private matches: (Match | null)[] = [];
  private parent = -1;
  private hits = 0;
  private hitsBefore = 0;
  /** What the kernel has been given, and whether it could all be given. */
  private stored: { entry: string | null; fits: boolean } | null = null;
  private texts = 0;

  constructor(finder: RecordFinder, context: OutputContext) {
    const constantsOf = (owner: CompiledField): Constant[] =>
      (owner.item?.fields ?? []).flatMap((field) =>
        field.ancestors.length > 0 || field.kind === 'entry' ? { field, owner } : constantsOf(field),
      );
    this.finder = finder;
    this.context = context;
    this.all = constantsOf(finder.plan.record);
    this.hasContext = this.all.some(({ field }) => field.ancestors.length > 0);
  }

  /** Before the general path begins an element. */
  beforeElement(): void {
    const { record, contextHits } = this.finder.walker;
    if (record === null) this.hitsBefore = contextHits;
  }

  /** The general path has read a row, whose context holds for its siblings until something else is found. */
  afterRow({ item }: Match): void {
    if (!this.hasContext) return;
    const { evaluator, parentOrder } = this.finder.walker;
    this.matches = this.all.map(({ field }) =>
      field.kind === 'entry' ? null : evaluator.first(field, item as Captures),
    );
    this.parent = parentOrder;
    this.hits = this.hitsBefore;
    this.stored = null;
    // A value from the record itself is no constant.
    if (this.matches.some((match) => match !== null && match.order >= evaluator.recordOrder)) this.parent = -1;
  }

  /** Whether the blank blocks are right for the open element's children, which this sees to if it can. */
  store(moves: MoveTable, memory: RowMemory): boolean {
    const { finder, context } = this;
    const { frame, contextHits } = finder.walker;
    const { entry } = context.document.input;
    if (this.all.length === 0) return true;
    if (this.hasContext && (this.parent !== frame?.order || this.hits !== contextHits)) return false;
    if (this.stored !== null && this.stored.entry === entry) return this.stored.fits;
    // The batch may hold spans of the texts that are about to be replaced.
    context.batch.flush();
    this.texts ||= memory.allocate(this.all.length * LONG_VALUE_BYTES);
    const fits = this.all.every(({ field, owner }, index) => {
      const match = this.matches[index];
      const text =
        field.kind === 'entry' ? entry : match && (isCounted(field.kind) ? String(match.value) : finder.textOf(match));
      const utf8 = encodeUtf8(text?.slice(0, LONG_VALUE_BYTES) ?? '');
      const start = this.texts + index * LONG_VALUE_BYTES;
      const slot = moves.scopeOf(owner) + SCOPE_BLANK + slotOf(field);
      if (utf8.length >= LONG_VALUE_BYTES || escapingOf(utf8) !== LITERAL) return false;
      context.heap.bytes.set(utf8, start);
      context.heap.words.set([text === null ? 0 : start, start + utf8.length, LITERAL], slot >> 2);
      return true;
    });
    this.stored = { entry, fits };
    return fits;
  }
}
