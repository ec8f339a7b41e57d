/**
 * Has the kernel fill and write the rows of plain elements. It stops before any element that it cannot finish, which the
 * general path then reads. `fast-rows.test.ts` holds the two to the same results.
 */
import type { Captures, Match } from '../../../common/paths/captures.ts';
import type { State } from '../../../common/paths/match.ts';
import { type CompiledField, isText } from '../../../common/paths/plan.ts';
import { isConverted } from '../../../common/values/convert.ts';
import * as row from '../../../common/wire/row-words.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { LITERAL, SPAN_WORDS } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import { escapingOf } from '../../memory/spans.ts';
import type { Kernel } from '../../scan/scanner.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { Literal, Part, Template } from '../tables/template.ts';
import { trimsOf } from '../tables/trims.ts';
import type { Sink } from '../tables/write-row.ts';
import { MoveTable } from './move-table.ts';
import { RowHost } from './row-host.ts';
import { RowMemory } from './row-memory.ts';

/** A small document is done before the kernel's tables would pay for themselves. */
const CANDIDATES_FIRST = 8;
/** What one call may write. For objects, a string for each word must also fit. */
const TABLE_BYTES: number = 384 * 1024;
const WORD_BYTES: number = 64 * 1024;
/** After this many calls in a row that took next to nothing, elements are left to the general path for longer and longer. */
const PATIENCE = 8;
const LONGEST_REST = 256;
/** Passing over fewer words of tokens than this saves less than a call costs. */
const WORTHWHILE_WORDS = 128;

type Tables = { moves: MoveTable; template: number; spans: number; texts: number; margin: number };

export class FastRows {
  /** The records that the last `write` took. */
  count = 0;
  private readonly finder: RecordFinder;
  private readonly host: RowHost;
  private readonly template: Template;
  private readonly isTable: boolean;
  private readonly context: OutputContext;
  private readonly trims: number;
  /** The fields that are the same for all the records under one parent. */
  private readonly constants: CompiledField[];
  private tables: Tables | null = null;
  /** The automaton's states at the last call, and the kernel's state for them. */
  private entry: { states: State[]; state: number } = { states: [], state: 0 };
  private hitsBefore = 0;
  /** The constants of the last general row, with the parent and the count of context hits for which they hold. */
  private known: { matches: (Match | null)[] | null; parent: number; hits: number; fits: boolean } | null = null;
  private failures = 0;
  private rest = 0;

  constructor(finder: RecordFinder, template: Template, sink: Sink, isTable: boolean, context: OutputContext) {
    this.finder = finder;
    this.host = new RowHost(finder, context.heap, sink);
    this.template = template;
    this.isTable = isTable;
    this.context = context;
    this.trims = trimsOf(context.settings.whitespace);
    this.constants = template.parts.map(({ field }) => field).filter(({ ancestors }) => ancestors.length > 0);
  }

  /** Before the general path begins an element. */
  beforeElement(): void {
    const { record, contextHits } = this.finder.walker;
    if (record === null) this.hitsBefore = contextHits;
  }

  /** The general path has written a row, whose context holds for its siblings until something else is found. */
  afterRow({ item }: Match): void {
    if (this.constants.length === 0) return;
    const { evaluator, parentOrder } = this.finder.walker;
    const matches = this.constants.map((field) => evaluator.first(field, item as Captures));
    // A value from the record itself is no constant.
    const fits = matches.every((match) => match === null || match.order < evaluator.recordOrder);
    this.known = { matches, parent: parentOrder, hits: this.hitsBefore, fits };
  }

  /** Takes elements from the token `from` on, writing none of the parse's first `skip` rows, and returns the token after them. */
  write(from: number, to: number, skip: number): number {
    const { finder } = this;
    const { batch, heap, state, counters } = this.context;
    this.count = 0;
    if (finder.walker.record !== null || finder.counters.candidates < CANDIDATES_FIRST || this.rest-- > 0) return from;
    this.tables ??= this.createTables();
    const { moves, template, spans, margin } = this.tables;
    const entry = this.entryState(moves);
    if (entry === 0) return from;
    const room = this.isTable ? TABLE_BYTES : WORD_BYTES;
    const kernel = this.context.kernel as Kernel;
    let token = from;
    kernel.host = this.host;
    moves.refresh();
    do {
      const parts = this.hasConstants() ? template : 0;
      const free = batch.reserveBytes(room + margin);
      const out = this.isTable ? free : (free + 3) & ~3;
      const trims = state.preservesSpace ? 0 : this.trims;
      const toSkip = Math.min(Math.max(skip - counters.rows - this.count, 0), to);
      heap.words.set([parts, trims, out, out + room, spans, toSkip, 0, 0], layout.ROW_TEMPLATE >> 2);
      token = kernel.writeRows(token, to, entry);
      const { words } = heap;
      const [end, spansEnd] = [words[layout.ROW_OUT >> 2], words[layout.ROW_SPANS >> 2]];
      this.count += words[layout.ROW_COUNT >> 2];
      finder.counters.candidates += words[layout.ROW_DROPPED >> 2];
      finder.counters.innerMatches += words[layout.ROW_INNER_MATCHES >> 2];
      if (this.isTable) {
        batch.commitBytes(end);
      } else {
        batch.wordsAt(out >> 2, end >> 2);
        batch.spansAt(spans >> 2, spansEnd >> 2);
        // Mixed content was joined where the next row will be filled.
        if (heap.words[layout.ROW_JOINED >> 2]) batch.flush();
      }
    } while (heap.words[layout.MISSED_KEY >> 2] !== 0 && moves.learn());
    finder.counters.candidates += this.count;
    finder.counters.passed += this.count;
    counters.rows += this.count;
    this.failures = this.count > 0 || token - from > WORTHWHILE_WORDS ? 0 : this.failures + 1;
    this.rest = Math.min(this.failures - PATIENCE, LONGEST_REST);
    return token;
  }

