/** Writes a row by its template, to a sink that knows nothing of paths. */
import type { Cell, Match } from '../../../common/paths/captures.ts';
import type { CompiledField } from '../../../common/paths/plan.ts';
import type { Literal, Part, Template } from './template.ts';

/** How a sink gets at a match's text. */
export interface Texts {
  textOf(match: Match): string;
  restoreSpan(match: Match): void;
}

export type PresentCell = Exclude<Cell, null>;

export interface Sink {
  literal(literal: Literal): void;
  value(cell: PresentCell, part: Part): void;
  /** Writes a value into the heap at `out`, as part of a row of the kernel's. Returns the end, or 0 if it cannot. */
  encode(cell: PresentCell, part: Part, out: number): number;
  /** The items of a list that makes one cell, each with the field that gave it. */
  joined?(items: [Cell, CompiledField][]): void;
}

/** As `src/common/paths/read-row.ts` lays it out. */
type Row = { cells: Cell[]; starts: number[] };

export function writeRow({ parts, after }: Template, { cells, starts }: Row, sink: Sink): void {
  // A table may have only some of the shape's keys, in another order.
  for (let index = 0; index < parts.length; index++)
    writePart(parts[index], cells, starts[parts[index].field.slot], sink);
  sink.literal(after);
}

/** Takes cells from `first` on, and returns the index after the last. */
function writePart(part: Part, cells: Cell[], first: number, sink: Sink): number {
  const { items, field } = part;
  const cell = cells[first];
  let next = first + 1;
  sink.literal(part.before);
  if (items === null ? cell === null : !cell) {
    sink.literal(part.absent);
  } else if (items === null) {
    sink.value(cell as PresentCell, part);
  } else if (part.isJoined) {
    next = writeJoined(field, cells, first, sink);
  } else {
    for (let item = 0; item < Number(cell); item++) {
      sink.literal(item === 0 ? part.open : part.between);
      if (field.item === null && field.isList) sink.value(cells[next++] as PresentCell, part);
      for (let index = 0; index < items.parts.length; index++) next = writePart(items.parts[index], cells, next, sink);
      sink.literal(items.after);
    }
    sink.literal(part.close);
  }
  return next;
}

function writeJoined(list: CompiledField, cells: Cell[], first: number, sink: Sink): number {
  let next = first;
  // Each `field.one` on the way says whether it has a match, and of the alternatives of a `field.first` only one has.
  const takeItem = (field: CompiledField): [Cell, CompiledField] => {
    if (field.item === null) return [cells[next++], field];
    const values = field.item.fields.flatMap((each) => (each.item === null || cells[next++] ? [takeItem(each)] : []));
    return values[0] ?? [null, field];
  };
  const items = Array.from({ length: cells[next++] as number }, () => takeItem(list));
  sink.joined?.(items);
  return next;
}
