/**
 * Turns a record's captures into a row: its values in the order of the shape's fields. A list is its length and then
 * its items, and a `field.one` is a list of one item or none. Text stays a match, for the sink to take as it likes.
 */
import { type Invalid, missingValue } from '../values/convert.ts';
import type { Captures, Match } from './captures.ts';
import type { Evaluator } from './evaluator.ts';
import type { Host } from './host.ts';
import { type CompiledField, isText } from './plan.ts';

/** A string is a day. */
export type Cell = Match | number | bigint | boolean | string | null;

export class RowReader {
  /** The first `length` are the row. */
  readonly cells: Cell[] = [];
  length = 0;
  /** Of all its texts, each as often as it occurs. */
  size = 0;
  private readonly host: Host;
  private readonly evaluator: Evaluator;
  private record!: Match;
  private isWhole = true;

  constructor(host: Host, evaluator: Evaluator) {
    this.host = host;
    this.evaluator = evaluator;
  }

  /** False if the record is to be left out, for want of a required value. */
  read(field: CompiledField, record: Match): boolean {
    this.length = this.size = 0;
    this.record = record;
    this.isWhole = true;
    this.readMatch(field, record);
    if (this.evaluator.doubts.length > 0) this.host.countDoubts?.(this.evaluator.doubts);
    return this.isWhole;
  }

  private readField(field: CompiledField, captures: Captures): void {
    if (field.isList) {
      const matches = this.evaluator.all(field, captures);
      this.cells[this.length++] = matches.length;
      for (const match of matches) this.readMatch(field, match);
      return;
    }
    const match = this.evaluator.first(field, captures);
    if (field.item !== null) this.cells[this.length++] = match === null ? 0 : 1;
    if (match !== null) this.readMatch(field, match);
    else if (field.item === null) this.cells[this.length++] = field.kind === 'exists' ? false : null;
    if (!field.isRequired || !this.isWhole || (match !== null && (field.item || this.cells[this.length - 1] !== null)))
      return;
    this.isWhole = false;
    this.host.reportInvalid({ problem: missingValue(field.name), advice: '' }, this.record, false);
  }

  private readMatch(field: CompiledField, match: Match): void {
    if (field.item === null) this.cells[this.length++] = this.valueOf(field, match);
    else for (const each of field.item.fields) this.readField(each, match.item as Captures);
  }

  private valueOf(field: CompiledField, match: Match): Cell {
    const { kind } = field;
    if (match.isOpen) this.host.refuseAncestor?.(field);
    this.size += match.size;
    if (isText(kind)) return kind === 'entry' && match.text === null ? null : match;
    if (kind === 'exists') return true;
    // Positions and places have their value already. Context is converted once, however many rows repeat it.
    if (match.value === undefined) match.value = this.host.convert(field, match);
    if (typeof match.value !== 'object' || match.value === null) return match.value;
    this.host.reportInvalid(match.value as Invalid, match, field.isLenient);
    return null;
  }
}
