/** Writes rows as the UTF-8 of a CSV or of JSON Lines, straight into the batch. */
import type { Match } from '../../../common/paths/findings.ts';
import type { Field, Layout } from '../../../common/paths/plan.ts';
import type { Cell } from '../../../common/paths/read-row.ts';
import type { CsvFormat, TableFormat } from '../../../common/wire/records.ts';
import { encodeUtf8At } from '../../memory/characters.ts';
import { UNRESTRICTED } from '../../memory/layout.ts';
import { AS_CELL, AS_JSON, CSV_DELIMITER, CSV_GUARDS, CSV_ONE_COLUMN, MOST_GROWTH } from '../../memory/row-layout.ts';
import type { OutputContext } from '../context.ts';
import { csvCell, joinValues } from './csv.ts';
import { columnsOf, type Literal, type Part } from './template.ts';
import { trimsOf } from './trims.ts';
import type { Sink, Texts } from './write-row.ts';

export class TableSink implements Sink {
  private readonly context: OutputContext;
  private readonly texts: Texts;
  private readonly csv: CsvFormat | null;
  private readonly hasOneColumn: boolean;
  private readonly trims: number;

  /** Writes the header, if the format has one. */
  constructor(context: OutputContext, texts: Texts, format: TableFormat, layout: Layout) {
    const columns = columnsOf(layout);
    const csv = format === 'json-lines' ? null : format;
    this.context = context;
    this.texts = texts;
    this.csv = csv;
    this.trims = trimsOf(context.settings.whitespace);
    this.hasOneColumn = columns.length === 1;
    const { words } = context.heap;
    const delimiter = csv?.delimiter ?? '';
    words[CSV_DELIMITER >> 2] = /^[ -~\t]$/.test(delimiter) ? delimiter.charCodeAt(0) : 0;
    words[CSV_GUARDS >> 2] = Number(csv?.guards ?? false);
    words[CSV_ONE_COLUMN >> 2] = Number(this.hasOneColumn);
    if (csv?.bom) this.context.batch.writeBytes('\ufeff');
    if (csv?.header)
      this.context.batch.writeBytes(`${columns.map((name) => this.cellOf(name)).join(csv.delimiter)}\r\n`);
  }

  literal(literal: Literal): void {
    if (literal.length === 0) return;
    const { batch, heap } = this.context;
    const at = batch.reserveBytes(literal.length);
    const { bytes } = heap;
    for (let index = 0; index < literal.length; index++) bytes[at + index] = literal[index];
    batch.commitBytes(at + literal.length);
  }

  value(cell: Match | number | boolean, part: Part): void {
    if (typeof cell !== 'object' || !this.writeSpan(cell, part.style))
      this.context.batch.writeBytes(this.spell(cell, part));
  }

  /** The kernel has seen to the room. */
  encode(cell: Match | number | boolean, part: Part, out: number): number {
    const text = this.spell(cell, part);
    return encodeUtf8At(text, this.context.heap.bytes, out);
  }

  joined(cells: Cell[], field: Field): void {
    const texts = cells.map((cell) => (cell === null ? '' : this.textOf(cell, field)));
    this.context.batch.writeBytes(this.cellOf(joinValues(texts, this.csv?.join as string)));
  }

  private spell(cell: Match | number | boolean, { style, field }: Part): string {
    const text = this.textOf(cell, field);
    if (style === AS_CELL) return this.cellOf(text);
    const isBare = typeof cell === 'boolean' || (field.kind !== 'date' && Number.isFinite(cell));
    const json = isBare ? text : JSON.stringify(text);
    return style === AS_JSON ? json : json.replaceAll('"', '""');
  }

  /** False if the kernel cannot write this value. */
  private writeSpan(match: Match, style: number): boolean {
    const { kernel, batch } = this.context;
    if (!kernel) return false;
    if (match.start === 0) this.texts.restoreSpan(match);
    const { start, end, escaping, isUntrimmed } = match;
    if (escaping === UNRESTRICTED) return false;
    const at = batch.reserveBytes((end - start + 2) * MOST_GROWTH);
    const after = kernel.writeText(start, end, escaping, isUntrimmed ? this.trims : 0, style, at);
    if (after) batch.commitBytes(after);
    return after !== 0;
  }

  private textOf(cell: Match | number | boolean, { kind }: Field): string {
    if (typeof cell === 'object') return this.texts.textOf(cell);
    return kind === 'date' ? new Date(cell as number).toISOString() : String(cell).replace('Infinity', 'INF');
  }

  private cellOf(text: string): string {
    return csvCell(text, this.csv as CsvFormat, this.hasOneColumn);
  }
}
