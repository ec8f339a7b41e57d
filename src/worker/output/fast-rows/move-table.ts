/** Teaches the kernel what each tag does in each state, when it first meets the pair. So it knows nothing of paths. */
import { createState, ELEMENT, EQUAL, type Move, PADDED, type State } from '../../../common/paths/match.ts';
import { type CompiledField, isCounted, type Predicate } from '../../../common/paths/plan.ts';
import { TOKEN_VALUES } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import { nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import { composeMove, nodeOperand, type OwnedState } from './compose-move.ts';
import type { RowHost } from './row-host.ts';
import { type RowMemory, slotOf } from './row-memory.ts';

/** Over a whole parse. A document with more pairs is read by the general path, so the kernel's tables stay bounded. */
const MAX_ENTRIES = 32_768;

export class MoveTable {
  private readonly finder: RecordFinder;
  private readonly context: OutputContext;
  private readonly memory: RowMemory;
  private readonly host: RowHost;
  private readonly buckets: number;
  /** By number, the active paths that make up each of the kernel's states. */
  private readonly states: OwnedState[][] = [[]];
  private readonly numbers: Map<string, number> = new Map([['', 0]]);
  private readonly scopes: Map<CompiledField | Predicate, number> = new Map();
  private readonly counters: Map<CompiledField, number> = new Map();
  private pairs = 0;
  private entries = 0;
  /** What the table holds is true for as long as these are. */
  private validWhile: { node: number; tag: Tag; namespaces: object } | null = null;

  constructor(finder: RecordFinder, context: OutputContext, memory: RowMemory, host: RowHost) {
    this.finder = finder;
    this.host = host;
    this.context = context;
    this.memory = memory;
    this.buckets = memory.allocate(layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    context.heap.words[layout.ROW_MOVES >> 2] = this.buckets;
  }

  /** Empties the table if the scanner has renumbered its tags, or prefixes have changed their meaning. */
  refresh(): void {
    const { validWhile } = this;
    const { tags, state } = this.context;
    if (validWhile && (tags.scanned[validWhile.node] !== validWhile.tag || state.namespaces !== validWhile.namespaces))
      this.clear();
  }

  stateOf(ownedStates: OwnedState[]): number {
    const key = ownedStates
      .map(({ owner, state }) => [
        typeof owner === 'string' ? owner : this.scopeOf(owner),
        state.isEntry,
        state.positions,
      ])
      .join(' ');
    if (!this.numbers.has(key)) this.numbers.set(key, this.states.push(ownedStates) - 1);
    return this.numbers.get(key) as number;
  }

  /** The address of the scope in which a match of a field keeps its values, or a predicate what its tests read and then `.`. */
  scopeOf(owner: CompiledField | Predicate): number {
    let scope = this.scopes.get(owner);
    if (scope === undefined) {
      const slots = owner.kind === 'predicate' ? owner.scope.fields.length + 1 : (owner.item?.fields.length ?? 1);
      const size = (1 + slots) * layout.SLOT_BYTES;
      scope = this.memory.allocate(layout.SCOPE_BLANK + size);
      this.context.heap.words[(scope + layout.SCOPE_SIZE) >> 2] = size;
      this.scopes.set(owner, scope);
    }
    return scope;
  }

  /** Adds the move that the kernel has just missed. False if no more are added. */
  learn(): boolean {
    const { heap, tags, state } = this.context;
    if (this.entries >= MAX_ENTRIES || this.states.length >= MAX_ENTRIES) return false;
    if (this.pairs === layout.MOVE_BUCKETS / 2) {
      this.clear();
      return true;
    }
    const [key, token, bucket] = heap.words.subarray(layout.MISSED_KEY >> 2);
    const node = nodeOf(heap.words[token >> 2]);
    const tag = tags.scanned[node] as Tag;
    this.validWhile ??= { node, tag, namespaces: state.namespaces };
    if (heap.words[bucket >> 2] === 0) this.pairs++;
    heap.words[bucket >> 2] = key;
    this.addDecision((bucket >> 2) + 1, this.states[key >> layout.STATE_SHIFT], tag, (token >> 2) + TOKEN_VALUES);
    return true;
  }

  /** Goes down the questions from the word at `root`, and adds the move at their end, or else a test that is new. */
  private addDecision(root: number, ownedStates: OwnedState[], tag: Tag, values: number): void {
    const { heap } = this.context;
    const { finder, memory } = this;
    // The word that is to point at the next decision. 0 once a test is waiting for the kernel's answer.
    let link = root;
    const attach = (words: number[], weight: number): number => {
      const address = memory.words(...words);
      this.entries += 1 + weight + (words.length >> 5);
      heap.words[link] = address;
      return address;
    };
    const branch = (question: number, answer: boolean): boolean => {
      link = (question + (answer ? layout.IF_YES : layout.IF_NO)) >> 2;
      return answer;
    };
    const composed = composeMove(finder.plan, ownedStates, {
      move: (state: State): Move =>
        finder.automaton.explain(state, tag, values, ({ attribute, value }, answer) => {
          if (value === null || link === 0) return;
          const question = heap.words[link] || attach([attribute, memory.literal(value), 0, 0], value.length >> 6);
          branch(question, answer === EQUAL);
          // The kernel takes neither branch for such a value, and the general path warns of it.
          if (answer === PADDED) link = 0;
        }),
      passes: (predicate: Predicate, node: number, from: number, to: number): boolean => {
        const test = link && heap.words[link];
        if (test) return branch(test, heap.words[(test + layout.TEST_ANSWER) >> 2] !== 0);
        if (link) attach(this.testWords(predicate, node, from, to), predicate.scope.fields.length >> 2);
        link = 0;
        return false;
      },
      scopeOf: (owner: CompiledField | Predicate): number => this.scopeOf(owner),
      counterOf: (field: CompiledField): number => this.counterOf(field),
    });
    if (link === 0) return;
    const rest =
      typeof composed === 'string' ? [layout.STOP] : [this.stateOf(composed.next), ...composed.actions, layout.NO_MORE];
    attach([layout.MOVE, ...rest], 0);
  }

  /** 0 unless the field's value is a number that the kernel works out. */
  private counterOf(field: CompiledField): number {
    const counted = field.kind === 'key' ? layout.KEY : layout.POSITION;
    if (isCounted(field.kind) && !this.counters.has(field))
      this.counters.set(field, this.memory.words(counted, 0, 0, 0, 0, 0));
    return this.counters.get(field) ?? 0;
  }

  private testWords(predicate: Predicate, node: number, from: number, to: number): number[] {
    const { fields, starts } = predicate.scope;
    const scope = this.scopeOf(predicate);
    const state =
      node === ELEMENT && starts.length ? this.stateOf([{ owner: predicate, state: createState(starts, true) }]) : 0;
    const self = predicate.readsSelf
      ? [layout.TAKE_VALUE, scope, slotOf({ slot: fields.length }), nodeOperand(node)]
      : [];
    const actions = [layout.OPEN_BLOCK, scope, 0, scope, ...self, layout.NO_MORE];
    return [layout.TEST, state, 0, 0, this.host.addTest(predicate, from, to), 0, ...actions];
  }

  private clear(): void {
    this.context.heap.bytes.fill(0, this.buckets, this.buckets + layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    this.pairs = 0;
    this.validWhile = null;
  }
}
