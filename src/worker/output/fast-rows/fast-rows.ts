/**
 * Has the kernel fill and write the rows of plain elements. It stops before any element that it cannot finish, which the
 * general path then reads. `fast-rows.test.ts` holds the two to the same results.
 */
import { BLANK, SPAN_WORDS, TEXT_WORDS, TOKEN_LINK, TOKEN_START } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import type { Kernel } from '../../scan/scanner.ts';
import { kindOf, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import { trimsOf } from '../tables/trims.ts';
import { type KindSetup, KindTable, type OwnedState } from './kind-table.ts';
import { MoveTable } from './move-table.ts';
import { RowMemory } from './row-memory.ts';

/** A document of fewer bytes is done before the kernel's tables would pay for themselves. */
const BYTES_FIRST = 16_384;
/** What one call may write. For objects, a string for each word must also fit. */
const TABLE_BYTES: number = 384 * 1024;
const WORD_BYTES: number = 64 * 1024;
/** After this many calls in a row that took next to nothing, elements are left to the general path for longer and longer. */
const PATIENCE = 8;
const LONGEST_REST = 256;
/** Passing over fewer words of tokens than this saves less than a call costs. */
const WORTHWHILE_WORDS = 128;

type Tables = { memory: RowMemory; moves: MoveTable; kinds: KindTable[]; spans: number; margin: number };

export class FastRows {
  /** The records that the last `write` took, whether it kept them or not. */
  count = 0;
  private readonly setups: KindSetup[];
  private readonly isTable: boolean;
  private readonly skip: number;
  private readonly context: OutputContext;
  private readonly trims: number;
  private tables: Tables | null = null;
  /** The paths at the last call, and the kernel's state for them. */
  private entry: { ownedStates: OwnedState[]; state: number } = { ownedStates: [], state: 0 };
  private failures = 0;
  private rest = 0;

  /** `skip` is for the whole parse. */
  constructor(setups: KindSetup[], isTable: boolean, skip: number, context: OutputContext) {
    this.setups = setups;
    this.isTable = isTable;
    this.skip = skip;
    this.context = context;
    this.trims = trimsOf(context.settings.whitespace);
  }

  /** Takes elements from the token `from` on, and returns the token after them. */
  write(from: number, to: number): number {
    this.count = 0;
    for (const { finder } of this.setups) if (!finder.isAtRest) return from;
    const { window, heap } = this.context;
    if (window.offsetOf(heap.words[from + TOKEN_START]) < BYTES_FIRST || this.rest-- > 0) return from;
    this.tables ??= this.createTables();
    const state = this.entryState(this.tables);
    if (state === 0) return from;
    this.tables.moves.refresh();
    const token = this.callKernel(this.tables, from, to, state);
    this.failures = this.count > 0 || token - from > WORTHWHILE_WORDS ? 0 : this.failures + 1;
    this.rest = Math.min(this.failures - PATIENCE, LONGEST_REST);
    return token;
  }

  private callKernel({ memory, kinds, spans, margin }: Tables, from: number, to: number, entry: number): number {
    const { batch, heap, state, counters } = this.context;
    const { isTable } = this;
    const kernel = this.context.kernel as Kernel;
    const room = isTable ? TABLE_BYTES : WORD_BYTES;
    const free = batch.reserveBytes(room + margin);
    const out = isTable ? free : (free + 3) & ~3;
    const trims = state.preservesSpace ? 0 : this.trims;
    const toSkip = Math.min(Math.max(this.skip - counters.rows, 0), 2 ** 30);
    heap.words.set([out, spans, out + room, trims, toSkip, 0], layout.ROW_OUT >> 2);
    kernel.callbacks = memory.callbacks;
    const token = kernel.writeRows(from, to, entry);

    const { words } = heap;
    for (const { address, finder } of kinds) {
      const committed = (address + layout.KIND_COMMITTED) >> 2;
      const passed = words[committed + (layout.KIND_PASSED >> 2)];
      this.count += passed;
      finder.counters.candidates += words[committed];
      finder.counters.passed += passed;
      finder.counters.innerMatches += words[committed + (layout.KIND_INNER_MATCHES >> 2)];
      counters.rows += words[committed + (layout.KIND_ROWS >> 2)];
      words.fill(0, address >> 2, (address + layout.KIND_TEMPLATE) >> 2);
      if (finder.counters.positions !== null) this.countChildren(finder, from, token);
    }
    const end = words[layout.ROW_OUT >> 2];
    if (isTable) {
      batch.commitBytes(end);
    } else {
      batch.wordsAt(out >> 2, end >> 2);
      batch.spansAt(spans >> 2, words[layout.ROW_SPANS >> 2] >> 2);
      // Mixed content was joined where the next row will be filled.
      if (heap.words[layout.ROW_JOINED >> 2]) batch.flush();
    }
    return token;
  }

  /** Counts the elements that the kernel has taken, for the positions of their later siblings. */
  private countChildren(finder: RecordFinder, from: number, to: number): void {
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
      if (tag.name !== name && count > 0) finder.countChildren(name, count);
      count = tag.name === name ? count + 1 : 1;
      name = tag.name;
      token = words[token + TOKEN_LINK];
    }
    if (count > 0) finder.countChildren(name, count);
  }

  /** The kernel's state for the children of the innermost open element, or 0 if they are not the kernel's to read. */
  private entryState({ kinds, moves }: Tables): number {
    const ownedStates: OwnedState[] = [];
    for (const table of kinds) {
      const { walker, counters } = table.finder;
      const { innerMatches } = table.plan;
      // The general path looks at each tag until the first candidate, and at that one's children, for `no-match`.
      const isFirst = counters.candidates === 0;
      if (isFirst || (counters.candidates === 1 && walker.depth === walker.recordDepth)) {
        ownedStates.push({ owner: table.ownerOf('watch', Number(isFirst)), state: null });
      }
      const mayBegin = !isFirst && (walker.record === null || innerMatches === 'records');
      for (let index = walker.frame?.firstActivePath ?? Infinity; index < walker.activePathCount; index++) {
        const { state, captures } = walker.activePaths[index];
        const isPath = captures === walker.candidates;
        if (isPath && walker.record !== null && innerMatches === 'ignored') continue;
        ownedStates.push({ owner: table.ownerOf(isPath && mayBegin ? 'path' : 'outside', 0), state });
      }
    }
    const last = this.entry.ownedStates;
    const isSame = ({ owner, state }: OwnedState, index: number): boolean =>
      owner === last[index].owner && state === last[index].state;
    if (ownedStates.length !== last.length || !ownedStates.every(isSame)) {
      this.entry = { ownedStates, state: moves.isExhausted ? 0 : moves.stateOf(ownedStates) };
    }
    return this.entry.state;
  }

  private createTables(): Tables {
    const { context, setups } = this;
    const { heap } = context;
    const memory = new RowMemory(heap);
    const moves = new MoveTable(context, memory);
    const size = setups.length * layout.KIND_BYTES;
    const first = memory.allocate(size);
    const kinds = setups.map(
      (setup, index) => new KindTable(setup, first + index * layout.KIND_BYTES, memory, context),
    );
    const blocks = heap.allocate(layout.BLOCK_BYTES);
    const expansion = Math.min(context.settings.limits.expansion, 2 ** 30);
    heap.words.set([moves.buckets, blocks, first, first + size, expansion], layout.ROW_MOVES >> 2);
    // The kernel checks for room once for each part, and then writes literals and a number or a date freely.
    const margin = 128 + Math.max(...kinds.map(({ literalBytes }) => literalBytes));
    const spans = this.isTable ? 0 : heap.allocate((WORD_BYTES + margin) * SPAN_WORDS);
    return { memory, moves, kinds, spans, margin };
  }
}
