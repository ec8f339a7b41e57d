/** Writes rows for the client to make objects of, as `src/common/wire/row-words.ts` lays them out. */
import { packDay } from '../../../common/values/day.ts';
import * as row from '../../../common/wire/row-words.ts';
import type { Heap } from '../../memory/heap.ts';
import { LONG_VALUE_BYTES } from '../../memory/row-layout.ts';
import { type BatchWriter, bitsOf } from '../batch-writer.ts';
import type { OutputContext } from '../context.ts';
import type { Literal, Part } from './template.ts';
import type { PresentCell, Sink, Texts } from './write-row.ts';

export class ObjectSink implements Sink {
  private readonly batch: BatchWriter;
  private readonly heap: Heap;
  private readonly texts: Texts;

  constructor({ batch, heap }: OutputContext, texts: Texts) {
    this.batch = batch;
    this.heap = heap;
    this.texts = texts;
  }

  literal(words: Literal): void {
    for (let index = 0; index < words.length; index++) this.batch.word(words[index]);
  }

  value(cell: PresentCell, part: Part): void {
    const { batch } = this;
    const { site } = part;
    if (typeof cell !== 'object') {
      batch.word(wordFor(cell, part));
      if (typeof cell !== 'boolean') batch.number(numberFor(cell));
    } else if (cell.isWritten && cell.size >= LONG_VALUE_BYTES) {
      cell.value ??= [this.texts.textOf(cell)];
      batch.word(row.wordOf(row.REPEATED, site));
      batch.extra(cell.value);
    } else {
      if (cell.start === 0) this.texts.restoreSpan(cell);
      cell.isWritten = true;
      batch.word(row.wordOf(cell.isUntrimmed ? row.UNTRIMMED : row.STRING, site));
      batch.span(cell.start, cell.end, cell.escaping);
    }
  }

  encode(cell: PresentCell, part: Part, out: number): number {
    if (typeof cell === 'object') return 0;
    const { words } = this.heap;
    const bits = bitsOf(numberFor(cell));
    words[out >> 2] = wordFor(cell, part);
    words[(out >> 2) + 1] = bits[0];
    words[(out >> 2) + 2] = bits[1];
    return out + (typeof cell === 'boolean' ? 4 : 12);
  }
}

function numberFor(value: PresentCell): number {
  return typeof value === 'string' ? packDay(value) : Number(value);
}

function wordFor(value: PresentCell, { site, field }: Part): number {
  if (typeof value === 'boolean') return row.wordOf(value ? row.TRUE : row.FALSE, site);
  return row.wordOf(field.kind === 'day' ? row.DAY : field.kind === 'date' ? row.DATE : row.NUMBER, site);
}
