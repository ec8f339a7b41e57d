/**
 * Remembers what `src/common/paths/match.ts` answered for each state and tag, so that an element costs one look-up.
 * Where the answer took more than names, the questions asked on the way are kept as a tree of decisions.
 */
import { resolvePrefix } from '../../../common/model/namespaces.ts';
import { arrive, descend, type Hit, type Subject } from '../../../common/paths/match.ts';
import type { Step } from '../../../common/paths/steps.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserState } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';

/** Past this many remembered things, all are forgotten, so that no document makes the tables grow without end. */
const MAX_REMEMBERED = 200_000;

export type State = {
  /** An index of a row's decisions, or 0 while nothing is remembered for this state. */
  id: number;
  readonly positions: readonly number[];
  /** The positions are at the element itself, not at its parent. */
  readonly isEntry: boolean;
};

/** `next` is `null` if nothing below the element can match. */
export type Move = { readonly hits: readonly Hit[]; readonly next: State | null };

/** The commonest move: nothing matches at the element or below it. */
export const DEAD_END: Move = { hits: [], next: null };

/** Whether an attribute has a value, or without `value`, whether a prefix is bound to a URI. */
type Question = { attribute: number; value: Uint8Array | null; prefix: string; uri: string };
/** Has either a move or a question. `branches` is for no and yes. */
type Decision = { move: Move | null; question: Question | null; branches: Decisions };
type Decisions = (Decision | undefined)[];
type Row = { tag: Tag; decisions: Decisions };

export function createState(positions: readonly number[], isEntry: boolean): State {
  return { id: 0, positions, isEntry };
}

export class Automaton {
  private readonly steps: readonly Step[];
  private readonly spans: Spans;
  private readonly parser: ParserState;
  /** By the tag's id. */
  private readonly rows: (Row | undefined)[] = [];
  private readonly states: Map<string, State> = new Map();
  private readonly numbered: State[] = [];
  private remembered = 0;

  constructor(steps: readonly Step[], { spans, state }: OutputContext) {
    this.steps = steps;
    this.spans = spans;
    this.parser = state;
  }

  move(state: State, tag: Tag, values: number): Move {
    const row = this.rows[tag.id];
    let decision = row !== undefined && row.tag === tag ? row.decisions[state.id] : undefined;
    while (decision !== undefined) {
      if (decision.move !== null) return decision.move;
      decision = decision.branches[this.answer(decision.question as Question, values) ? 1 : 0];
    }
    return this.learn(state, tag, values);
  }

  private answer({ attribute, value, prefix, uri }: Question, values: number): boolean {
    if (value !== null) return this.spans.equalsAt(values + attribute * 3, value);
    return resolvePrefix(this.parser.namespaces, prefix) === uri;
  }

  private learn(state: State, tag: Tag, values: number): Move {
    if (this.remembered > MAX_REMEMBERED) this.forget();
    state.id ||= this.numbered.push(state);
    let branches = this.decisionsOf(tag, state.id);
    let branch = state.id;
    const ask = (question: Question): boolean => {
      const decision = branches[branch] ?? { move: null, question, branches: [undefined, undefined] };
      const answer = this.answer(question, values);
      branches[branch] = decision;
      branches = decision.branches;
      branch = answer ? 1 : 0;
      this.remembered++;
      return answer;
    };
    const subject: Subject = {
      name: tag.name,
      attributeNames: tag.attributeNames,
      hasValue: (attribute: number, value: string) => ask({ attribute, value: encodeUtf8(value), prefix: '', uri: '' }),
      isBound: (prefix: string, uri: string) => ask({ attribute: 0, value: null, prefix, uri }),
    };
    const { hits, positions } = (state.isEntry ? arrive : descend)(this.steps, state.positions, subject);
    const next = positions.length ? this.stateOf(positions) : null;
    const move = next || hits.length ? { hits, next } : DEAD_END;
    branches[branch] = { move, question: null, branches: [] };
    this.remembered += 1 + hits.length;
    return move;
  }

  private decisionsOf(tag: Tag, stateId: number): Decisions {
    let row = this.rows[tag.id];
    if (row?.tag !== tag) {
      row = { tag, decisions: [undefined] };
      // A gap would turn the array into a dictionary.
      while (this.rows.length < tag.id) this.rows.push(undefined);
      this.rows[tag.id] = row;
    }
    for (; row.decisions.length <= stateId; this.remembered++) row.decisions.push(undefined);
    return row.decisions;
  }

  private stateOf(positions: number[]): State {
    const key = positions.join();
    const state = this.states.get(key) ?? createState(positions, false);
    this.states.set(key, state);
    return state;
  }

  /** States that open elements still hold stay usable. */
  private forget(): void {
    for (const state of this.numbered.splice(0)) state.id = 0;
    this.rows.length = 0;
    this.states.clear();
    this.remembered = 0;
  }
}
