/** What following a plan leaves behind: the matches of each field, and the conditions that they still depend on. */
import type { Place } from '../model/events.ts';
import type { Conversion } from '../values/convert.ts';
import type { Reason } from './doubts.ts';
import type { CompiledField, Predicate } from './plan.ts';

/** How many matches may be added to a short list before those that have been ruled out are dropped. */
const PRUNING_SLACK = 4;
/** What a match weighs, apart from its text. */
export const MATCH_BYTES = 8;
/** Any number of rows may repeat a text of context, so the answers for one longer than this are kept. */
export const LONG_TEXT = 1024;

/** A node that a field's path has matched, and what is kept of it. */
export class Match {
  /** Rises through the document. */
  readonly order: number;
  /** `null` if it holds whatever comes. */
  condition: Condition | null;
  /** The field's match before this one. */
  earlier: Match | null = null;
  untilPruning: number = PRUNING_SLACK;
  item: Captures | null = null;
  /** Its element has yet to end, so its text is not whole. */
  isOpen = false;
  /** In the worker, text stays a span until a string is needed. `start` is 0 if there is no span. */
  start = 0;
  end = 0;
  escaping = 0;
  /** The `whitespace` option has yet to be applied to the span. */
  isUntrimmed = false;
  text: string | null = null;
  /** Some row has had it already. */
  isWritten = false;
  /** It is context, but lies in a record. */
  isInRecord = false;
  /** A doubt about it has been counted. */
  isDoubted = false;
  /** What is made of it, if not text. For a long text that many rows repeat, the one array that carries it to the client. */
  value: Conversion | [string] | undefined = undefined;
  /** For a message: the address of its tag with the attribute's name, if any, or else its place. */
  where: number | Place | null = null;
  attributeName = '';

  constructor(order: number, condition: Condition | null) {
    this.order = order;
    this.condition = condition;
  }

  /** Of its text, in bytes or in UTF-16 units. */
  get size(): number {
    return this.text?.length ?? this.end - this.start;
  }
}

/** One value of a row. Text stays a match, for whoever writes the row to take as it likes. A string is a day. */
export type Cell = Match | number | bigint | boolean | string | null;

/** Comparisons that probably missed their aim, with the first of them. `doubts.ts` says which do. */
export type Doubt = {
  /** 0 once they have been counted for the warning. */
  count: number;
  match: Match;
  reason: Reason;
  field: CompiledField;
  /** One of them let a node through. */
  hasPassed: boolean;
  /** They matter only if this holds. */
  condition: Condition | null;
  earlier: Doubt | null;
};

/** The matches of one scope's fields, read from one node. */
export class Captures {
  /** By slot, the latest match. */
  readonly latest: (Match | null)[] = [];
  readonly order: number;
  /** An attribute lies one level below its element. */
  readonly depth: number;
  /** The nearest captures of paths that go up, at the node's own element or above it. */
  readonly context: Captures | null;
  /** They were gathered for a path that goes up out of a record, and so outlive the record. */
  isContext: boolean;
  /** The order of the record whose path or shape they belong to. 0 for context. */
  recordOrder = 0;
  /** They have had more than one active path at once. */
  hasForked = false;
  /** By slot, what the last record to read it was told: the last match, or `null`. */
  answers: (Match | null | undefined)[] | null = null;
  /** By slot, the latest doubt about the tests in its path. */
  doubts: (Doubt | undefined)[] | null = null;

  constructor(size: number, order: number, depth: number, context: Captures | null, isContext: boolean) {
    for (let slot = 0; slot < size; slot++) this.latest.push(null);
    this.order = order;
    this.depth = depth;
    this.context = context;
    this.isContext = isContext;
  }

  /** Whether a match under this condition, at this place in the document or after it, could change nothing. */
  isFull({ slot, isList }: CompiledField, order: number, condition: Condition | null): boolean {
    const latest = this.latest[slot];
    return latest !== null && !isList && latest.order <= order && implies(condition, latest.condition);
  }

  /** Those that wait for the same condition are joined, so that the list stays short. */
  addDoubt(slot: number, doubt: Doubt): void {
    this.doubts ??= [];
    let last: Doubt | null = this.doubts[slot] ?? null;
    while (last !== null && (last.count === 0 || verdictOf(last.condition) === false)) last = last.earlier;
    if (last?.earlier?.count && undecided(last.condition) === undecided(last.earlier.condition)) {
      last.earlier.count += last.count;
      last.earlier.hasPassed ||= last.hasPassed;
      last = last.earlier;
    }
    doubt.earlier = last;
    this.doubts[slot] = doubt;
  }

