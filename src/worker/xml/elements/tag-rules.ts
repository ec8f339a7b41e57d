/** What the DTD and `xml:space` ask of one form of start tag. */
import type { Namespaces } from '../../../common/model/events.ts';
import { AMPERSAND, SPACE } from '../../memory/ascii.ts';
import type { Heap } from '../../memory/heap.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Dtd } from '../dtd/dtd.ts';
import { normaliseTokens } from '../entities/attribute-value.ts';
import type { Tag, TagTable } from './tags.ts';

export class TagRules {
  /** The tag with the defaulted attributes added. */
  readonly complete: Tag;
  readonly defaults: Uint8Array[] = [];
  readonly defaultBytes: number = 0;
  /** The written attributes whose type is not CDATA. */
  readonly tokenized: number[] = [];
  /** The index of `xml:space`, or -1. */
  readonly space: number;
  /** The scope in which the names were last found to be in order. */
  checkedIn: Namespaces | null = null;
  /** What the tag's declarations made of a scope last time, since records often repeat theirs. */
  lastBinding: { parent: Namespaces; uris: Uint8Array[]; scope: Namespaces } | null = null;

  constructor(tag: Tag, dtd: Dtd, tags: TagTable) {
    const list = dtd.attributeLists.get(tag.name);
    const names = new Set(list && tag.attributeNames);
    tag.attributeNames.forEach((name, index) => {
      if (list?.isTokenized.get(name)) this.tokenized.push(index);
    });
    for (const { name, value } of list?.defaults ?? []) {
      if (names.has(name)) continue;
      names.add(name);
      this.defaults.push(value);
      this.defaultBytes += name.length + value.length;
    }
    this.complete = this.defaults.length ? tags.get(tag.name, [...names]) : tag;
    this.complete.nameNode = tag.nameNode;
    this.space = this.complete.attributeNames.indexOf('xml:space');
  }

  /** Normalises the written values by their types and adds the defaults. Gives the index of the complete spans. */
  completeValues(written: number, heap: Heap, spans: Spans): number {
    if (!this.defaults.length && !this.tokenized.some((index) => mayHoldSpace(heap, written + index * 3)))
      return written;
    const count = this.complete.attributeNames.length;
    const writtenWords = (count - this.defaults.length) * 3;
    const values = spans.allocateValues(count);
    heap.words.copyWithin(values, written, written + writtenWords);
    for (const index of this.tokenized) {
      const span = values + index * 3;
      if (mayHoldSpace(heap, span)) spans.setAt(span, normaliseTokens(spans.readAt(span)));
    }
    for (let index = 0; index < this.defaults.length; index++) {
      spans.setAt(values + writtenWords + index * 3, this.defaults[index]);
    }
    return values;
  }
}

/** A character reference may be a space too. */
function mayHoldSpace({ bytes, words }: Heap, span: number): boolean {
  for (let at = words[span]; at < words[span + 1]; at++) if (bytes[at] <= SPACE || bytes[at] === AMPERSAND) return true;
  return false;
}
