/** Completes a start tag's attributes as the DTD declares: adds defaults, and normalises values by their types. */
import { AMPERSAND, SPACE } from '../../memory/ascii.ts';
import { SPAN_END, SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { normaliseTokens } from '../entities/attribute-value.ts';
import type { Dtd } from '../entities/dtd.ts';
import type { Tag, TagRules, TagTable } from './tags.ts';

export function findTagRules(tag: Tag, dtd: Dtd, tags: TagTable): TagRules {
  const list = dtd.attributeLists.get(tag.name);
  const names = new Set(list && tag.attributeNames);
  const tokenized: number[] = [];
  const defaults: Uint8Array[] = [];
  let defaultBytes = 0;
  tag.attributeNames.forEach((name, index) => {
    if (list?.isTokenized.get(name)) tokenized.push(index);
  });
  for (const { name, value } of list?.defaults ?? []) {
    if (names.has(name)) continue;
    names.add(name);
    defaults.push(value);
    defaultBytes += name.length + value.length;
  }
  const complete = defaults.length ? tags.get(tag.name, [...names]) : tag;
  complete.nameNode = tag.nameNode;
  return { complete, defaults, defaultBytes, tokenized, checkedIn: null, lastBinding: null };
}

/** Takes the index of the written values' spans, and returns that of the complete tag's. */
export function completeValues({ complete, defaults, tokenized }: TagRules, written: number, spans: Spans): number {
  if (!defaults.length && !tokenized.some((index) => mayHoldSpace(spans, written + index * SPAN_WORDS))) return written;
  const count = complete.attributeNames.length;
  const writtenWords = (count - defaults.length) * SPAN_WORDS;
  const values = spans.allocateValues(count);
  spans.heap.words.copyWithin(values, written, written + writtenWords);
  for (const index of tokenized) {
    const span = values + index * SPAN_WORDS;
    if (mayHoldSpace(spans, span)) spans.setAt(span, normaliseTokens(spans.readAt(span)));
  }
  for (let index = 0; index < defaults.length; index++) {
    spans.setAt(values + writtenWords + index * SPAN_WORDS, defaults[index]);
  }
  return values;
}

/** A character reference may be a space too. */
function mayHoldSpace({ heap: { bytes, words } }: Spans, span: number): boolean {
  for (let at = words[span]; at < words[span + SPAN_END]; at++) {
    if (bytes[at] <= SPACE || bytes[at] === AMPERSAND) return true;
  }
  return false;
}
