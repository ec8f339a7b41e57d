/** Runs one plan over the stream: it finds one kind's candidates, and says at the end of each whether it is kept. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { type Captures, type Doubt, MATCH_BYTES, type Match } from '../../../common/paths/captures.ts';
import type { Host, Problem } from '../../../common/paths/host.ts';
import { ELEMENT, type Move, type State } from '../../../common/paths/match.ts';
import { type CompiledField, type FieldKind, fieldsOf, type Plan } from '../../../common/paths/plan.ts';
import { Walker } from '../../../common/paths/walker.ts';
import { intern, localNameOf } from '../../../common/text/names.ts';
import { type Conversion, convert } from '../../../common/values/convert.ts';
import type { Counts } from '../../../common/wire/row-index.ts';
import { BLANK, END, END_WORDS, TEXT_WORDS, TOKEN_LINK, TOKEN_VALUES } from '../../memory/layout.ts';
import { afterStartTag, kindOf, nodeOf } from '../../scan/tokens.ts';
import type { KindCounters } from '../../xml/counters.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Resumable } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { Automaton } from './automaton.ts';
import { RecordLimits } from './record-limits.ts';
import { passToCaller, warnOrFail } from './reports/invalid-values.ts';
import { describeField, NearMisses } from './reports/near-misses.ts';
import { type DoubtCounter, warnOfInnerMatches, warnOfLateContext } from './reports/path-warnings.ts';
import { type StartTag, ValueKeeper } from './value-keeper.ts';

/** Context that is still being gathered when a record begins is an ancestor's. Past this size it is given up. */
const MAX_ANCESTOR_BYTES: number = 2 ** 20;
/** What counting one more name among an element's children weighs. */
const COUNT_BYTES = 32;

export class RecordFinder implements Host, Resumable {
  readonly plan: Plan;
  readonly walker: Walker;
  readonly automaton: Automaton;
  readonly keeper: ValueKeeper;
  readonly counters: KindCounters;
  /** Set while the evaluator is at work on a candidate that only the kernel has seen, so that nothing is reported for it. */
  trial: { isSpoilt: boolean } | null = null;
  private readonly context: OutputContext;
  readonly limits: RecordLimits;
  readonly nearMisses: NearMisses;
  private readonly current: StartTag = { tag: null as unknown as Tag, values: 0, at: 0, depth: 0 };
  private readonly doubts: DoubtCounter;
  private readonly isBounded: boolean;
  private lastOffset = -1;
  private isCutOff = false;
  /** By depth, the count of shared offsets when the open child began. */
  private readonly sharedBefore: number[] = [];
  private isResumed = false;

  /** `isBounded` holds a record's size in the document to the limit, and not only its values. `onKept` returns false for a record that it skips. */
  constructor(
    plan: Plan,
    context: OutputContext,
    doubts: DoubtCounter,
    isBounded: boolean,
    onKept: (record: Match) => boolean,
  ) {
    // The strings of a clone are copies, and every match compares its kind.
    for (const each of [...plan.targets, ...fieldsOf(plan)]) each.kind = intern(each.kind) as never;
    this.plan = plan;
    this.context = context;
    this.doubts = doubts;
    this.isBounded = isBounded;
    const positions = fieldsOf(plan).some(({ kind }) => kind === 'position') ? [] : null;
    this.counters = { candidates: 0, passed: 0, innerMatches: 0, repeatedBytes: 0, sharedOffsets: 0, positions };
    context.counters.kinds.push(this.counters);
    this.nearMisses = new NearMisses(plan, context);
    this.automaton = new Automaton(plan.steps, context, this.nearMisses);
    this.keeper = new ValueKeeper(plan, context, isBounded, (bytes, isContext) => {
      // Each of several nested records may keep the text of those inside it.
      if (plan.innerMatches === 'records') this.countRepeats(bytes);
      this.limits.spend(bytes, isContext, this.current.at);
    });
    this.walker = new Walker(plan, this, (record, passes) => {
      if (passes || this.isCutOff) this.counters.passed++;
      if (!this.isCutOff && (!passes || onKept(record))) this.counters.innerMatches += this.walker.innerMatches;
      if (this.walker.outerRecords.length > 0) return;
      this.isCutOff = false;
      this.keeper.endRecord();
    });
    this.limits = new RecordLimits(plan, this.walker, this.counters, context, isBounded);
  }

