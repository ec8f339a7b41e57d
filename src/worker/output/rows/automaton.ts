/**
 * Remembers what `src/common/paths/match.ts` answered for each state and tag, so that an element costs one look-up.
 * Where the answer took more than names, the questions asked on the way are kept as a tree of decisions.
 */
import { resolvePrefix } from '../../../common/model/namespaces.ts';
import {
  DIFFERENT,
  EQUAL,
  type Likeness,
  type Move,
  moveOn,
  PADDED,
  type State,
  type Subject,
} from '../../../common/paths/match.ts';
import type { Step } from '../../../common/paths/steps.ts';
import { setDense } from '../../../common/set-dense.ts';
import { applyWhitespace } from '../../../common/text/whitespace.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import type { NearMisses } from './reports/near-misses.ts';

/** Past this many remembered things, all are forgotten, so that no document makes the tables grow without end. */
const MAX_REMEMBERED = 200_000;

/** Whether an attribute has a value, or without `value`, whether a prefix is bound to a URI. */
export type Question = { attribute: number; value: Uint8Array | null; prefix: string; uri: string };
/** Has either a move or a question. `branches` is by the answer. */
type Decision = { move: Move | null; question: Question | null; branches: Decisions };
type Decisions = (Decision | undefined)[];
type Listener = (question: Question, answer: Likeness) => void;
type TagDecisions = { tag: Tag; byState: Decisions };

export class Automaton {
  private readonly steps: readonly Step[];
  private readonly context: OutputContext;
  private readonly nearMisses: NearMisses;
  /** By the tag's id. */
  private readonly tags: (TagDecisions | undefined)[] = [];
  private readonly states: Map<string, State> = new Map();
  private readonly numbered: State[] = [];
  private remembered = 0;

  constructor(steps: readonly Step[], context: OutputContext, nearMisses: NearMisses) {
    this.steps = steps;
    this.context = context;
    this.nearMisses = nearMisses;
  }

  move(state: State, tag: Tag, values: number): Move {
    const known = this.tags[tag.id];
    let decision = known !== undefined && known.tag === tag ? known.byState[state.id] : undefined;
    while (decision !== undefined) {
      if (decision.move !== null) return decision.move;
      decision = decision.branches[this.answer(decision.question as Question, values)];
    }
    return this.learn(state, tag, values);
  }

  /** As `move`, and tells `onAnswer` of each question on the way. */
  explain(state: State, tag: Tag, values: number, onAnswer: Listener): Move {
    const move = this.move(state, tag, values);
    for (let decision = this.decisionsOf(tag, state.id)[state.id]; decision?.question; ) {
      const answer = this.answer(decision.question, values);
      onAnswer(decision.question, answer);
      decision = decision.branches[answer];
    }
    return move;
  }

  private workOut(state: State, tag: Tag, values: number, onAnswer: Listener): Move {
    // An attribute has one value, so once that is known no more is asked of it. With a question for each of many values,
    // the tree would otherwise grow by their square.
    const known: string[] = [];
    const ask = (question: Question): Likeness => {
      const answer = this.answer(question, values);
      onAnswer(question, answer);
      return answer;
    };
    const subject: Subject = {
      name: tag.name,
      attributeNames: tag.attributeNames,
      compareValue(attribute: number, value: string): Likeness {
        if (attribute in known)
          return known[attribute] === value
            ? EQUAL
            : applyWhitespace(known[attribute], 'trim') === value
              ? PADDED
              : DIFFERENT;
        const answer = ask({ attribute, value: encodeUtf8(value), prefix: '', uri: '' });
        if (answer === EQUAL) known[attribute] = value;
        return answer;
      },
      isBound: (prefix: string, uri: string) => ask({ attribute: 0, value: null, prefix, uri }) === EQUAL,
      noteTry: this.nearMisses.noteTry,
    };
    const move = moveOn(this.steps, state, subject, this.states);
    this.nearMisses.noteMove(state, tag, move);
    return move;
  }

  private answer({ attribute, value, prefix, uri }: Question, values: number): Likeness {
    const { spans, state } = this.context;
    if (value === null) return resolvePrefix(state.namespaces, prefix) === uri ? EQUAL : DIFFERENT;
    const span = values + attribute * SPAN_WORDS;
    return spans.equalsAt(span, value) ? EQUAL : spans.equalsTrimmedAt(span, value) ? PADDED : DIFFERENT;
  }

  private learn(state: State, tag: Tag, values: number): Move {
    if (this.remembered > MAX_REMEMBERED) this.forget();
    state.id ||= this.numbered.push(state);
    let branches = this.decisionsOf(tag, state.id);
    let branch = state.id;
    const move = this.workOut(state, tag, values, (question, answer) => {
      if (branches[branch] === undefined) this.remembered++;
      const decision = branches[branch] ?? { move: null, question, branches: [undefined, undefined, undefined] };
      branches[branch] = decision;
      branches = decision.branches;
      branch = answer;
    });
    branches[branch] = { move, question: null, branches: [] };
    this.remembered += 1 + move.hits.length;
    return move;
  }

  private decisionsOf(tag: Tag, stateId: number): Decisions {
    let known = this.tags[tag.id];
    if (known?.tag !== tag) {
      known = { tag, byState: [undefined] };
      setDense(this.tags, tag.id, known);
    }
    for (; known.byState.length <= stateId; this.remembered++) known.byState.push(undefined);
    return known.byState;
  }

  /** States that open elements still hold stay usable. */
  private forget(): void {
    for (const state of this.numbered.splice(0)) state.id = 0;
    this.tags.length = 0;
    this.states.clear();
    this.remembered = 0;
  }
}
