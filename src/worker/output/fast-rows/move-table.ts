/**
 * Teaches the kernel what each tag does in each state, when it first meets the pair. The answers are the automaton's, so
 * the kernel knows nothing of paths. Where one needs a gate, or a value that the kernel cannot make, it is told to stop.
 */
import { createState, DEAD_END, ELEMENT, OWN_TEXT, type State } from '../../../common/paths/match.ts';
import type { Field, Gate } from '../../../common/paths/plan.ts';
import { TOKEN_VALUES } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import { nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { Question } from '../rows/automaton.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import type { RowMemory } from './row-memory.ts';

/**
 * Whose paths a state of the automaton holds: those of a field's item, or of context. The record path's are `'near'`
 * among the siblings that the kernel was called for, and `'deep'` below them.
 */
export type Owner = Field | 'context' | 'near' | 'deep';
type Trail = { owner: Owner; state: State };

/** Over a whole parse. A document with more pairs is read by the general path, so the kernel's tables stay bounded. */
const MAX_LESSONS = 32_768;
const KERNEL_KINDS: RegExp = /^(text|number|exists|node)$/;

export class MoveTable {
  private readonly finder: RecordFinder;
  private readonly context: OutputContext;
  private readonly memory: RowMemory;
  private readonly buckets: number;
  /** By number, the trails that make up each of the kernel's states. */
  private readonly states: Trail[][] = [[]];
  private readonly numbers: Map<string, number> = new Map([['', 0]]);
  private readonly scopes: Map<Field, number> = new Map();
  private pairs = 0;
  private lessons = 0;
  /** What the table holds is true for as long as these are. */
  private witness: { node: number; tag: Tag; namespaces: object } | null = null;

  constructor(finder: RecordFinder, context: OutputContext, memory: RowMemory) {
    this.finder = finder;
    this.context = context;
    this.memory = memory;
    this.buckets = memory.allocate(layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    context.heap.words[layout.ROW_MOVES >> 2] = this.buckets;
  }

  /** Empties the table if the scanner has renumbered its tags, or prefixes have changed their meaning. */
  refresh(): void {
    const { witness } = this;
    const { tags, state } = this.context;
    if (witness && (tags.scanned[witness.node] !== witness.tag || state.namespaces !== witness.namespaces))
      this.clear();
  }

  stateOf(trails: Trail[]): number {
    const key = trails.map(({ owner, state }) => `${(owner as Field).id ?? owner}:${state.positions}`).join(' ');
    if (!this.numbers.has(key)) this.numbers.set(key, this.states.push(trails) - 1);
    return this.numbers.get(key) as number;
  }

  /** The address of the scope in which a match of this field keeps its values. */
  scopeOf(field: Field): number {
    let scope = this.scopes.get(field);
    if (scope === undefined) {
      const size = (1 + (field.item?.fields.length ?? 1)) * layout.SLOT_BYTES;
      scope = this.memory.allocate(layout.SCOPE_BLANK + size);
      this.context.heap.words[(scope + layout.SCOPE_SIZE) >> 2] = size;
      this.scopes.set(field, scope);
    }
    return scope;
  }

  /** Adds the move that the kernel has just missed. False if no more are added. */
  learn(): boolean {
    const { heap, tags, state } = this.context;
    if (this.lessons >= MAX_LESSONS || this.states.length >= MAX_LESSONS) return false;
    if (this.pairs === layout.MOVE_BUCKETS / 2) {
      this.clear();
      return true;
    }
    const [key, token, bucket] = heap.words.subarray(layout.MISSED_KEY >> 2);
    const node = nodeOf(heap.words[token >> 2]);
    const tag = tags.scanned[node] as Tag;
    this.witness ??= { node, tag, namespaces: state.namespaces };
    if (heap.words[bucket >> 2] === 0) this.pairs++;
    heap.words[bucket >> 2] = key;
    // The word that is to point at the next question, or at the move.
    let link = (bucket >> 2) + 1;
    const move = this.compose(
      this.states[key >> layout.STATE_SHIFT],
      tag,
      (token >> 2) + TOKEN_VALUES,
      ({ attribute, value }, answer) => {
        if (value === null) return;
        const question = heap.words[link] || this.memory.words(attribute, this.memory.literal(value), 0, 0);
        this.lessons += heap.words[link] ? 0 : 1 + (value.length >> 6);
        heap.words[link] = question;
        link = (question + (answer ? layout.IF_YES : layout.IF_NO)) >> 2;
      },
    );
    const address = this.memory.words(...move);
    heap.words[link] = address;
    this.lessons += 1 + (move.length >> 5);
    return true;
  }

  private clear(): void {
    this.context.heap.bytes.fill(0, this.buckets, this.buckets + layout.MOVE_BUCKETS * layout.BUCKET_BYTES);
    this.pairs = 0;
    this.witness = null;
  }

  /** The words of a move: what all of a state's trails do together. */
  private compose(
    trails: Trail[],
    tag: Tag,
    values: number,
    onAnswer: (question: Question, answer: boolean) => void,
  ): number[] {
    const { plan, automaton, counts } = this.finder;
    const actions: number[] = [];
    let next: Trail[] = [];
    let isRecord = false;
    let mustStop = false;

    const follow = (owner: Owner, state: State): void => {
      const move = automaton.explain(state, tag, values, onAnswer);
      mustStop ||= owner === 'context' && move !== DEAD_END;
      if (move.next) next.push({ owner: owner === 'near' ? 'deep' : owner, state: move.next });
      for (const { target, node } of move.hits) if (!mustStop) take(plan.targets[target], node, owner);
    };

    const take = (field: Field | Gate, node: number, owner: Owner): void => {
      if (field.kind === 'gate' || node === OWN_TEXT || !KERNEL_KINDS.test(field.kind) || field.decimal)
        mustStop = true;
      else if (field.ancestors.length > 0 || (owner === 'deep' && plan.context)) mustStop = true;
      else if (typeof owner === 'string') isRecord = true;
      else fill(field, node, this.scopeOf(owner));
    };

    const fill = (field: Field, node: number, scope: number): void => {
      const slot = (1 + field.slot) * layout.SLOT_BYTES;
      if (!field.item && !field.isList && field.kind !== 'exists') {
        actions.push(layout.TAKE_VALUE, scope, slot, node);
        return;
      }
      // The kernel has one open item for each field.
      mustStop ||= [...trails, ...next].some(({ owner }) => owner === field);
      actions.push(field.isList ? layout.ADD_ITEM : layout.TAKE_ITEM, scope, slot, this.scopeOf(field));
      if (!field.item) {
        if (field.isList) actions.push(layout.TAKE_VALUE, this.scopeOf(field), layout.SLOT_BYTES, node);
      } else if (node === ELEMENT) {
        follow(field, createState(field.item.starts, true));
      } else {
        const steps = field.item.starts.map((position) => plan.steps[position]);
        const targets = new Set(steps.flatMap((step) => (step.kind === 'self' ? step.target : [])));
        for (const target of targets) take(plan.targets[target], node, field);
      }
    };

    for (const { owner, state } of trails) follow(owner, state);
    if (isRecord) {
      next = [];
      fill(plan.record, ELEMENT, this.scopeOf(plan.record));
      actions[0] = layout.BEGIN_ROW;
    }
    // Whatever is no record has to be counted for the positions of context.
    mustStop ||= counts !== null && !isRecord && trails.some(({ owner }) => typeof owner === 'string');
    return mustStop ? [layout.MOVE, layout.STOP] : [layout.MOVE, this.stateOf(next), ...actions, layout.NO_MORE];
  }
}