  /** With what is still being gathered, which may end just before many records. */
  get contextBytes(): number {
    return this.limits.contextBytes + (this.walker.record === null ? this.keeper.gathered : 0);
  }

  get wholeDepth(): number {
    const { walker, keeper } = this;
    return Math.min(walker.outerRecords[0]?.depth ?? (walker.recordDepth || Infinity), keeper.wholeDepth);
  }

  /** Nothing waits for the content that comes next, for its size, or for later siblings. */
  get isAtRest(): boolean {
    const { walker } = this;
    return this.keeper.waitingDepth === 0 && !walker.frame?.siblings && (walker.record === null || !this.isBounded);
  }

  /** Whether it would change nothing to leave out the element that comes next, with all that it holds. */
  ignores(tag: Tag, values: number): boolean {
    const { walker, current } = this;
    if (this.counters.candidates === 0 || this.keeper.isGathering) return false;
    if (walker.frame === null) return true;
    if (this.counters.candidates === 1 && walker.depth === walker.recordDepth) this.nearMisses.seeChild(tag);
    current.tag = tag;
    current.values = values;
    return walker.ignores(this.counters.positions !== null);
  }

  /** Whether the element that comes next reaches the record path's last step. */
  wouldBegin(tag: Tag, values: number): boolean {
    const { walker, current } = this;
    current.tag = tag;
    current.values = values;
    return walker.wouldBegin();
  }

  /** Whether the record path's last step could fit this tag, wherever it stands. */
  couldName({ name }: Tag): boolean {
    return this.nearMisses.lastTests.some((test) => test.name === '*' || localNameOf(test.name) === localNameOf(name));
  }

  start(tag: Tag, values: number, at: number, isInRun = false): void {
    const { walker, current, keeper } = this;
    const { depth } = walker;
    current.tag = tag;
    current.values = values;
    current.at = at;
    current.depth = depth + 1;
    const offset = this.context.window.offsetOf(at);
    if (offset === this.lastOffset) this.counters.sharedOffsets++;
    this.lastOffset = offset;
    this.sharedBefore[depth] = this.counters.sharedOffsets;
    if (walker.record !== null) this.limits.checkSize(at);
    else if (depth === 0 && this.context.settings.structure !== 'slice') walker.beginDocument(true);
    if (this.counters.candidates === 0) this.nearMisses.see(tag, depth);
    else if (this.counters.candidates === 1 && depth === walker.recordDepth) this.nearMisses.seeChild(tag);
    if (this.counters.positions !== null) this.countChildren(tag.name, 1);
    if (keeper.markup !== null) {
      if (keeper.markup.openCount > 0) this.gather([tag.name, ...tag.attributeNames].join().length, at);
      keeper.markup.start(tag, values);
    }
    walker.start(tag.attributeNames.length);
    if (isInRun && walker.recordDepth === depth + 1) walker.stopSearchIfInert();
  }

  end(tag: Tag, at: number): void {
    const { walker, keeper } = this;
    this.current.at = at;
    keeper.markup?.end(tag);
    // A slice may close elements that it never opened, and what follows has another parent.
    if (walker.depth === 0) {
      this.beginDocument();
      return;
    }
    if (walker.record !== null) this.limits.checkSize(at);
    if (walker.depth === keeper.waitingDepth) keeper.endElement();
    walker.end();
  }

  text(start: number, end: number, escaping: number, at: number): void {
    const { keeper, walker } = this;
    if (keeper.waitingDepth === 0) return;
    keeper.text(start, end, escaping, walker.depth);
    this.gather(0, at);
  }

