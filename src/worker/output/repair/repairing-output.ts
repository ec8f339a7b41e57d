/**
 * Stands between the parser and an output in recover mode. An event cannot be taken back, but a record is delivered
 * only at its end. So the calls for a record are held until then, when it is known which end tags are missing.
 *
 *     the input            <e><id>1<name>x</name></e>
 *     the parser's calls   <e><id>1<name>x</name></id></e>    kept in a `CallLog`
 *     the output's calls   <e><id>1</id><name>x</name></e>    made by `Replay`, which asks `LikelyEnds` where `id` ends
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { SPAN_END, SPAN_ESCAPING, SPAN_WORDS } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { type Output, type Repair, type Repairer, WITH_PARENT } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import {
  BLANK_CALL,
  CallLog,
  EXPANDED,
  HELD_END,
  OTHER_CALL,
  SPLIT,
  START_CALL,
  TEXT_CALL,
  UNCLOSED,
} from './call-log.ts';
import { Replay } from './replay.ts';

/** More entries than this are replayed in steps, between which a batch can leave. */
const REPLAYED_AT_ONCE = 4096;
/** What an entry counts for, in bytes of the parser's work. */
const ENTRY_WORK = 16;
/** The tags that repairs may look at for each one that is held. */
const LOOKS_PER_TAG = 64;
/** The window doubles, and must fit the heap. */
const MAX_HELD_BYTES = 400_000_000;

export class RepairingOutput implements Output, Repairer {
  readonly repairer: Repairer = this;
  private readonly context: OutputContext;
  private readonly isTree: boolean;
  private readonly log: CallLog;
  private readonly replay: Replay;
  /** The entries that start the open elements of the held record, which is the first. Empty while nothing is held. */
  private held: number[] = [];
  private heldKinds = 0;
  /** The bytes read and expanded before the held record. */
  private bytesBefore = 0;
  private expandedBytes = 0;
  /** Stays set if the output throws. */
  private isReplaying = false;

  /** A tree has no path, so every element outside a held one is a candidate. */
  constructor(context: OutputContext, isTree: boolean, createOutput: (context: OutputContext) => Output) {
    this.context = context;
    this.isTree = isTree;
    this.log = new CallLog(context.window, context.spans);
    this.replay = new Replay(context, this.log, createOutput);
  }

  get isBehind(): boolean {
    return this.replay.position < this.released;
  }

  get contextBytes(): number | undefined {
    return this.replay.output.contextBytes;
  }

  get heldDepth(): number {
    return this.held.length;
  }

  get takesRuns(): boolean {
    return this.log.length === 0 && !this.isTree;
  }

  /** The entries before this one wait for nothing. */
  private get released(): number {
    return this.held.length ? this.held[0] : this.log.length;
  }

  start(tag: Tag, values: number, at: number): void {
    const { log } = this;
    const { models, likelyEnds, output } = this.replay;
    const model = models.of(tag);
    if (this.held.length && model.kinds & ~this.heldKinds) {
      // A record that holds another kind may be of any size, unless its name has been seen closed without that one.
      const record = models.open[models.open.length - this.held.length];
      if (record !== model && (!record.closed || record.children.has(model))) this.held = [];
    }
    if (!this.held.length) {
      this.replayUpTo(Infinity);
      this.heldKinds = this.isTree ? 1 : (output.beginsRecord?.(tag, values) ?? 0);
      this.bytesBefore = this.bytesAt(at);
      likelyEnds.allowance = 0;
    }
    likelyEnds.allowance += LOOKS_PER_TAG;
    models.enter(model);
    this.noteExpansion(at);
    if (this.heldKinds) this.held.push(log.length);
    log.add(START_CALL, at, tag);
    const { words } = this.context.heap;
    for (let span = values; span < values + tag.attributeNames.length * SPAN_WORDS; span += SPAN_WORDS) {
      log.addSpan(BLANK_CALL, words[span], words[span + SPAN_END], words[span + SPAN_ESCAPING], at);
    }
    this.afterTag(at);
  }

  end(tag: Tag, at: number, repair?: Repair): void {
    const { log, replay } = this;
    replay.models.leave(!repair);
    this.noteExpansion(at);
    if (this.held.length) {
      log.link(this.held.pop() as number, repair ? UNCLOSED : START_CALL, log.length);
      log.add(HELD_END, at);
    } else {
      log.add(OTHER_CALL, at, (address: number) => replay.endUnheld(tag, address, repair === WITH_PARENT));
    }
    // The ancestor's own end has more to teach the content models before any repair is chosen.
    if (!repair) this.afterTag(at);
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    const isBlank = blank || this.context.spans.skipSpace(start, end, escaping) === end;
    if (!isBlank) this.replay.models.noteText();
    this.noteExpansion(at);
    this.log.addSpan(isBlank ? BLANK_CALL : TEXT_CALL, start, end, escaping, at);
    this.replayIfShort();
  }

