/** Writes the elements that `field.xml` is waiting for. It follows the whole document, for the namespaces in scope. */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { escapeText, escapeValue } from '../../../common/text/markup.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';

export class MarkupGatherer {
  /** Elements that have been asked for and have not ended. */
  openCount = 0;
  private readonly spans: Spans;
  private depth = 0;
  private readonly declarations: { depth: number; name: string; uri: string }[] = [];
  /** The content of the outermost open element. A start tag's `>` is a part by itself, as it may turn out to be `/>`. */
  private parts: string[] = [];
  /** The start tag of each open element, with what it inherits. */
  private readonly heads: string[] = [];
  private inCdata = false;
  private isEmpty = false;

  constructor(spans: Spans) {
    this.spans = spans;
  }

  start(tag: Tag, values: number): void {
    this.depth++;
    for (const { index } of tag.declarations) {
      const uri = this.spans.readAt(values + index * 3);
      this.declarations.push({ depth: this.depth, name: tag.attributeNames[index], uri });
    }
    if (this.openCount === 0) return;
    this.parts.push(`<${tag.name}${this.writeAttributes(tag, values)}`, '>');
    this.isEmpty = true;
  }

  /** Asks for the element that has just started. Returns the mark to close it with, after its `end`. */
  open(tag: Tag, values: number): number {
    if (this.openCount++ === 0) this.parts = ['>'];
    this.isEmpty = true;
    const inherited = new Map(this.declarations.map(({ name, uri }) => [name, uri]));
    let head = `<${tag.name}${this.writeAttributes(tag, values)}`;
    for (const { index } of tag.declarations) inherited.delete(tag.attributeNames[index]);
    for (const [name, uri] of inherited) if (uri) head += writeAttribute(name, uri);
    this.heads.push(head);
    return this.parts.length - 1;
  }

  close(mark: number): string {
    this.openCount--;
    return this.heads.pop() + this.parts.slice(mark).join('');
  }

  end(tag: Tag): void {
    while (this.declarations.at(-1)?.depth === this.depth) this.declarations.pop();
    this.depth--;
    if (this.openCount === 0) return;
    if (this.isEmpty) this.parts.pop();
    this.write(this.isEmpty ? '/>' : `</${tag.name}>`);
  }

  text(start: number, end: number, escaping: number): void {
    const text = this.spans.read(start, end, escaping);
    this.write(this.inCdata ? text : escapeText(text));
  }

  cdata(opens: boolean): void {
    this.inCdata = opens;
    this.write(opens ? '<![CDATA[' : ']]>');
  }

  node(event: XmlIncludedEvent): void {
    // Recover mode lets through comments that are not well-formed.
    if (event.type === 'comment') this.write(`<!--${event.text.replace(/-(?=-|$)/g, '- ')}-->`);
    if (event.type === 'instruction') this.write(`<?${event.target}${event.data && ` ${event.data}`}?>`);
  }

  private write(part: string): void {
    this.parts.push(part);
    this.isEmpty = false;
  }

  private writeAttributes({ attributeNames }: Tag, values: number): string {
    return attributeNames.map((name, index) => writeAttribute(name, this.spans.readAt(values + index * 3))).join('');
  }
}

function writeAttribute(name: string, value: string): string {
  return ` ${name}="${escapeValue(value)}"`;
}
