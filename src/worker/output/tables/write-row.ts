/** Writes a row by its template, to a sink that knows nothing of paths. */
import type { Match } from '../../../common/paths/captures.ts';
import type { CompiledField } from '../../../common/paths/plan.ts';
import type { Cell } from '../../../common/paths/read-row.ts';
import type { Literal, Part, Template } from './template.ts';

/** How a sink gets at a match's text. */
export interface Texts {
  textOf(match: Match): string;
  restoreSpan(match: Match): void;
}

export type Value = Exclude<Cell, null>;

export interface Sink {
  literal(literal: Literal): void;
  value(cell: Value, part: Part): void;
  /** Writes a value into the heap at `out`, as part of a row of the kernel's. Returns the end, or 0 if it cannot. */
  encode(cell: Value, part: Part, out: number): number;
  /** The items of a list that makes one cell. `field` is what gave their values. */
  joined?(cells: Cell[], field: CompiledField): void;
}

/** Takes cells from `first` on, as `src/common/paths/read-row.ts` lays them out, and returns the index after the last. */
export function writeRow({ parts, after }: Template, cells: Cell[], first: number, sink: Sink): number {
  let next = first;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const { items, field } = part;
    const cell = cells[next++];
    sink.literal(part.before);
    if (items === null ? cell === null : !cell) {
      sink.literal(part.absent);
    } else if (items === null) {
      sink.value(cell as number, part);
    } else if (part.isJoined) {
      next = writeJoined(field, cell as number, cells, next, sink);
    } else {
      for (let item = 0; item < Number(cell); item++) {
        sink.literal(item === 0 ? part.open : part.between);
        if (field.item !== null) next = writeRow(items, cells, next, sink);
        else if (field.isList) sink.value(cells[next++] as number, part);
      }
      sink.literal(part.close);
    }
  }
  sink.literal(after);
  return next;
}

function writeJoined(list: CompiledField, count: number, cells: Cell[], first: number, sink: Sink): number {
  let next = first;
  let innermost = list;
  while (innermost.item !== null) [innermost] = innermost.item.fields;
  const values = Array.from({ length: count }, (): Cell => {
    // Each `field.one` on the way says whether it has a match.
    for (let field = list.item?.fields[0]; field?.item; [field] = field.item.fields) if (!cells[next++]) return null;
    return cells[next++];
  });
  sink.joined?.(values, innermost);
  return next;
}
