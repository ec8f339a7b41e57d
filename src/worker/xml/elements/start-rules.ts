/** Applies the DTD, namespaces and `xml:space` to a start tag, and notes a tag that none of them touch as plain. */
import { isSpace } from '../../../common/text/whitespace.ts';
import { EQUALS } from '../../memory/ascii.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Context } from '../context.ts';
import type { Entities } from '../entities/entities.ts';
import { completeValues, findTagRules } from './attribute-defaults.ts';
import { type Inherited, inherit, NOTHING_INHERITED } from './inherited.ts';
import { NamespaceRules } from './namespace-rules.ts';
import type { Tag, TagTable } from './tags.ts';

export class StartRules {
  /** Results of the last `apply`: the spans of the complete tag's values, and what holds inside the element. */
  values = 0;
  inherited: Inherited = NOTHING_INHERITED;
  private readonly context: Context;
  private readonly spans: Spans;
  private readonly tags: TagTable;
  private readonly entities: Entities;
  private readonly namespaceRules: NamespaceRules;
  /** The tag at hand as it was written, for placing its attributes. */
  private written: { count: number; values: number; at: number; addresses?: number[] } = { count: 0, values: 0, at: 0 };

  constructor(context: Context, spans: Spans, tags: TagTable, entities: Entities) {
    this.context = context;
    this.spans = spans;
    this.tags = tags;
    this.entities = entities;
    this.namespaceRules = new NamespaceRules(context, spans, (index) => this.attributeAddress(index));
  }

  /** Returns the tag with its defaulted attributes. `addresses` are those of its attributes, if they are known. */
  apply(tag: Tag, written: number, at: number, outer: Inherited, addresses?: number[]): Tag {
    const { reporter, settings } = this.context;
    tag.rules ??= findTagRules(tag, this.entities.dtd, this.tags);
    const { rules } = tag;
    const { complete } = rules;
    if (complete.attributeNames.length > settings.limits.attributes) {
      reporter.exceed('attributes', 'With its defaults, an element has more attributes than', at);
    }
    if (rules.defaultBytes) this.entities.expansion.add(rules.defaultBytes, at);
    this.values = completeValues(rules, written, this.spans);
    let { namespaces } = outer;
    if (settings.namespaces) {
      this.written = { count: tag.attributeNames.length, values: written, at, addresses };
      namespaces = this.namespaceRules.enter(rules, this.values, namespaces);
    }
    this.inherited = inherit(outer, namespaces, complete, this.values, this.spans);
    const hasNamespaceWork = settings.namespaces && (tag.declarations.length > 0 || rules.checkedIn !== namespaces);
    // The kernel can tell when `xml:space` spares a text no trimming, but does not look for runs of whitespace inside it.
    const hasSpaceWork = tag.space >= 0 && settings.whitespace === 'collapse';
    if (complete === tag && !rules.tokenized.length && !hasSpaceWork && !hasNamespaceWork) tag.plainIn = namespaces;
    return complete;
  }

  /** The scanner notes only where values are, so the name is found by walking back from one. */
  private attributeAddress(index: number): number {
    const { count, values, at, addresses } = this.written;
    if (index < 0 || index >= count) return at;
    if (addresses) return addresses[index];
    const { bytes, words } = this.spans.heap;
    const openingQuote = words[values + index * SPAN_WORDS] - 1;
    let address = openingQuote - 1;
    while (isSpace(bytes[address]) || bytes[address] === EQUALS) address--;
    while (!isSpace(bytes[address])) address--;
    return address + 1;
  }
}
