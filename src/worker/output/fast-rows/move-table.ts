/** Teaches the kernel what each tag does in each state, when it first meets the pair. So it knows nothing of paths. */
import { resolvePrefix } from '../../../common/model/namespaces.ts';
import { Group } from '../../../common/paths/captures.ts';
import { ELEMENT, EQUAL, type Move, PADDED, type State } from '../../../common/paths/match.ts';
import type { Predicate } from '../../../common/paths/plan.ts';
import { TOKEN_VALUES } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import { nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import { composeMove } from './compose-move.ts';
import type { KindTable, OwnedState } from './kind-table.ts';
import type { RowMemory } from './row-memory.ts';
import { storeTerms } from './store-terms.ts';

/** Over a whole parse. A document with more pairs is read by the general path, so the kernel's tables stay bounded. */
const MAX_ENTRIES = 65_536;
const MAX_PAIRS: number = layout.MOVE_BUCKETS / 2;

export class MoveTable {
  readonly buckets: number;
  private readonly context: OutputContext;
  private readonly memory: RowMemory;
  /** By number, what each of the kernel's states stands for. */
  private readonly states: OwnedState[][] = [[]];
  private readonly numbers: Map<string, number> = new Map([['', 0]]);
  /** For owners and the automata's states. */
  private readonly ids: Map<object | null, number> = new Map();
  private pairs = 0;
  private entries = 0;
  /** What the table holds is true for as long as this node has this tag, and the prefixes that paths asked for these URIs. */
  private validWhile: { node: number; tag: Tag } | null = null;
  private readonly uris: Map<string, string> = new Map();

  /** It must be the first to add a callback. */
  constructor(context: OutputContext, memory: RowMemory) {
    this.context = context;
    this.memory = memory;
    this.buckets = memory.allocate(layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    memory.callback((bucket, key, token) => {
      this.learn(bucket, key, token);
      return 0;
    });
  }

  /** Empties the table if it is full, the scanner has renumbered its tags, or prefixes have changed their meaning. */
  refresh(): void {
    const { validWhile } = this;
    const { tags, state, heap } = this.context;
    if (!validWhile) return;
    let isValid = tags.scanned[validWhile.node] === validWhile.tag;
    for (const [prefix, uri] of this.uris) isValid &&= resolvePrefix(state.namespaces, prefix) === uri;
    if (isValid && this.pairs < MAX_PAIRS) return;
    heap.bytes.fill(0, this.buckets, this.buckets + layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    this.pairs = 0;
    this.validWhile = null;
    this.uris.clear();
  }

  /** 0 for no paths. */
  stateOf(ownedStates: OwnedState[]): number {
    const { ids, numbers, states } = this;
    const idOf = (part: object | null): number => ids.get(part) ?? ids.set(part, ids.size).size - 1;
    const distinct = new Map(
      ownedStates.map((owned) => [
        [
          idOf(owned.owner),
          idOf(owned.state),
          owned.isFromSibling,
          owned.testedNode,
          ...Object.entries(owned.counts ?? {}),
        ].join(),
        owned,
      ]),
    );
    const key = [...distinct.keys()].join(';');
    if (!numbers.has(key)) {
      numbers.set(key, states.push([...distinct.values()]) - 1);
      this.entries += 1 + (distinct.size >> 3);
    }
    return numbers.get(key) as number;
  }

  /** Whether it has stopped learning. */
  get isExhausted(): boolean {
    return this.entries >= MAX_ENTRIES;
  }

  /** Adds the decision that the kernel has just missed, unless the element is for the general path this time. */
  private learn(bucket: number, key: number, token: number): void {
    const { heap, tags } = this.context;
    const node = nodeOf(heap.words[token >> 2]);
    const tag = tags.scanned[node] as Tag;
    const ownedStates = this.states[key >> layout.STATE_SHIFT];
    if (this.isExhausted || this.pairs === MAX_PAIRS) return;
    if (ownedStates.some(({ owner }) => owner.role === 'watch' && !owner.table.finder.nearMisses.hasSeen(tag))) return;
    this.validWhile ??= { node, tag };
    if (heap.words[bucket >> 2] === 0) this.pairs++;
    heap.words[bucket >> 2] = key;
    this.addDecision((bucket >> 2) + 1, ownedStates, tag, (token >> 2) + TOKEN_VALUES);
  }

  /** Goes down the questions from the word at `root`, and adds the move at their end, or else a test that is new. */
  private addDecision(root: number, ownedStates: OwnedState[], tag: Tag, values: number): void {
    const { heap, state: view, settings } = this.context;
    const { memory } = this;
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
    const composed = composeMove(
      ownedStates,
      {
        tag,
        expansion: settings.limits.expansion,
        move: ({ finder }: KindTable, state: State): Move =>
          finder.automaton.explain(state, tag, values, ({ attribute, value, prefix }, answer) => {
            if (value === null) this.uris.set(prefix, resolvePrefix(view.namespaces, prefix));
            if (value === null || link === 0) return;
            const question = heap.words[link] || attach([attribute, memory.literal(value), 0, 0], value.length >> 6);
            branch(question, answer === EQUAL);
            // The kernel takes neither branch for such a value, and the general path warns of it.
            if (answer === PADDED) link = 0;
          }),
        passes: (table: KindTable, predicate: Predicate, node: number, from: number, to: number): boolean => {
          const test = link && heap.words[link];
          if (test) return branch(test, heap.words[(test + layout.TEST_ANSWER) >> 2] !== 0);
          if (link) attach(this.testWords(table, predicate, node, from, to), predicate.scope.fields.length >> 2);
          link = 0;
          return false;
        },
      },
      memory,
    );
    if (link === 0) return;
    if (composed === null) {
      attach([layout.STOP], 0);
      return;
    }
    const { actions, endings, below, after } = composed;
    attach(
      [
        layout.MOVE,
        this.stateOf(below),
        this.stateOf(after),
        endings.length && memory.words(...endings, 0),
        ...actions,
        0,
      ],
      0,
    );
  }

  private testWords(table: KindTable, predicate: Predicate, node: number, from: number, to: number): number[] {
    const { memory } = this;
    const { scope } = predicate;
    const paths = node === ELEMENT ? table.finder.walker.stateOf(scope, scope.starts, true) : null;
    const state = this.stateOf([{ owner: table.ownerOf(predicate, 0), state: paths, testedNode: node }]);
    const group = new Group(predicate);
    const callback = memory.callback((block) => table.host.passesTest(group, from, to, block));
    return [layout.TEST, state, 0, 0, callback, 0, storeTerms(predicate, from, to, memory)];
  }
}
