/** Writes records without a shape as JSON Lines, from the calls that would otherwise send them as events. */
import { RecordBuilder, type RecordTag } from '../../../common/model/record-builder.ts';
import { ANCESTOR } from '../../../common/wire/matches.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';

export class PlainLines {
  private readonly context: OutputContext;
  private readonly builder: RecordBuilder;
  private readonly tags: WeakMap<Tag, RecordTag> = new WeakMap();

  constructor(context: OutputContext) {
    this.context = context;
    this.builder = new RecordBuilder(context.settings);
  }

  start(tag: Tag, values: number): void {
    const { tags, builder } = this;
    if (!tags.has(tag)) tags.set(tag, builder.describe(tag.name, tag.attributeNames));
    const described = tags.get(tag) as RecordTag;
    const fields: Record<string, string> = {};
    described.keys.forEach((key, index) => {
      fields[key] = this.context.spans.readAt(values + index * SPAN_WORDS);
    });
    builder.start(described, described.keys.length ? fields : null);
  }

  end(tag: Tag): void {
    const record = this.builder.end();
    if (record !== null && tag.name !== ANCESTOR) this.context.batch.writeBytes(`${JSON.stringify(record)}\n`);
  }

  text(start: number, end: number, escaping: number): void {
    this.builder.text(this.context.spans.read(start, end, escaping));
  }
}
