/**
 * Answers what a field has matched, and whether a node passes a predicate's tests, from the captures so far.
 *
 * Captures that began before the open record are its context. Of those, only what came before the record counts, and
 * what each record was told is remembered, so that a later change can be reported.
 */
import { applyWhitespace } from '../text/whitespace.ts';
import {
  type Captures,
  type Condition,
  type Doubt,
  type Group,
  LONG_TEXT,
  MATCH_BYTES,
  type Match,
  prune,
  verdictOf,
  weigh,
} from './captures.ts';
import { compare, type Value } from './compare.ts';
import { doubtFinder } from './doubts.ts';
import type { Host } from './host.ts';
import { type Comparison, type CompiledField, FROM_ROOT, type Test, type UpwardBranch } from './plan.ts';

/** Passing over more matches of context than this, for one record, counts as repeated work. */
const FREE_SEARCH = 16;

/** The matches of one branch of a field's path. */
type Source = { captures: Captures; slot: number; isLatest: boolean; matches: Match[] };

/** A field and the context that a record has had its answer from. */
export type Watched = [CompiledField, Source];

export class Evaluator {
  /** The order of the open record, or 0. */
  recordOrder = 0;
  /** The captures of absolute paths. */
  root: Captures | null = null;
  /** Those that the answers of this evaluation rest on. */
  readonly doubts: Doubt[] = [];
  private readonly host: Host;
  private readonly lastScans: Map<Test, [text: string, part: string | null, result: Value]> = new Map();
  /** Asks for a `recheck` when the captures' element ends. */
  private readonly watch: (watched: Watched) => void;
  /** Nothing is found during one evaluation, so answers can be kept for its length. */
  private evaluation = 1;

  constructor(host: Host, watch: Evaluator['watch']) {
    this.host = host;
    this.watch = watch;
  }

  beginEvaluation(): void {
    this.evaluation++;
    if (this.doubts.length > 0) this.doubts.length = 0;
  }

  first(field: CompiledField, captures: Captures): Match | null {
    const latest = captures.latest[field.slot];
    const isSimple =
      captures.doubts === null && (latest === null || (latest.earlier === null && latest.condition === null));
    if (isSimple && field.ancestors.length === 0 && captures.order >= this.recordOrder) return latest;
    return this.all(field, captures)[0] ?? null;
  }

  /** In document order. Unless the field is a list, only the first is of use. */
  all(field: CompiledField, captures: Captures): Match[] {
    let matches = this.matchesIn(captures, field, field.slot);
    if (field.ancestors.length > 0 || captures.order < this.recordOrder) {
      matches = this.withContext(field, captures, matches);
    }
    if (field.isRepeated && field.isList) {
      for (const match of matches) this.host.countRepeats?.(weigh(match));
    }
    return matches;
  }

  /** Decides the tests that wait for a group of context, which has had its last member. */
  closeGroup(group: Group): void {
    this.beginEvaluation();
    this.evaluateWaiting(group);
    for (const member of group.waiting.splice(0)) member.passes = member.passesForNow;
  }

  /** The context is complete, and may have changed since a record read it. */
  recheck([field, source]: Watched): void {
    this.beginEvaluation();
    this.rememberAnswer(field, { ...source, matches: this.matchesIn(source.captures, field, source.slot) }, true);
  }

  holds(condition: Condition | null): boolean {
    if (condition === null) return true;
    if (condition.evaluation !== this.evaluation) {
      let holds = false;
      let isSure = true;
      for (let each: Condition | null = condition; each !== null && !holds; each = each.otherwise) {
        if (each.passes === null) this.evaluateWaiting(each.group as Group);
        holds = (each.passes ?? each.passesForNow) && this.holds(each.within);
        isSure &&= each.passes === false || (each.passes === true && (each.within === null || isDecided(each.within)));
      }
      // A sure answer replaces what it was worked out from, so that matches that can no longer count are dropped.
      if (isSure) [condition.passes, condition.within, condition.otherwise] = [holds, null, null];
      condition.holdsForNow = holds;
      condition.evaluation = this.evaluation;
    }
    return condition.holdsForNow;
  }

  /** Gives a node the tests from `from` up to `to`. Each that it reaches counts it by `step`, which is 0 for a trial. */
  passes(node: Condition, from: number, to: number, step: number): boolean {
    const { predicate, counts } = node.group as Group;
    const { doubts } = this;
    const earlierDoubts = doubts.length;
    let passes = true;
    for (let index = from; index < to; index++) {
      const position = counts[index] + 1;
      if (passes) counts[index] += step;
      const { length } = doubts;
      if (this.evaluate(predicate.tests[index], node, position, position)) continue;
      passes = false;
      if (this.isDecisive(length, earlierDoubts)) break;
    }
    return passes;
  }

