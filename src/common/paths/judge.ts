/**
 * Answers what a field has matched, and whether a node passes a gate's tests, from the findings so far.
 *
 * Findings that began before the open record are its context. Of those, only what came before the record counts, and
 * what each record was told is remembered, so that a later change can be reported.
 */
import { applyWhitespace } from '../text/whitespace.ts';
import { compare, toNumber, type Value } from './compare.ts';
import { type Condition, type Findings, type Group, type Match, weigh } from './findings.ts';
import type { Host } from './host.ts';
import { type Field, FROM_ROOT, type Test } from './plan.ts';

export class Judge {
  /** The order of the open record, or 0. */
  recordOrder = 0;
  /** The findings of absolute paths. */
  root: Findings | null = null;
  private readonly host: Host;
  /** Asks for `recheck` when the findings' element ends. */
  private readonly watch: (findings: Findings, field: Field, slot: number) => void;
  /** Nothing is found during one reading, so answers can be kept for its length. */
  private reading = 1;

  constructor(host: Host, watch: Judge['watch']) {
    this.host = host;
    this.watch = watch;
  }

  beginReading(): void {
    this.reading++;
  }

  first(field: Field, findings: Findings): Match | null {
    const latest = findings.latest[field.slot];
    const isSimple = latest === null || (latest.earlier === null && latest.condition === null);
    if (isSimple && field.ancestors.length === 0 && findings.order >= this.recordOrder) return latest;
    return this.all(field, findings)[0] ?? null;
  }

  /** In document order. Unless the field is a list, only the first is of use. */
  all(field: Field, findings: Findings): Match[] {
    let matches = this.matchesIn(findings, field.slot);
    if (field.ancestors.length > 0 || findings.order < this.recordOrder) {
      matches = this.withContext(field, findings, matches);
    }
    if (field.isRepeated && field.isList) {
      for (const match of matches) this.host.countRepeats?.(weigh(match));
    }
    return matches;
  }

  /** Once no more can be found, warns if a record was told something else. */
  recheck(findings: Findings, field: Field, slot: number): void {
    this.beginReading();
    this.tell(findings, field, slot, this.matchesIn(findings, slot));
  }

  holds(condition: Condition | null): boolean {
    if (condition === null) return true;
    if (condition.reading !== this.reading) {
      let holds = false;
      for (let each: Condition | null = condition; each !== null && !holds; each = each.otherwise) {
        if (each.passes === null) this.judgeWaiting(each.group as Group);
        holds = (each.passes ?? each.passesForNow) && this.holds(each.within);
      }
      condition.holdsForNow = holds;
      condition.reading = this.reading;
    }
    return condition.holdsForNow;
  }

  /** Gives a node the tests from `from` up to `to`. Each that it reaches counts it by `step`, which is 0 for a trial. */
  passes(node: Condition, from: number, to: number, step: number): boolean {
    const { gate, counts } = node.group as Group;
    for (let index = from; index < to; index++) {
      const position = counts[index] + 1;
      counts[index] += step;
      if (!this.evaluate(gate.tests[index], node, position, position)) return false;
    }
    return true;
  }

  /** Inside a record, the group is whole by now. Around it, this is the answer as things stand. */
  private judgeWaiting(group: Group): void {
    if (group.reading === this.reading) return;
    group.reading = this.reading;
    const { gate, open } = group;
    let members = group.waiting;
    if (open !== null) {
      open.passesForNow = false;
      const isAround = (open.findings as Findings).order < this.recordOrder;
      if (isAround && this.passes(open, gate.early, gate.late, 0)) members = [...members, open];
    }
    for (const member of members) member.passesForNow = false;
    for (const test of gate.tests.slice(gate.late)) {
      members = members.filter((member, index, { length }) => this.evaluate(test, member, index + 1, length));
    }
    for (const member of members) member.passesForNow = true;
  }

