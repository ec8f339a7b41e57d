/**
 * Turns a record's captures into a row, and decides whether the row is kept. Its cells are in the order of the shape's
 * fields. A list is its length and then its items, and a `field.one` is a list of one item or none. So the shape
 * `{ id: field.number('@id'), tags: field.many('t'), by: field.one('by', 'name') }` may give `7, 2, "a", "b", 0`.
 */
import { applyWhitespace } from '../text/whitespace.ts';
import { type Invalid, missingValue } from '../values/convert.ts';
import { type Captures, type Cell, Match } from './captures.ts';
import type { Evaluator } from './evaluator.ts';
import { holdsSearch, passesFilters } from './filter-row.ts';
import type { Host, Problem } from './host.ts';
import { type CompiledField, isText, type Plan, readsText, type Scope } from './plan.ts';

export class RowReader {
  /** The first `length` are the row. */
  readonly cells: Cell[] = [];
  length = 0;
  /** By slot, the first cell of each of the record's own fields. */
  readonly starts: number[] = [];
  /** Of all its texts, each as often as it occurs. */
  size = 0;
  private readonly plan: Plan;
  private readonly host: Host;
  private readonly evaluator: Evaluator;
  private readonly isRecovering: boolean;
  private readonly hasFilters: boolean;
  private record!: Match;
  private problems: Problem[] = [];
  private isFound = false;

  constructor(plan: Plan, host: Host, evaluator: Evaluator, isRecovering: boolean) {
    this.plan = plan;
    this.host = host;
    this.evaluator = evaluator;
    this.isRecovering = isRecovering;
    this.hasFilters = (plan.record.item as Scope).fields.some(({ filter }) => filter !== null);
  }

  /** Whether a record that has passed its path's tests may yet be dropped or left out. */
  get mayDrop(): boolean {
    const { plan, isRecovering } = this;
    return this.hasFilters || plan.search !== '' || plan.reportsInvalid || (isRecovering && hasRequired(plan.record));
  }

  /** False if the row is dropped or left out. If it `isSkipped`, nothing is reported. */
  read(record: Match, isSkipped: boolean): boolean {
    const { fields } = this.plan.record.item as Scope;
    const { doubts } = this.evaluator;
    this.length = this.size = 0;
    this.record = record;
    this.isFound = this.plan.search === '';
    if (this.problems.length > 0) this.problems = [];
    for (let slot = 0; slot < fields.length; slot++) {
      this.starts[slot] = this.length;
      this.readField(fields[slot], record.item as Captures);
    }
    if (doubts.length > 0 && !isSkipped) this.host.countDoubts?.(doubts);
    // An invalid value counts only in a row that no other condition drops.
    if (!this.isFound || !this.passes(this.problems)) return false;
    return this.problems.length === 0 || this.passesWithProblems(isSkipped);
  }

  private passesWithProblems(isSkipped: boolean): boolean {
    const { problems } = this;
    const serious = problems.filter(({ isNull }) => !isNull);
    const passes = this.passes(serious);
    // Where a value that is read as `null` drops the row, the faults of the other fields make no difference.
    if (!isSkipped) this.host.reportInvalid(problems.filter(({ field, isNull }) => passes || (isNull && field.filter)));
    // Otherwise a serious one has ended the parse, unless its row is skipped.
    const leavesOut = this.isRecovering || this.plan.reportsInvalid;
    return passes && !(leavesOut && serious.length > 0);
  }

  private passes(undecided: Problem[]): boolean {
    if (!this.hasFilters) return true;
    const cells = undecided.length > 0 ? new Set(undecided.map(({ cell }) => cell)) : null;
    return passesFilters(this.plan.record.item as Scope, this.cells, cells, this.host);
  }

  private readField(field: CompiledField, captures: Captures): void {
    const { cells, evaluator } = this;
    const cell = this.length;
    if (field.isList) {
      const matches = evaluator.all(field, captures);
      cells[this.length++] = matches.length;
      for (const match of matches) this.readMatch(field, match);
      return;
    }
    const match = evaluator.first(field, captures);
    if (field.item !== null) cells[this.length++] = match === null ? 0 : 1;
    if (match === null && field.item === null) cells[this.length++] = field.kind === 'exists' ? false : null;
    else if (match !== null && field.item?.layout?.kind === 'choice') this.readChoice(field.item, match, cell);
    else if (match !== null) this.readMatch(field, match);
    if (field.isRequired && cells[cell] === (field.item === null ? null : 0)) {
      const invalid = { problem: missingValue(field.name), advice: '' };
      this.problems.push({ field, match: this.record, invalid, cell, isMissing: true, isNull: false });
    }
  }

  private readMatch(field: CompiledField, match: Match): void {
    if (field.item !== null) for (const each of field.item.fields) this.readField(each, match.item as Captures);
    else this.cells[this.length] = this.valueOf(field, match, this.length++);
  }

  /** A `field.first` is a `field.one` whose item has a `field.one` for each alternative. At most one of those has its item. */
  private readChoice({ fields }: Scope, match: Match, cell: number): void {
    const { isFound, problems } = this;
    let isChosen = false;
    for (const alternative of fields) {
      const [start, earlier] = [this.length, problems.length];
      if (!isChosen) {
        this.readField(alternative, match.item as Captures);
        const added = problems.slice(earlier);
        isChosen = this.hasValue(alternative, start) || added.some(({ isNull }) => !isNull);
        if (isChosen) continue;
        for (const problem of added) problem.cell = cell;
        this.isFound = isFound;
      }
      this.length = start;
      this.cells[this.length++] = 0;
    }
    if (isChosen) return;
    this.length = cell;
    this.cells[this.length++] = 0;
  }

  /** Whether the field whose cells begin here is neither `null`, nor blank, nor an empty list. */
  private hasValue({ item, isList }: CompiledField, at: number): boolean {
    const cell = this.cells[at];
    if (!item && !isList) return cell instanceof Match ? this.trimmedText(cell) !== '' : cell !== null;
    return cell !== 0 && (isList || item?.layout?.kind !== 'field' || this.hasValue(item.fields[0], at + 1));
  }

  private valueOf(field: CompiledField, match: Match, cell: number): Cell {
    const { kind } = field;
    const { nulls, search, reportsInvalid } = this.plan;
    if (match.isOpen) this.host.refuseAncestor?.(field);
    if (kind === 'entry' && match.text === null) return null;
    this.size += match.size;
    if (!this.isFound && isSearched(field)) this.isFound = holdsSearch(match, search, this.host);
    if (nulls.length > 0 && readsText(kind) && nulls.includes(this.trimmedText(match))) return null;
    if (isText(kind)) return match;
    if (kind === 'exists') return true;
    // Positions and places have their value already. Context is converted once, however many rows repeat it.
    if (match.value === undefined) match.value = this.host.convert(field, match);
    if (typeof match.value !== 'object' || match.value === null) return match.value;
    const isNull = field.isLenient || (this.isRecovering && !reportsInvalid);
    this.problems.push({ field, match, invalid: match.value as Invalid, cell, isMissing: false, isNull });
    return null;
  }

  private trimmedText(match: Match): string {
    return applyWhitespace(this.host.textOf(match), 'trim');
  }
}

/** Whether the `search` option looks at this field. */
export function isSearched({ kind }: CompiledField): boolean {
  return readsText(kind) || kind === 'name' || kind === 'entry';
}

function hasRequired({ isRequired, item }: CompiledField): boolean {
  return isRequired || (item?.fields.some(hasRequired) ?? false);
}