  /** Inside a record, the group is whole by now. Around it, this is the answer as things stand. */
  private evaluateWaiting(group: Group): void {
    if (group.evaluation === this.evaluation) return;
    group.evaluation = this.evaluation;
    const { predicate, open } = group;
    let members = group.waiting;
    if (open !== null) {
      open.passesForNow = false;
      const { order } = open.captures as Captures;
      const isAround = order < this.recordOrder || (this.recordOrder > 0 && predicate.isOnSelf);
      if (isAround && this.passes(open, predicate.early, predicate.late, 0)) members = [...members, open];
    }
    for (const member of members) member.passesForNow = false;
    for (const test of predicate.tests.slice(predicate.late)) {
      members = members.filter((member, index, { length }) => this.evaluate(test, member, index + 1, length));
    }
    for (const member of members) member.passesForNow = true;
  }

  private evaluate(test: Test, node: Condition, position: number, last: number): Value {
    if (typeof test !== 'object') return test;
    if ('field' in test) {
      const { operator, field } = test;
      if (operator === 'all') return this.all(field, node.captures as Captures).map((each) => this.textOf(each, field));
      const match = this.first(field, node.captures as Captures);
      return operator === 'exists' ? match !== null : match === null ? '' : this.textOf(match, field);
    }
    const { operator, operands } = test;
    if (operator === '.') return this.textOf(node.self as Match, (node.group as Group).predicate.field);
    if (operator === 'position') return position;
    if (operator === 'last') return last;
    if (operator === 'and' || operator === 'or') {
      const isOr = operator === 'or';
      const earlierDoubts = this.doubts.length;
      let outcome = !isOr;
      for (const operand of operands) {
        const { length } = this.doubts;
        if (!this.evaluate(operand, node, position, last) === isOr) continue;
        outcome = isOr;
        if (this.isDecisive(length, earlierDoubts)) break;
      }
      return outcome;
    }
    const one = this.evaluate(operands[0], node, position, last);
    if (operator === 'not') return !one;
    if (operator === 'normalize-space') return this.scan(test, String(one), null);
    const other = this.evaluate(operands[1], node, position, last);
    if (operator === 'contains') return this.scan(test, String(one), String(other));
    if (operator === 'starts-with') return String(one).startsWith(String(other));
    // A literal that reads as a number has become one. Against any other, XPath's `<` would always be false.
    const asText = typeof operands[0] === 'string' || typeof operands[1] === 'string';
    const passed = compare(operator, one, other, asText);
    if (this.host.countDoubts) {
      this.findDoubts(operator, operands[0], one, operands[1], other, node, passed);
      this.findDoubts(MIRRORED[operator], operands[1], other, operands[0], one, node, passed);
    }
    return passed;
  }

  /** Searches a text for a part, or without one collapses it. Every record may ask that of one long text of context. */
  private scan(test: Test, text: string, part: string | null): Value {
    const last = text.length > LONG_TEXT ? this.lastScans.get(test) : undefined;
    if (last?.[0] === text && last[1] === part) return last[2];
    const result = part === null ? applyWhitespace(text, 'collapse') : text.includes(part);
    if (text.length > LONG_TEXT) this.lastScans.set(test, [text, part, result]);
    return result;
  }

  /**
   * A part of a test has given the outcome that decides the whole. If it added no doubt to the `before` that there
   * were, then those of the other parts, from `start` on, make no difference and are forgotten.
   */
  private isDecisive(before: number, start: number): boolean {
    if (this.doubts.length > before) return false;
    if (before > start) this.doubts.length = start;
    return true;
  }

  /** Looks at the document's values on the left side of a comparison. */
  private findDoubts(
    operator: Comparison,
    left: Test,
    value: Value,
    right: Test,
    other: Value,
    node: Condition,
    hasPassed: boolean,
  ): void {
    if (typeof left !== 'object' || (typeof value !== 'string' && !Array.isArray(value))) return;
    const reasonOf = doubtFinder(operator, other, typeof right !== 'object', hasPassed);
    if (reasonOf === null) return;
    if (typeof value === 'string' && reasonOf(value) === null) return;
    const reasons = [value].flat().map(reasonOf);
    const first = reasons.findIndex(Boolean);
    const match = first < 0 ? undefined : this.matchesOf(left, node)[first];
    if (match === undefined || match.isDoubted) return;
    const { field } = (node.group as Group).predicate;
    const [count, reason] = [reasons.filter(Boolean).length, reasons[first] as Doubt['reason']];
    this.doubts.push({ count, match, reason, field, hasPassed, condition: null, earlier: null });
  }

  /** Where an operand's texts come from. */
  private matchesOf(operand: Test, node: Condition): Match[] {
    if (typeof operand !== 'object') return [];
    if (!('field' in operand)) {
      return operand.operator === '.' ? [node.self as Match] : this.matchesOf(operand.operands[0] ?? '', node);
    }
    const { length } = this.doubts;
    const matches = this.all(operand.field, node.captures as Captures);
    // They were noted when the operand was evaluated.
    this.doubts.length = length;
    return matches;
  }

  textOf(match: Match, field: CompiledField): string {
    if (!match.isOpen) return this.host.textOf(match);
    this.host.refuseAncestor?.(field);
    return '';
  }