  /** The kernel's state for the children of the innermost open element, or 0 if they are not the kernel's to read. */
  private entryState(moves: MoveTable): number {
    const { walker, keeper } = this.finder;
    const { frame } = walker;
    if (frame === null || frame.siblings !== null || keeper.waitingDepth > 0) return 0;
    const ownedStates = walker.activePaths.slice(frame.firstActivePath, walker.activePathCount);
    const { states } = this.entry;
    if (ownedStates.length !== states.length || ownedStates.some(({ state }, index) => state !== states[index])) {
      const owned = ownedStates.map(
        ({ state, captures }) => ({ state, owner: captures === walker.candidates ? 'near' : 'context' }) as const,
      );
      this.entry = { states: owned.map(({ state }) => state), state: moves.stateOf(owned) };
    }
    return this.entry.state;
  }

  /** Whether the record's scope begins with the right context, which this sees to if it can. */
  private hasConstants(): boolean {
    const { known, finder } = this;
    const { moves, texts } = this.tables as Tables;
    if (this.constants.length === 0) return true;
    if (known?.parent !== finder.walker.frame?.order || known?.hits !== finder.walker.contextHits) return false;
    const blank = moves.scopeOf(finder.plan.record) + layout.SCOPE_BLANK;
    // The batch may hold spans of the texts that are about to be replaced.
    if (known.matches) this.context.batch.flush();
    known.matches?.forEach((match, index) => {
      const { kind, slot } = this.constants[index];
      const text = encodeUtf8(match === null ? '' : kind === 'position' ? String(match.value) : finder.textOf(match));
      const start = texts + index * layout.LONG_VALUE_BYTES;
      known.fits &&= text.length < layout.LONG_VALUE_BYTES && escapingOf(text) === LITERAL;
      if (!known.fits) return;
      const { bytes, words } = this.context.heap;
      bytes.set(text, start);
      words.set(
        [match === null ? 0 : start, start + text.length, LITERAL],
        (blank + (1 + slot) * layout.SLOT_BYTES) >> 2,
      );
    });
    known.matches = null;
    return known.fits;
  }

  private createTables(): Tables {
    const { heap } = this.context;
    const memory = new RowMemory(heap);
    // The kernel checks for room once for each part, and then writes literals and a number freely.
    let margin = 64;
    const literal = (bytes: Literal): number => {
      margin += bytes.byteLength;
      return memory.literal(bytes);
    };
    const none = new Uint8Array(0);
    const partWords = (part: Part, slot: number): number[] => {
      const { field, before, absent, style, site, items, open, between, close } = part;
      const kind = items ? layout.ITEMS_PART : kindOfPart(field);
      const bare = { ...field, isRequired: false };
      const itemParts = field.isList && !field.item ? [{ ...part, field: bare, before: none, items: null }] : null;
      return [
        kind,
        literal(before),
        (1 + slot) * layout.SLOT_BYTES,
        field.isRequired && !field.isList && field.kind !== 'exists' ? 0 : literal(absent),
        ...(items
          ? [store(itemParts ?? items.parts, items.after), ...[open, between, close].map(literal)]
          : [
              style,
              row.wordOf(kind === layout.TEXT_PART ? row.STRING : row.NUMBER, site),
              this.host.parts.push(part) - 1,
              0,
            ]),
      ];
    };
    const store = (parts: Part[], after: Literal): number =>
      memory.words(...parts.flatMap(partWords), layout.LAST_PART, literal(after));
    const template = store(this.template.parts, this.template.after);
    const blocks = heap.allocate(layout.BLOCK_BYTES);
    heap.words[layout.ROW_BLOCKS >> 2] = blocks;
    const spans = this.isTable ? 0 : heap.allocate((WORD_BYTES + margin) * SPAN_WORDS);
    const texts = memory.allocate(this.constants.length * layout.LONG_VALUE_BYTES);
    return { moves: new MoveTable(this.finder, this.context, memory, this.host), template, spans, texts, margin };
  }
}

function kindOfPart({ kind, options }: CompiledField): number {
  if (isText(kind)) return layout.TEXT_PART;
  return (isConverted(kind) && kind !== 'number') || options.decimal === ','
    ? layout.CONVERTED_PART
    : layout.NUMBER_PART;
}
