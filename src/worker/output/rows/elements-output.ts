/** Passes on, as events or as JSON Lines, only the elements that a path matches and what they inherit. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { ANCESTOR, type ElementsTask } from '../../../common/wire/matches.ts';
import { BLANK, END, TEXT_WORDS, TOKEN_LINK, TOKEN_START, TOKEN_VALUES } from '../../memory/layout.ts';
import { kindOf, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Output } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { EventOutput } from '../events/event-output.ts';
import { RecordFinder } from './record-finder.ts';
import { replayRun, type SelectiveOutput } from './replay-run.ts';
import { DoubtCounter } from './reports/path-warnings.ts';
import { ShapelessLines } from './shapeless-lines.ts';

export class ElementsOutput implements SelectiveOutput {
  private readonly finder: RecordFinder;
  private readonly events?: EventOutput;
  private readonly target: Pick<Output, 'start' | 'end' | 'text'>;
  private readonly hasTests: boolean;
  private readonly makesRecords: boolean;
  private readonly context: OutputContext;
  /** For each open element outside a match, the tag that was passed on for it, if any. */
  private readonly ancestors: (Tag | null)[] = [];
  /** Whether `xml:space="preserve"` holds in the document, and then in each of those elements. */
  private readonly preserving: boolean[] = [false];
  private readonly isCount: boolean | undefined;
  private isKept = false;
  private readonly skip: number;

  constructor(task: ElementsTask, context: OutputContext) {
    this.finder = new RecordFinder(task.plan, context, new DoubtCounter(context), true, () => {
      this.isKept = true;
      return true;
    });
    this.skip = task.isCount ? Infinity : task.skip;
    this.isCount = task.isCount;
    this.makesRecords = task.result === 'records' && !task.isCount;
    // A record's values are trimmed whole, once they have been joined.
    const ofRecords = this.makesRecords && ({ whitespace: 'keep', positions: false } as const);
    if (task.result !== 'json-lines' && !task.isCount)
      this.events = new EventOutput({ ...context, settings: { ...context.settings, ...ofRecords } });
    this.target = this.events ?? new ShapelessLines(context);
    this.hasTests = task.plan.targets.some(({ kind }) => kind === 'predicate');
    this.context = context;
  }

  get finders(): RecordFinder[] {
    return [this.finder];
  }

  get recordsBegun(): number {
    return this.finder.counters.candidates;
  }

  beginsRecord(tag: Tag, values: number): number {
    return Number(this.finder.wouldBegin(tag, values));
  }

  namesRecord(tag: Tag): number {
    return Number(this.finder.couldName(tag));
  }

  start(tag: Tag, values: number, at: number): void {
    this.finder.start(tag, values, at);
    if (this.finder.walker.record !== null) {
      if (this.takes(at)) this.target.start(tag, values, at);
      return;
    }
    const { preservesSpace } = this.context.state;
    const handsDown = tag.declarations.length > 0 || preservesSpace !== this.preserving[this.ancestors.length];
    const ancestor = handsDown ? this.context.tags.get(ANCESTOR, tag.attributeNames) : null;
    this.preserving[this.ancestors.push(ancestor)] = preservesSpace;
    if (ancestor && !this.isCount) this.target.start(ancestor, values, at);
  }

  end(tag: Tag, at: number): void {
    const { finder } = this;
    const wasInMatch = finder.walker.record !== null;
    this.isKept = false;
    finder.end(tag, at);
    const wasSkipped = wasInMatch && this.isSkipping;
    if (this.isKept) this.context.counters.rows++;
    if (wasSkipped) return;
    // A candidate's tests are decided only now, when its events have crossed already.
    const isDropped = wasInMatch && finder.walker.record === null && !this.isKept;
    const passed = isDropped ? this.context.tags.get(ANCESTOR, []) : wasInMatch ? tag : this.ancestors.pop();
    if (passed && !this.isCount) this.target.end(passed, at);
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    this.finder.text(start, end, escaping, at);
    if (this.takes(at)) this.target.text(start, end, escaping, blank, at);
  }

  run(from: number, to: number): void {
    replayRun(this, this.context, from, to);
  }

  /** Without tests, the finder need not look inside a match, so whole matches, or the children of one, go on as a run. */
  takeElements(from: number, to: number): number {
    const { finder, events } = this;
    const { heap, tags, kernel, counters } = this.context;
    if (!events || this.hasTests || finder.counters.passed === 0 || this.isSkipping) return from;
    let end = this.takes(heap.words[from + TOKEN_START]) ? to : from;
    for (let token = end; token < to && kindOf(heap.words[token]) !== END; ) {
      if (!finder.wouldBegin(tags.scanned[nodeOf(heap.words[token])] as Tag, token + TOKEN_VALUES)) break;
      finder.counters.candidates++;
      counters.rows++;
      end = heap.words[token + TOKEN_LINK];
      token = kindOf(heap.words[end]) <= BLANK ? end + TEXT_WORDS : end;
    }
    if (end > from) {
      events.defineAll(tags.admitted);
      events.run(from, end, this.makesRecords && !finder.walker.record && !!kernel?.areBlanksLayout(from, end));
    }
    return end;
  }

  ignores(tag: Tag, values: number): boolean {
    return (this.finder.walker.record === null || this.isSkipping) && this.finder.ignores(tag, values);
  }

  cdata(opens: boolean, at: number): void {
    if (this.takes(at)) this.events?.cdata(opens, at);
  }

  node(event: XmlIncludedEvent, at: number): void {
    if (this.takes(at)) this.events?.node(event, at);
  }

  flush(): void {
    this.finder.keeper.flush();
    this.events?.flush();
  }

  cutOff(): void {
    this.finder.cutOff();
  }

  finish(failed: boolean): void {
    if (!failed) this.finder.finish();
  }

  private get isSkipping(): boolean {
    return this.context.counters.rows < this.skip;
  }

  /** Whether what is at this address is to be passed on, as part of a match, which must not have grown too large. */
  private takes(at: number): boolean {
    if (this.finder.walker.record === null) return false;
    this.finder.limits.checkSize(at);
    return !this.isSkipping;
  }
}