  /** Returns `null` if the field had that node already, which then holds under either condition. */
  add({ slot, isList }: CompiledField, order: number, condition: Condition | null): Match | null {
    let later: Match | null = null;
    let earlier = this.latest[slot];
    // Only the nodes of one element can come out of order.
    while (earlier !== null && earlier.order > order) {
      later = earlier;
      earlier = earlier.earlier;
    }
    if (earlier !== null && earlier.order === order) {
      earlier.condition = either(condition, earlier.condition);
      return null;
    }
    const match = new Match(order, condition);
    if (earlier !== null) match.untilPruning = earlier.untilPruning - 1;
    match.earlier = earlier !== null && verdictOf(earlier.condition) === false ? earlier.earlier : earlier;
    if (later === null) this.latest[slot] = match;
    else later.earlier = match;
    if (match.untilPruning <= 0) prune(match, isList);
    return match;
  }
}

/** The children of one element that have reached a predicate, which is what their positions count. */
export class Group {
  readonly predicate: Predicate;
  /** For each test, how many have been given it. */
  readonly counts: number[];
  /** The one that has not ended. */
  open: Condition | null = null;
  /** Those that have passed all but the tests that must wait. */
  waiting: Condition[] = [];
  /** The evaluation in which `waiting` was last evaluated. */
  evaluation = 0;

  constructor(predicate: Predicate) {
    this.predicate = predicate;
    this.counts = predicate.tests.map(() => 0);
  }
}

/** One node at one predicate. It holds if the node passes and `within` holds, or else if `otherwise` holds. */
export class Condition {
  /** `null` while it is not known. */
  passes: boolean | null = null;
  within: Condition | null;
  otherwise: Condition | null = null;
  group: Group | null = null;
  /** What its tests read. */
  captures: Captures | null = null;
  self: Match | null = null;
  /** What is known in one evaluation, which the rest of the document may change. */
  evaluation = 0;
  passesForNow = false;
  holdsForNow = false;

  constructor(within: Condition | null) {
    this.within = within;
  }
}

/** The bytes that a match is taken to keep, with those of its item. */
export function weigh(match: Match): number {
  return MATCH_BYTES + match.size + weighAll(match.item);
}

export function weighAll(captures: Captures | null): number {
  let bytes = 0;
  for (let match of captures?.latest ?? []) {
    for (; match !== null; match = match.earlier) if (verdictOf(match.condition) !== false) bytes += weigh(match);
  }
  return bytes;
}

export function either(one: Condition | null, other: Condition | null): Condition | null {
  if (one === null || other === null) return null;
  const condition = new Condition(one);
  condition.passes = true;
  condition.otherwise = other;
  return condition;
}

/** `null` unless the answer is sure and quick to find. */
export function verdictOf(condition: Condition | null): boolean | null {
  let verdict: boolean | null = true;
  for (let each = condition; each !== null; each = each.within) {
    if (each.otherwise !== null) return null;
    if (each.passes === false) return false;
    if (each.passes === null) verdict = null;
  }
  return verdict;
}

/** The first part of a condition that is not known to pass. */
function undecided(condition: Condition | null): Condition | null {
  let each = condition;
  while (each?.passes && each.otherwise === null) each = each.within;
  return each;
}

/** False unless the answer is sure and quick to find. */
function implies(one: Condition | null, other: Condition | null): boolean {
  const wanted = undecided(other);
  if (wanted === null) return true;
  let each = one;
  while (each !== null && each !== wanted && each.otherwise === null) each = each.within;
  return each === wanted;
}

/** Drops the matches before `latest` that can no longer count. Waiting as long as the list is long keeps that linear. */
export function prune(latest: Match, isList: boolean): void {
  let kept = latest;
  let length = 0;
  for (let match = latest.earlier; match !== null; match = match.earlier) {
    const verdict = verdictOf(match.condition);
    if (verdict === false) continue;
    // A sure match outranks all after it.
    if (verdict && !isList) [kept, length] = [latest, 0];
    kept = kept.earlier = match;
    length++;
  }
  kept.earlier = null;
  latest.untilPruning = length + PRUNING_SLACK;
}