  private matchesIn(captures: Captures, field: CompiledField, slot: number): Match[] {
    const isContext = captures.order < this.recordOrder;
    const matches: Match[] = [];
    let searched = 0;
    for (let match = captures.latest[slot]; match !== null; match = match.earlier, searched++) {
      if ((!isContext || match.order < this.recordOrder) && this.holds(match.condition)) matches.push(match);
    }
    const passedOver = field.isList ? searched - matches.length : searched;
    if (isContext && passedOver > FREE_SEARCH) this.host.countRepeats?.(passedOver * MATCH_BYTES);
    // Many active paths may share these captures, and each reads them.
    if (passedOver > FREE_SEARCH) prune(captures.latest[slot] as Match, field.isList);
    const found: Doubt[] = [];
    for (let doubt = captures.doubts?.[slot] ?? null; doubt !== null; doubt = doubt.earlier) {
      // That a path matches something is not in doubt for the nodes that it missed.
      const matters = doubt.hasPassed || field.kind !== 'exists' || matches.length === 0;
      if (doubt.count > 0 && matters && this.holds(doubt.condition)) found.push(doubt);
    }
    for (const doubt of found.reverse()) this.doubts.push(doubt);
    return matches.reverse();
  }

  private withContext(field: CompiledField, captures: Captures, own: Match[]): Match[] {
    const sources: Source[] = [{ captures, slot: field.slot, isLatest: false, matches: own }];
    for (const branch of field.ancestors) {
      const { slot, isLatest } = branch;
      for (const ancestor of this.ancestorsOf(branch, captures)) {
        sources.push({ captures: ancestor, slot, isLatest, matches: this.matchesIn(ancestor, field, slot) });
      }
    }
    const merged = merge(sources);
    for (const source of sources) {
      // What comes later cannot displace a first match that another branch found.
      const matters = field.isList || merged[0] === source.matches[0] || this.hidesEarlier(field, source, merged[0]);
      if (matters && source.captures.order < this.recordOrder) this.rememberAnswer(field, source, false);
    }
    return merged;
  }

  /** Whether context leads into the record, to a match that it may not give, but that comes before `first`. */
  private hidesEarlier({ kind }: CompiledField, { captures, slot }: Source, first: Match): boolean {
    const match = captures.latest[slot];
    const isBetween = match !== null && match.order >= this.recordOrder && match.order < first.order;
    return isBetween && kind !== 'exists' && verdictOf(match.condition) === true;
  }

  /** The captures that a branch reads, from those of the node at which it starts. */
  private ancestorsOf({ levels, axis }: UpwardBranch, captures: Captures): Captures[] {
    if (levels === FROM_ROOT) return this.root === null ? [] : [this.root];
    const depth = captures.depth - levels - (axis === null ? 0 : 1);
    let ancestor = captures.context;
    while (ancestor !== null && ancestor.depth > depth) ancestor = ancestor.context;
    if (axis === null) return ancestor?.depth === depth ? [ancestor] : [];
    const { pick } = axis;
    const found: Captures[] = [];
    let searched = 0;
    for (; ancestor !== null && found.length !== pick?.position; ancestor = ancestor.context, searched++) {
      if (pick === null || this.first(pick.marker, ancestor) !== null) found.push(ancestor);
    }
    if (searched > FREE_SEARCH) this.host.countRepeats?.(searched * MATCH_BYTES);
    if (pick === null) return found;
    return pick.position === Infinity || found.length === pick.position ? found.slice(-1) : [];
  }

  /** Remembers what a record gets from its context, and warns if an earlier record got something else. */
  private rememberAnswer(field: CompiledField, source: Source, isFinal: boolean): void {
    const { captures, slot, isLatest, matches } = source;
    const answer = matches.at(field.isList ? -1 : 0) ?? null;
    captures.answers ??= [];
    const before = captures.answers[slot];
    // The latest match is expected to change. It is late only if no record got any.
    const isExpected = isLatest ? !isFinal || before : before && answer && field.kind === 'exists';
    if (before === undefined) {
      this.watch([field, source]);
    } else if (before !== answer && !isExpected) {
      // The first that the earlier record did not get.
      const late = (field.isList && matches[matches.indexOf(before as Match) + 1]) || answer;
      if (this.host.warnLate?.(field, late) === false) return;
    }
    captures.answers[slot] = isLatest ? (answer ?? before ?? null) : answer;
  }
}

/** The operator that gives the same outcome with its operands exchanged. */
const MIRRORED: Record<Comparison, Comparison> = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

function isDecided({ passes, within, otherwise }: Condition): boolean {
  return passes !== null && within === null && otherwise === null;
}

/** In document order, and each node once. */
function merge(sources: Source[]): Match[] {
  const lists = sources.filter(({ matches }) => matches.length > 0);
  if (lists.length <= 1) return lists[0]?.matches ?? [];
  const sorted = lists.flatMap(({ matches }) => matches).sort((one, other) => one.order - other.order);
  return sorted.filter(({ order }, index) => order !== sorted[index - 1]?.order);
}
