/** What running a plan needs of the document, which is a stream in the worker and a tree for `extract` and `select`. */
import type { Conversion, Invalid } from '../values/convert.ts';
import type { Captures, Doubt, Match } from './captures.ts';
import type { Move, State } from './match.ts';
import type { CompiledField, FieldKind } from './plan.ts';

/** An invalid value, or a missing one that is required. Then `match` is the record. */
export type Problem = {
  field: CompiledField;
  match: Match;
  invalid: Invalid;
  /** Its index in the row. */
  cell: number;
  isMissing: boolean;
  /** It is read as `null`, and does not cost the row. */
  isNull: boolean;
};

export interface Host {
  /** What the element at hand does to a state. */
  move(state: State): Move;
  /** Keeps what a field of this kind needs of a node of the element at hand. Sets `isOpen` if that takes its end. */
  keep(match: Match, kind: FieldKind, node: number, captures: Captures): void;
  /** The match's text, after the `whitespace` option. */
  textOf(match: Match): string;
  convert(field: CompiledField, match: Match): Conversion;
  /** The problems of one row, in the order of its cells. Throws if one of them ends the parse. */
  reportInvalid(problems: Problem[]): void;
  // The rest are for a stream, which alone has context, and input that has yet to be paid for.
  /** A path needed the text of an element around the record. */
  refuseAncestor?(field: CompiledField): void;
  /** The element at hand changes what is kept for the open element at this depth, in a way that later records may see. */
  noteChange?(depth: number): void;
  /** Counts work or output that the document's size does not bound. */
  countRepeats?(bytes: number): void;
  /** So many bytes' worth of partial matches are open at once. Throws if that is too much. */
  checkOpenMatches?(bytes: number): void;
  /** Whether every element in the one at hand, and unless `isOnlyContent` that one too, leaves this state as it is and matches nothing. */
  isInert?(state: State, isOnlyContent: boolean): boolean;
  /** The doubts have had a say in which records there are, or in their values. */
  countDoubts?(doubts: Doubt[]): void;
  /** The match would have changed a record that has already been passed on. False if it must be told again later. */
  warnLate?(field: CompiledField, match: Match | null): boolean;
}