  private evaluate(test: Test, node: Condition, position: number, last: number): Value {
    if (typeof test !== 'object') return test;
    if ('field' in test) {
      const { operator, field } = test;
      if (operator === 'all') return this.all(field, node.findings as Findings).map((each) => this.textOf(each, field));
      const match = this.first(field, node.findings as Findings);
      return operator === 'exists' ? match !== null : match === null ? '' : this.textOf(match, field);
    }
    const { operator, operands } = test;
    if (operator === '.') return this.textOf(node.self as Match, (node.group as Group).gate.field);
    if (operator === 'position') return position;
    if (operator === 'last') return last;
    if (operator === 'and' || operator === 'or') {
      const isOr = operator === 'or';
      for (const operand of operands) if (!this.evaluate(operand, node, position, last) !== isOr) return isOr;
      return !isOr;
    }
    const one = this.evaluate(operands[0], node, position, last);
    if (operator === 'not') return !one;
    if (operator === 'normalize-space') return applyWhitespace(String(one), 'collapse');
    const other = this.evaluate(operands[1], node, position, last);
    if (operator === 'contains') return String(one).includes(String(other));
    if (operator === 'starts-with') return String(one).startsWith(String(other));
    return compare(operator, one, other, isText(operator, operands));
  }

  textOf(match: Match, field: Field): string {
    if (match.isOpen) this.host.refuseAncestor?.(field);
    return this.host.textOf(match);
  }

  private matchesIn(findings: Findings, slot: number): Match[] {
    const before = findings.order < this.recordOrder ? this.recordOrder : Infinity;
    const matches: Match[] = [];
    for (let match = findings.latest[slot]; match !== null; match = match.earlier) {
      if (match.order < before && this.holds(match.condition)) matches.push(match);
    }
    return matches.reverse();
  }

  private withContext(field: Field, findings: Findings, own: Match[]): Match[] {
    const sources = [{ findings, slot: field.slot, matches: own }];
    let merged = own;
    for (const { levels, slot } of field.ancestors) {
      let ancestor = levels === FROM_ROOT ? this.root : findings.context;
      const depth = levels === FROM_ROOT ? ancestor?.depth : findings.depth - levels;
      while (ancestor !== null && ancestor.depth > (depth as number)) ancestor = ancestor.context;
      if (ancestor === null || ancestor.depth !== depth) continue;
      const matches = this.matchesIn(ancestor, slot);
      sources.push({ findings: ancestor, slot, matches });
      merged = merged.length === 0 ? matches : merge(merged, matches);
    }
    for (const source of sources) {
      // What comes later cannot displace a first match that another branch found.
      const matters = field.isList || merged[0] === source.matches[0];
      if (matters && source.findings.order < this.recordOrder) {
        this.tell(source.findings, field, source.slot, source.matches);
      }
    }
    return merged;
  }

  private tell(findings: Findings, field: Field, slot: number, matches: Match[]): void {
    const answer = matches.at(field.isList ? -1 : 0) ?? null;
    findings.told ??= [];
    const before = findings.told[slot];
    if (before === undefined) this.watch(findings, field, slot);
    else if (before !== answer && !(before && answer && field.kind === 'exists')) {
      // The first that the earlier record did not get.
      this.host.warnLate?.(field, (field.isList && matches[matches.indexOf(before as Match) + 1]) || answer);
    }
    // Last, so that a host that cannot warn yet may throw, and be asked again.
    findings.told[slot] = answer;
  }
}

/** Against a literal that is no number, XPath's `<` would always be false. Here it compares text. */
function isText(operator: string, operands: Test[]): boolean {
  if (operator === '=' || operator === '!=') return false;
  return operands.some((operand) => typeof operand === 'string' && Number.isNaN(toNumber(operand)));
}

function merge(some: Match[], others: Match[]): Match[] {
  const sorted = [...some, ...others].sort((one, other) => one.order - other.order);
  return sorted.filter(({ order }, index) => order !== sorted[index - 1]?.order);
}
