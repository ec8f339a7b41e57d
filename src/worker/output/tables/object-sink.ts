/** Writes rows for the client to make objects of, as `src/common/wire/row-words.ts` lays them out. */
import type { Match } from '../../../common/paths/findings.ts';
import * as row from '../../../common/wire/row-words.ts';
import { LONG_VALUE_BYTES } from '../../memory/row-layout.ts';
import type { BatchWriter } from '../batch-writer.ts';
import { type Literal, type Part, wordOf } from './template.ts';
import type { Sink, Texts } from './write-row.ts';

export class ObjectSink implements Sink {
  private readonly batch: BatchWriter;
  private readonly texts: Texts;

  constructor(batch: BatchWriter, texts: Texts) {
    this.batch = batch;
    this.texts = texts;
  }

  literal(words: Literal): void {
    for (let index = 0; index < words.length; index++) this.batch.word(words[index]);
  }

  value(cell: Match | number | boolean, { site, field }: Part): void {
    const { batch } = this;
    if (typeof cell === 'boolean') {
      batch.word(wordOf(cell ? row.TRUE : row.FALSE, site));
    } else if (typeof cell === 'number') {
      batch.word(wordOf(field.kind === 'date' ? row.DATE : row.NUMBER, site));
      batch.number(cell);
    } else if (cell.isWritten && cell.size >= LONG_VALUE_BYTES) {
      cell.value ??= [this.texts.textOf(cell)];
      batch.word(wordOf(row.REPEATED, site));
      batch.extra(cell.value);
    } else {
      if (cell.start === 0) this.texts.restoreSpan(cell);
      cell.isWritten = true;
      batch.word(wordOf(cell.isUntrimmed ? row.TEXT : row.STRING, site));
      batch.span(cell.start, cell.end, cell.escaping);
    }
  }
}
