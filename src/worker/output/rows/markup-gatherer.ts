/**
 * Writes the elements that `field.xml` is waiting for. It follows the whole document, for the namespaces in scope.
 * Recover mode lets through names and characters that XML cannot carry, and those are replaced here.
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { escapeText } from '../../../common/text/markup.ts';
import {
  attributeMarkup,
  commentMarkup,
  illegalCharacters,
  instructionMarkup,
  MarkupWriter,
} from '../../../common/text/markup-writer.ts';
import { isName } from '../../../common/text/names.ts';
import { replaceEach } from '../../../common/text/replace.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';

export class MarkupGatherer {
  /** Elements that have been asked for and have not ended. */
  openCount = 0;
  private readonly spans: Spans;
  private readonly document: OutputContext['document'];
  private readonly isRecovering: boolean;
  private writer: MarkupWriter = new MarkupWriter();
  private depth = 0;
  private readonly declarations: { depth: number; name: string; uri: string }[] = [];
  /** What those come to, or `null` if they have changed. */
  private inScope: Map<string, string> | null = null;
  /** The start tag of each open element, with what it inherits and without its `>`. */
  private readonly heads: string[] = [];
  private inCdata = false;

  constructor({ spans, document, settings }: OutputContext) {
    this.isRecovering = settings.mode === 'recover';
    this.spans = spans;
    this.document = document;
  }

  start(tag: Tag, values: number): void {
    this.depth++;
    for (const { index } of tag.declarations) {
      const uri = this.spans.readAt(values + index * SPAN_WORDS);
      this.declarations.push({ depth: this.depth, name: tag.attributeNames[index], uri });
      this.inScope = null;
    }
    if (this.openCount > 0)
      this.writer.start(
        this.toName(tag.name),
        tag.attributeNames.length ? this.writeAttributes(this.attributesOf(tag, values)) : '',
      );
  }

  /** Asks for the element that has just started. Returns the mark to close it with, after its `end`. */
  open(tag: Tag, values: number): number {
    const name = this.toName(tag.name);
    if (this.openCount++ === 0) {
      this.writer = new MarkupWriter();
      this.writer.start(name, '');
    }
    const attributes = this.attributesOf(tag, values);
    this.inScope ??= new Map(this.declarations.map((each) => [each.name, each.uri]));
    for (const [key, uri] of this.inScope) {
      if (uri && !attributes.has(key)) attributes.set(key, uri);
    }
    this.heads.push(`<${name}${this.writeAttributes(attributes)}`);
    return this.writer.mark();
  }

  close(mark: number): string {
    this.openCount--;
    return this.heads.pop() + this.writer.since(mark);
  }

  end(tag: Tag): void {
    while (this.declarations.at(-1)?.depth === this.depth) {
      this.declarations.pop();
      this.inScope = null;
    }
    this.depth--;
    if (this.openCount > 0) this.writer.end(this.toName(tag.name));
  }

  text(start: number, end: number, escaping: number): void {
    const text = this.toLegal(this.spans.read(start, end, escaping));
    if (this.inCdata) this.writer.cdata(text, true, false);
    else this.writer.add(escapeText(text));
  }

  cdata(opens: boolean): void {
    this.inCdata = opens;
    this.writer.cdata('', opens, false);
  }

  node(event: XmlIncludedEvent): void {
    if (event.type === 'comment')
      this.writer.add(commentMarkup(replaceEach(this.toLegal(event.text), /-(?=-|$)/g, () => '- ')));
    if (event.type === 'instruction')
      this.writer.add(instructionMarkup(this.toName(event.target), this.toLegal(event.data)));
  }

  private attributesOf({ attributeNames }: Tag, values: number): Map<string, string> {
    const attributes = new Map<string, string>();
    attributeNames.forEach((name, index) => {
      attributes.set(name, this.spans.readAt(values + index * SPAN_WORDS));
    });
    return attributes;
  }

  private writeAttributes(attributes: Map<string, string>): string {
    let markup = '';
    let renamed = 0;
    let taken: Set<string> | undefined;
    for (const [written, value] of attributes) {
      const replacement = this.toName(written);
      let name = replacement;
      if (replacement !== written) {
        taken ??= new Set(attributes.keys());
        while (taken.has(name)) name = replacement + ++renamed;
        taken.add(name);
      }
      markup += attributeMarkup(name, this.toLegal(value));
    }
    return markup;
  }

  private toName(written: string): string {
    return this.isRecovering && !isName(written) ? repairName(written) : written;
  }

  private toLegal(text: string): string {
    return replaceEach(text, illegalCharacters(this.document.xml11), () => '\ufffd');
  }
}

/** Puts an underscore for each character that a name may not hold, and before one that it may not begin with. */
function repairName(written: string): string {
  const name = written.replace(/./gsu, (character) => (isName(`_${character}`) ? character : '_'));
  return isName(name) ? name : `_${name}`;
}
