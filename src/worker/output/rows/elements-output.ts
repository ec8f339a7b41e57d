/** Passes on, as events, only the elements that a path matches and what they inherit. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { ANCESTOR, type ElementsTask, settingsForMatches } from '../../../common/wire/matches.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';
import { EventOutput } from '../events/event-output.ts';
import { RecordMatcher } from './record-matcher.ts';
import { replayRun, type SelectiveOutput } from './replay-run.ts';

export class ElementsOutput implements SelectiveOutput {
  private readonly matcher: RecordMatcher;
  private readonly events: EventOutput;
  private readonly context: OutputContext;
  /** For each open element outside a match, the tag that was passed on for it, if any. */
  private readonly ancestors: (Tag | null)[] = [];
  /** Whether `xml:space="preserve"` holds in the document, and then in each of those elements. */
  private readonly preserving: boolean[] = [false];
  /** How many elements of a match that was cut off have yet to end. */
  private cutOffDepth = 0;

  constructor(task: ElementsTask, context: OutputContext) {
    this.matcher = new RecordMatcher(task.path, context);
    this.events = new EventOutput({ ...context, settings: settingsForMatches(task, context.settings) });
    this.context = context;
  }

  get recordsBegun(): number {
    return this.matcher.recordsBegun;
  }

  beginsRecord(tag: Tag, values: number): number {
    return this.matcher.beginsRecord(tag, values);
  }

  namesRecord(tag: Tag): number {
    return this.matcher.namesRecord(tag);
  }

  start(tag: Tag, values: number, at: number): void {
    this.matcher.start(tag, values, at);
    if (this.takes(at)) {
      this.events.start(tag, values, at);
      return;
    }
    const { preservesSpace } = this.context.state;
    const handsDown = tag.declarations.length > 0 || preservesSpace !== this.preserving[this.ancestors.length];
    const ancestor = handsDown ? this.context.tags.get(ANCESTOR, tag.attributeNames) : null;
    this.preserving[this.ancestors.push(ancestor)] = preservesSpace;
    if (ancestor) this.events.start(ancestor, values, at);
  }

  end(tag: Tag, at: number): void {
    if (this.cutOffDepth > 0) {
      this.events.end(--this.cutOffDepth > 0 ? tag : this.context.tags.get(ANCESTOR, []), at);
      return;
    }
    const passed = this.matcher.depth > 0 ? tag : this.ancestors.pop();
    this.matcher.end(at);
    if (passed) this.events.end(passed, at);
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    if (this.takes(at)) this.events.text(start, end, escaping, blank, at);
  }

  run(from: number, to: number): void {
    replayRun(this, this.context, from, to);
  }

  ignores(tag: Tag, values: number): boolean {
    return this.matcher.depth === 0 && this.matcher.ignores(tag, values);
  }

  cdata(opens: boolean, at: number): void {
    if (this.takes(at)) this.events.cdata(opens, at);
  }

  node(event: XmlIncludedEvent, at: number): void {
    if (this.takes(at)) this.events.node(event, at);
  }

  settle(): void {
    this.matcher.settle();
    this.events.settle();
  }

  cutOff(): void {
    this.cutOffDepth = this.matcher.depth;
    this.matcher.cutOff();
  }

  finish(failed: boolean): void {
    this.matcher.finish(failed);
  }

  /** Whether what is at this address belongs to a match, which must not have grown too large. */
  private takes(at: number): boolean {
    if (this.matcher.depth === 0) return false;
    this.matcher.checkSize(at);
    return true;
  }
}