  cdata(opens: boolean): void {
    if (this.keeper.markup?.openCount) this.keeper.markup.cdata(opens);
  }

  node(event: XmlIncludedEvent, at: number): void {
    if (!this.keeper.markup?.openCount) return;
    this.gather(JSON.stringify(event).length, at);
    this.keeper.markup.node(event);
  }

  /** Gives up the open record, if there is one. The end calls that follow do not complete it. */
  cutOff(): void {
    const { record } = this.walker;
    if (record === null || this.isCutOff) return;
    this.isCutOff = true;
    const outcome = 'It was left out, since its values may be incomplete.';
    this.context.reporter.warn('unexpected-end', 'The input ended inside a record', record.where, outcome);
  }

  /** At the end of the input, where a slice may still have elements open. */
  finish(): void {
    this.cutOff();
    this.walker.recheckAll();
    // Only a parse that has seen the whole input can say that a path matches nothing.
    if (!this.isResumed) this.nearMisses.report(this.counters.candidates, this.counters.passed > 0 || this.isCutOff);
    if (this.counters.innerMatches > 0) warnOfInnerMatches(this.context, this.plan.record, this.counters.innerMatches);
    this.doubts.report();
  }

  /** For `field.position`: the innermost open element has had this many more children of one name. */
  countChildren(name: string, count: number): void {
    const positions = this.counters.positions as (Map<string, number> | null)[];
    const { depth, frame } = this.walker;
    positions[depth + 1] = null;
    if (frame === null) return;
    positions[depth] ??= new Map();
    const siblings = positions[depth];
    siblings.set(name, (siblings.get(name) ?? 0) + count);
    if (siblings.size * COUNT_BYTES > Math.max(MAX_ANCESTOR_BYTES, this.context.settings.limits.tokenBytes)) {
      this.limits.refuse(true, this.current.at);
    }
  }

  countsIn(depth: number, child: Tag | undefined): Counts {
    const { positions, sharedOffsets } = this.counters;
    return [
      child ? this.sharedBefore[depth] : sharedOffsets,
      [...(positions?.[depth] ?? [])].map(([name, count]) => [name, name === child?.name ? count - 1 : count]),
    ];
  }

  restoreCounts([sharedOffsets, siblings]: Counts): void {
    const { counters } = this;
    counters.sharedOffsets = sharedOffsets;
    if (counters.positions !== null) counters.positions[this.walker.depth] = new Map(siblings);
  }

  resume(expandedBytes: number): void {
    this.isResumed = true;
    this.limits.bytesBefore += expandedBytes;
    this.counters.innerMatches = 0;
    // Whether context is late depends on what all the records were told, and only some have been read again.
    for (const captures of this.walker.contexts()) if (captures) captures.answers = null;
    // The caller drops this warning with the others.
    this.doubts.report();
  }

  beginDocument(): void {
    this.walker.beginDocument(false);
    if (this.counters.positions !== null) this.counters.positions[0] = null;
  }

  noteChange(depth: number): void {
    this.context.counters.changedAt[depth] = this.lastOffset;
  }

  move(state: State): Move {
    return this.automaton.move(state, this.current.tag, this.current.values);
  }

  /** The element at hand is one of a run, so its tokens can be looked through. */
  isInert(state: State, isOnlyContent: boolean): boolean {
    const { heap, tags } = this.context;
    const { words } = heap;
    let token = this.current.values - TOKEN_VALUES;
    const end = words[token + TOKEN_LINK];
    if (isOnlyContent) token = afterStartTag(token, words[token]);
    while (token < end) {
      const word = words[token];
      if (kindOf(word) <= BLANK || kindOf(word) === END) {
        token += kindOf(word) === END ? END_WORDS : TEXT_WORDS;
        continue;
      }
      const { next, hits } = this.automaton.move(state, tags.scanned[nodeOf(word)] as Tag, token + TOKEN_VALUES);
      if (next !== state || hits.length > 0) return false;
      token = afterStartTag(token, word);
    }
    return true;
  }

