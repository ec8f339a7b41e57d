/**
 * Has the kernel fill and write the rows of plain elements. It stops before any element that it cannot finish, which the
 * general path then reads. `fast-rows.test.ts` holds the two to the same results.
 */
import type { State } from '../../../common/paths/match.ts';
import type { CompiledField, Scope } from '../../../common/paths/plan.ts';
import { isConverted } from '../../../common/values/convert.ts';
import { BLANK, SPAN_WORDS, TEXT_WORDS, TOKEN_LINK } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import type { Kernel } from '../../scan/scanner.ts';
import { kindOf, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { bitsOf } from '../batch-writer.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import { type Template, templateOfFields } from '../tables/template.ts';
import { trimsOf } from '../tables/trims.ts';
import type { Sink } from '../tables/write-row.ts';
import { Constants } from './constants.ts';
import { MoveTable } from './move-table.ts';
import { RowHost } from './row-host.ts';
import { RowMemory } from './row-memory.ts';
import { storeRules } from './store-rules.ts';
import { storeTemplate } from './store-template.ts';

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

/** `skip` is for the whole parse. `mayDrop` if only a row's values tell whether it is kept. */
type RowSettings = { isTable: boolean; skip: number; mayDrop: boolean };
type Tables = { memory: RowMemory; moves: MoveTable; template: number; spans: number; margin: number };

export class FastRows {
  readonly constants: Constants;
  /** The records that the last `write` took, whether it kept them or not. */
  count = 0;
  private readonly finder: RecordFinder;
  private readonly host: RowHost;
  private readonly template: Template;
  private readonly job: RowSettings;
  private readonly context: OutputContext;
  private readonly trims: number;
  private tables: Tables | null = null;
  /** The automaton's states at the last call, and the kernel's state for them. */
  private entry: { states: State[]; state: number } = { states: [], state: 0 };
  private failures = 0;
  private rest = 0;

  constructor(finder: RecordFinder, template: Template, sink: Sink, job: RowSettings, context: OutputContext) {
    this.finder = finder;
    this.host = new RowHost(finder, context, sink);
    this.constants = new Constants(finder, context);
    this.template = template;
    this.job = job;
    this.context = context;
    this.trims = trimsOf(context.settings.whitespace);
  }

  /** Takes elements from the token `from` on, and returns the token after them. */
  write(from: number, to: number): number {
    const { finder, context } = this;
    this.count = 0;
    if (finder.walker.record !== null || finder.counters.candidates < CANDIDATES_FIRST || this.rest-- > 0) return from;
    this.tables ??= this.createTables();
    const { moves } = this.tables;
    const state = this.entryState(moves);
    if (state === 0) return from;
    (context.kernel as Kernel).host = this.host;
    moves.refresh();
    let token = from;
    do token = this.callKernel(this.tables, token, to, state);
    while (context.heap.words[layout.MISSED_KEY >> 2] !== 0 && moves.learn());
    this.failures = this.count > 0 || token - from > WORTHWHILE_WORDS ? 0 : this.failures + 1;
    this.rest = Math.min(this.failures - PATIENCE, LONGEST_REST);
    return token;
  }

  private callKernel(
    { memory, moves, template, spans, margin }: Tables,
    from: number,
    to: number,
    entry: number,
  ): number {
    const { batch, heap, state, counters, kernel, window } = this.context;
    const { isTable, skip } = this.job;
    const own = this.finder.counters;
    const parts = this.constants.store(moves, memory) ? template : 0;
    const room = isTable ? TABLE_BYTES : WORD_BYTES;
    const free = batch.reserveBytes(room + margin);
    const out = isTable ? free : (free + 3) & ~3;
    const trims = state.preservesSpace ? 0 : this.trims;
    const toSkip = Math.min(Math.max(skip - counters.rows, 0), to);
    heap.words.set([parts, trims, out, out + room, spans, toSkip, 0, 0], layout.ROW_TEMPLATE >> 2);
    heap.words.set(bitsOf(window.offsetOf(0) + own.sharedOffsets), layout.ROW_KEY_BASE >> 2);
    const token = (kernel as Kernel).writeRows(from, to, entry);

    const { words } = heap;
    const [end, spansEnd, passed] = [
      words[layout.ROW_OUT >> 2],
      words[layout.ROW_SPANS >> 2],
      words[layout.ROW_COUNT >> 2],
    ];
    this.count += passed;
    own.passed += passed;
    own.candidates += passed + words[layout.ROW_DROPPED >> 2];
    own.innerMatches += words[layout.ROW_INNER_MATCHES >> 2];
    counters.rows += passed - words[layout.ROW_FILTERED >> 2];
    if (isTable) {
      batch.commitBytes(end);
    } else {
      batch.wordsAt(out >> 2, end >> 2);
      batch.spansAt(spans >> 2, spansEnd >> 2);
      // Mixed content was joined where the next row will be filled.
      if (heap.words[layout.ROW_JOINED >> 2]) batch.flush();
    }
    if (own.positions !== null) this.countChildren(from, token);
    return token;
  }

  /** Counts the elements that the kernel has taken, for the positions of their later siblings. */
  private countChildren(from: number, to: number): void {
    const { heap, tags } = this.context;
    const { words } = heap;
    let name = '';
    let count = 0;
    for (let token = from; token < to; ) {
      if (kindOf(words[token]) <= BLANK) {
        token += TEXT_WORDS;
        continue;
      }
      const tag = tags.scanned[nodeOf(words[token])] as Tag;
      if (tag.name !== name && count > 0) this.finder.countChildren(name, count);
      count = tag.name === name ? count + 1 : 1;
      name = tag.name;
      token = words[token + TOKEN_LINK];
    }
    if (count > 0) this.finder.countChildren(name, count);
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

  private createTables(): Tables {
    const { finder, host, job } = this;
    const { heap } = this.context;
    const memory = new RowMemory(heap);
    const written = new Set(this.template.parts.map(({ field }) => field));
    const unwritten = (finder.plan.record.item as Scope).fields.filter(
      (field) => !written.has(field) && mayBeInvalid(field),
    );
    const [template, literalBytes] = storeTemplate(this.template, memory, host);
    const [checks, checkBytes] =
      unwritten.length > 0 ? storeTemplate(templateOfFields(unwritten), memory, host) : [0, 0];
    // A skipped record may hold others, which count too.
    const readsSkipped = job.mayDrop || finder.plan.innerMatches === 'records';
    const settings = [checks, ...storeRules(finder.plan, memory, host), Number(readsSkipped)];
    const blocks = heap.allocate(layout.BLOCK_BYTES);
    heap.words.set(settings, layout.ROW_CHECKS >> 2);
    heap.words[layout.ROW_BLOCKS >> 2] = blocks;
    // The kernel checks for room once for each part, and then writes literals and a number or a date freely.
    const margin = 128 + literalBytes + checkBytes;
    const spans = job.isTable ? 0 : heap.allocate((WORD_BYTES + margin) * SPAN_WORDS);
    return { memory, moves: new MoveTable(finder, this.context, memory, host), template, spans, margin };
  }
}

function mayBeInvalid({ isRequired, kind, item }: CompiledField): boolean {
  return isRequired || isConverted(kind) || (item?.fields.some(mayBeInvalid) ?? false);
}
