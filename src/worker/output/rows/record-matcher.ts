/** Finds the outermost elements that a record path matches, and reports those that are too large or cut off. */
import { shorten } from '../../../common/model/errors.ts';
import type { CompiledPath } from '../../../common/paths/steps.ts';
import { localNameOf } from '../../../common/text/names.ts';
import type { InputWindow } from '../../memory/input-window.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserState } from '../../xml/output.ts';
import type { Reporter, Where } from '../../xml/reporter.ts';
import type { OutputContext } from '../context.ts';
import { Automaton, createState, DEAD_END, type State } from './automaton.ts';
import { NearMisses } from './near-misses.ts';

export class RecordMatcher {
  /** The open elements of the current record, itself included. 0 between records. */
  depth = 0;
  recordsBegun = 0;
  private readonly names: string[];
  private readonly pathText: string;
  private readonly automaton: Automaton;
  private readonly window: InputWindow;
  private readonly reporter: Reporter;
  private readonly parser: ParserState;
  private readonly maxBytes: number;
  /** The state of the document, then of each open element outside a record. */
  private readonly states: (State | null)[];
  private outerDepth = 0;
  /** `null` once anything has matched. */
  private nearMisses: NearMisses | null;
  private recordStart: Where = null;
  /** The bytes read and expanded before the current record. */
  private bytesBefore = 0;

  constructor({ text, steps, starts }: CompiledPath, context: OutputContext) {
    this.pathText = text;
    this.names = steps.flatMap((step, index) =>
      step.kind === 'child' && steps[index + 1].kind === 'self' ? localNameOf(step.test.name) : [],
    );
    this.automaton = new Automaton(steps, context);
    this.window = context.window;
    this.reporter = context.reporter;
    this.parser = context.state;
    this.maxBytes = context.settings.limits.tokenBytes;
    this.states = [createState(starts, false)];
    this.nearMisses = new NearMisses(steps, context.state);
  }

  beginsRecord(tag: Tag, values: number): number {
    const state = this.depth === 0 ? this.states[this.outerDepth] : null;
    return Number(state !== null && this.automaton.move(state, tag, values).hits.length > 0);
  }

  namesRecord(tag: Tag): number {
    return Number(this.names.includes(localNameOf(tag.name)));
  }

  /** Whether this element begins a record. */
  start(tag: Tag, values: number, at: number): boolean {
    if (this.depth === 0) return this.startOutside(tag, values, at);
    this.depth++;
    return false;
  }

  /** Between records, whether neither this element nor any inside it can match. */
  ignores(tag: Tag, values: number): boolean {
    const state = this.states[this.outerDepth];
    return this.nearMisses === null && (state === null || this.automaton.move(state, tag, values) === DEAD_END);
  }

  /** Whether this ends a record. */
  end(at: number): boolean {
    if (this.depth === 0) {
      // A slice may close elements that it never opened.
      if (this.outerDepth > 0) this.outerDepth--;
      return false;
    }
    if (--this.depth > 0) return false;
    this.checkSize(at);
    return true;
  }

  /** Refuses the current record if it has passed `limits.tokenBytes`. Call it before keeping more of one. */
  checkSize(at: number): void {
    if (this.window.offsetOf(at) + this.parser.expandedBytes - this.bytesBefore > this.maxBytes) this.refuse();
  }

  refuse(): never {
    return this.reporter.exceed('tokenBytes', 'A record has more bytes than', this.recordStart);
  }

  settle(): void {
    if (this.depth > 0 && typeof this.recordStart === 'number')
      this.recordStart = this.window.placeOf(this.recordStart);
  }

  /** Gives up the open record, if there is one: `depth` becomes 0, and no later `end` completes it. */
  cutOff(): void {
    if (this.depth === 0) return;
    this.depth = 0;
    const outcome = 'It was left out, since its values may be incomplete.';
    this.reporter.warn('unexpected-end', 'The input ended inside a record', this.recordStart, outcome);
  }

  finish(failed: boolean): void {
    if (failed) return;
    // A slice may end with elements open.
    this.cutOff();
    if (!this.nearMisses) return;
    this.reporter.warn(
      'no-match',
      `No element matched '${shorten(this.pathText, 200)}'`,
      null,
      this.nearMisses.advice(),
    );
  }

  private startOutside(tag: Tag, values: number, at: number): boolean {
    this.nearMisses?.see(tag);
    const state = this.states[this.outerDepth];
    const move = state && this.automaton.move(state, tag, values);
    if (move === null || move.hits.length === 0) {
      this.states[++this.outerDepth] = move ? move.next : null;
      return false;
    }
    this.depth = 1;
    this.recordsBegun++;
    this.nearMisses = null;
    this.recordStart = at;
    this.bytesBefore = this.window.offsetOf(at) + this.parser.expandedBytes;
    return true;
  }
}