  keep(match: Match, kind: FieldKind, node: number, captures: Captures): void {
    const { current, keeper, context } = this;
    const { isContext } = captures;
    if (match === this.walker.record) {
      this.beginRecord(match);
      return;
    }
    if (isContext) this.noteChange(captures.depth);
    if (kind === 'name') {
      match.text = current.tag.attributeNames[node] ?? current.tag.name;
    } else if (kind === 'position') {
      match.value = node === ELEMENT ? this.counters.positions?.[current.depth - 1]?.get(current.tag.name) : 1;
    } else if (kind === 'line' || kind === 'column' || kind === 'offset') {
      match.value = context.window.placeOf(current.at)[kind];
    } else if (kind === 'key') {
      match.value = this.keyAt(current.at);
    } else if (kind === 'entry') {
      match.text = context.document.input.entry;
    } else if (kind !== 'node' && kind !== 'exists' && kind !== 'place') {
      keeper.keep(match, kind, node, isContext, current);
    }
    // Any match of context may turn out to be late, and the warning needs its place.
    if (isContext && match.where === null) {
      match.where = current.at;
      keeper.track(match, true);
    }
    match.isInRecord = isContext && this.walker.record !== null;
    this.limits.spend(MATCH_BYTES, isContext, current.at);
  }

  /** The `field.key` of the element that is beginning at this address. */
  keyAt(at: number): number {
    return this.context.window.offsetOf(at) + this.counters.sharedOffsets;
  }

  textOf(match: Match): string {
    return this.keeper.textOf(match);
  }

  convert(field: CompiledField, match: Match): Conversion {
    return convert(field, this.textOf(match));
  }

  reportInvalid(problems: Problem[]): void {
    const { context, keeper } = this;
    if (this.plan.reportsInvalid)
      passToCaller(problems, context.counters.kinds.indexOf(this.counters), context, keeper);
    else warnOrFail(problems, context, keeper);
  }

  refuseAncestor(field: CompiledField): void {
    if (this.spoilsTrial()) return;
    const problem = `An element that holds records is not kept whole, but ${describeField(field)} reads one`;
    this.context.reporter.fail('invalid-path', problem, this.current.at, 'Name a value inside it.');
  }

  countRepeats(bytes: number): void {
    if (!this.spoilsTrial()) this.limits.countRepeats(bytes, this.current.at);
  }

  checkOpenMatches(bytes: number): void {
    this.limits.checkOpenMatches(bytes, this.current.at);
  }

  countDoubts(doubts: Doubt[]): void {
    this.doubts.add(doubts, this.keeper);
  }

  warnLate(field: CompiledField, match: Match | null): boolean {
    if (this.spoilsTrial()) return false;
    const where = match?.where ? this.keeper.whereIs(match) : this.current.at;
    warnOfLateContext(this.context, field, where, match?.isInRecord ?? false);
    return true;
  }

  private spoilsTrial(): boolean {
    if (this.trial !== null) this.trial.isSpoilt = true;
    return this.trial !== null;
  }

  private beginRecord(record: Match): void {
    const { keeper, current } = this;
    this.counters.candidates++;
    record.where = current.at;
    keeper.track(record, false);
    if (this.walker.outerRecords.length > 0) return;
    this.limits.beginRecord(current.at);
    if (keeper.gathered > Math.min(MAX_ANCESTOR_BYTES, this.context.settings.limits.tokenBytes / 2)) keeper.abandon();
  }

  /** Sees that what is being gathered, with this much more, is within the limit. */
  private gather(bytes: number, at: number): void {
    const { keeper, limits } = this;
    keeper.gathered += bytes;
    if (this.walker.record !== null) limits.checkSize(at);
    if (keeper.gathered > this.context.settings.limits.tokenBytes) limits.refuse(false, at);
  }
}
