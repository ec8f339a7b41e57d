/** Writes records without a shape as JSON Lines, from the calls that would otherwise send them as events. */
import { RecordBuilder, type RecordTag } from '../../../common/model/record-builder.ts';
import { jsonSlicesOf } from '../../../common/tables/slices.ts';
import { TextBuilder } from '../../../common/text/text-builder.ts';
import { ANCESTOR } from '../../../common/wire/matches.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';

/** A record with more text than this is written in slices, which is slower but makes no copy of it. */
const LONG_RECORD: number = 2 ** 20;

export class ShapelessLines {
  private readonly context: OutputContext;
  private readonly builder: RecordBuilder;
  private readonly tags: WeakMap<Tag, RecordTag> = new WeakMap();
  /** Of the texts and values since the last record. */
  private length = 0;
  /** The text since the last tag. */
  private readonly pending: TextBuilder = new TextBuilder();

  constructor(context: OutputContext) {
    this.context = context;
    this.builder = new RecordBuilder(context.settings);
  }

  start(tag: Tag, values: number): void {
    const { tags, builder } = this;
    this.endText();
    if (!tags.has(tag)) tags.set(tag, builder.describe(tag.name, tag.attributeNames));
    const described = tags.get(tag) as RecordTag;
    const fields: Record<string, string> = {};
    described.keys.forEach((key, index) => {
      fields[key] = this.context.spans.readAt(values + index * SPAN_WORDS);
      this.length += fields[key].length;
    });
    builder.start(described, described.keys.length ? fields : null);
  }

  end(tag: Tag): void {
    this.endText();
    const record = this.builder.end();
    if (record === null) return;
    const { batch } = this.context;
    const isLong = this.length > LONG_RECORD;
    this.length = 0;
    if (tag.name === ANCESTOR) return;
    if (isLong) for (const slice of jsonSlicesOf(record)) batch.writeBytes(slice);
    batch.writeBytes(isLong ? '\n' : `${JSON.stringify(record)}\n`);
  }

  text(start: number, end: number, escaping: number): void {
    this.length += end - start;
    this.pending.add(this.context.spans.read(start, end, escaping));
  }

  private endText(): void {
    const text = this.pending.take();
    if (text) this.builder.text(text);
  }
}