  /** Plain elements are well-formed, so they need not be held. */
  run(from: number, to: number): void {
    const { replay } = this;
    replay.expandedBytes = this.context.state.expandedBytes;
    replay.named += replay.models.readRun(this.context, from, to);
    replay.output.run(from, to);
  }

  cdata(opens: boolean, at: number): void {
    this.addOther(at, (address) => this.replay.output.cdata(opens, address));
  }

  node(event: Exclude<XmlIncludedEvent, { type: 'cdata' }>, at: number): void {
    this.addOther(at, (address) => this.replay.output.node(event, address));
  }

  flush(): void {
    const { log, replay } = this;
    const { window } = this.context;
    window.keptFrom = replay.position < log.length ? window.offsetOf(log.address(replay.position)) : Infinity;
    replay.output.flush();
  }

  cutOff(at: number): void {
    this.held = [];
    this.addOther(at, (address) => this.replay.cutOff(address));
  }

  finish(failed: boolean): void {
    if (!this.isReplaying) {
      if (failed) this.splitRecords();
      this.held = [];
      try {
        this.replayUpTo(Infinity);
      } catch (error) {
        if (!failed) throw error;
      }
    }
    this.replay.output.finish(failed);
  }

  /** Ends an open record before the next of its name, so that `<e>1<e>2</e>` becomes `<e>1</e><e>2</e>`. */
  splitRecords(): void {
    const { log, held } = this;
    const { open } = this.replay.models;
    const depth = open.length - held.length;
    const record = open[depth];
    // In a tree only the roots of a sequence are records.
    const isRecord = !this.isTree || (depth === 0 && this.context.settings.structure === 'sequence');
    if (!record || !isRecord || record.children.has(record)) return;
    const { name } = log.value<Tag>(held[0]);
    const hasName = (index: number): boolean => log.kind(index) >= START_CALL && log.value<Tag>(index).name === name;
    let count = 0;
    for (; count < held.length && hasName(held[count]); count++) {
      let next = held[count] + 1;
      while (next < log.length && !hasName(next)) next = log.skip(next);
      if (next >= log.length) break;
      log.link(held[count], SPLIT, next);
    }
    if (count === 0) return;
    this.held = count < held.length && hasName(held[count]) ? held.slice(count) : [];
    if (this.held.length) this.bytesBefore = this.bytesAt(log.address(this.held[0]));
    this.replay.models.remove(depth, count);
    this.context.openElements.remove(depth, count);
  }

  catchUp(bytes: number): number {
    // Comments and faults can fill the window without a tag among them.
    this.checkSize(this.context.window.position, 2);
    return this.replayUpTo(bytes / ENTRY_WORK) * ENTRY_WORK;
  }

  private afterTag(at: number): void {
    this.checkSize(at, 1);
    this.replayIfShort();
  }

  /** Past so many times `limits.tokenBytes`, makes the one repair that needs no certainty, or else stops holding. */
  private checkSize(at: number, times: number): void {
    const [record] = this.held;
    const size = record === undefined ? 0 : this.bytesAt(at) - this.bytesBefore;
    const isOverLimit = size > times * this.context.settings.limits.tokenBytes;
    if (isOverLimit && !this.isTree) this.splitRecords();
    if ((isOverLimit || size > MAX_HELD_BYTES) && this.held[0] === record) this.held = [];
  }

  private bytesAt(at: number): number {
    return this.context.window.offsetOf(at) + this.context.state.expandedBytes;
  }

  private addOther(at: number, call: (address: number) => void): void {
    this.noteExpansion(at);
    this.log.add(OTHER_CALL, at, call);
    this.replayIfShort();
  }

  private noteExpansion(at: number): void {
    const { expandedBytes } = this.context.state;
    if (expandedBytes !== this.expandedBytes) this.log.add(EXPANDED, at, expandedBytes);
    this.expandedBytes = expandedBytes;
  }

  private replayIfShort(): void {
    if (this.released - this.replay.position <= REPLAYED_AT_ONCE) this.replayUpTo(Infinity);
  }

  /** Replays about this many of the released entries, and returns how many it did. */
  private replayUpTo(count: number): number {
    const { replay } = this;
    const from = replay.position;
    const to = Math.min(this.released, from + count);
    if (to <= from) return 0;
    this.isReplaying = true;
    while (replay.position < to) replay.step();
    this.isReplaying = false;
    replay.position = this.log.dropBefore(replay.position);
    return to - from;
  }
}
