/** Writes rows as the UTF-8 of a CSV or of JSON Lines, straight into the batch. */
import type { Cell, Match } from '../../../common/paths/captures.ts';
import { type CompiledField, columnsOf, type Layout } from '../../../common/paths/plan.ts';
import { csvCell, csvHead, doubleQuotes, joinValues, longCsvCell, spellScalar } from '../../../common/tables/csv.ts';
import { jsonSlicesOf, SLICE_LENGTH, slicesOf } from '../../../common/tables/slices.ts';
import type { CsvFormat, TableFormat } from '../../../common/wire/records.ts';
import { encodeUtf8At } from '../../memory/characters.ts';
import { UNRESTRICTED } from '../../memory/layout.ts';
import {
  AS_CELL,
  AS_IS,
  AS_JSON,
  CSV_DECIMAL_COMMA,
  CSV_DELIMITER,
  CSV_GUARDS,
  CSV_ONE_COLUMN,
  MOST_GROWTH,
} from '../../memory/row-layout.ts';
import type { OutputContext } from '../context.ts';
import type { Literal, Part } from './template.ts';
import { trimsOf } from './trims.ts';
import type { PresentCell, Sink, Texts } from './write-row.ts';

export class TableSink implements Sink {
  private readonly context: OutputContext;
  private readonly texts: Texts;
  private readonly csv: CsvFormat | null;
  private readonly hasOneColumn: boolean;
  private readonly trims: number;

  /** Writes the header, if the format has one. */
  constructor(context: OutputContext, texts: Texts, format: TableFormat, layout: Layout) {
    const csv = format === 'json-lines' ? null : format;
    const columns = csv ? columnsOf(layout) : [];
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
    words[CSV_DECIMAL_COMMA >> 2] = Number(csv?.decimal === ',');
    if (csv?.bom || csv?.header) context.batch.writeBytes(csvHead(columns, csv));
  }

  literal(literal: Literal): void {
    if (literal.length === 0) return;
    const { batch, heap } = this.context;
    const at = batch.reserveBytes(literal.length);
    const { bytes } = heap;
    for (let index = 0; index < literal.length; index++) bytes[at + index] = literal[index];
    batch.commitBytes(at + literal.length);
  }

  value(cell: PresentCell, part: Part): void {
    if (typeof cell === 'object' && this.writeSpan(cell, part.style)) return;
    const { batch } = this.context;
    const text = this.textOf(cell, part.field, part.style);
    if (text.length <= SLICE_LENGTH) batch.writeBytes(this.spell(text, cell, part));
    else if (part.style === AS_CELL) this.writeLongCell(() => slicesOf(text));
    else for (const json of jsonSlicesOf(text)) batch.writeBytes(part.style === AS_JSON ? json : doubleQuotes(json));
  }

  /** The kernel has seen to the room. */
  encode(cell: PresentCell, part: Part, out: number): number {
    const text = this.textOf(cell, part.field, part.style);
    return text.length > SLICE_LENGTH ? 0 : encodeUtf8At(this.spell(text, cell, part), this.context.heap.bytes, out);
  }

  joined(items: [Cell, CompiledField][]): void {
    const texts = items.map(([cell, field]) => (cell === null ? '' : this.textOf(cell, field, AS_CELL)));
    const slices = (): Iterable<string> => joinValues(texts, this.csv?.join as string);
    let text = '';
    for (const slice of slices()) {
      text += slice;
      if (text.length > SLICE_LENGTH) break;
    }
    if (text.length > SLICE_LENGTH) this.writeLongCell(slices);
    else this.context.batch.writeBytes(this.cellOf(text));
  }

  /** `text` is the cell's. */
  private spell(text: string, cell: PresentCell, { style, field }: Part): string {
    if (style === AS_IS) return text;
    if (style === AS_CELL) return this.cellOf(text);
    const isBare =
      typeof cell !== 'object' && typeof cell !== 'string' && field.kind !== 'date' && Number.isFinite(Number(cell));
    const json = isBare ? text : JSON.stringify(text);
    return style === AS_JSON ? json : doubleQuotes(json);
  }

  private writeLongCell(slices: () => Iterable<string>): void {
    for (const slice of longCsvCell(slices, this.csv as CsvFormat)) this.context.batch.writeBytes(slice);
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

  private textOf(cell: PresentCell, { kind }: CompiledField, style: number): string {
    if (typeof cell === 'object') return this.texts.textOf(cell);
    if (typeof cell === 'string') return cell;
    if (kind === 'date') return new Date(cell as number).toISOString();
    return spellScalar(cell, style >= AS_CELL ? (this.csv as CsvFormat).decimal : '.');
  }

  private cellOf(text: string): string {
    return csvCell(text, this.csv as CsvFormat, this.hasOneColumn);
  }
}
