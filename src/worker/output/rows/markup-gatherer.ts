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
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserState } from '../../xml/output.ts';

export class MarkupGatherer {
  /** Elements that have been asked for and have not ended. */
  openCount = 0;
  private readonly spans: Spans;
  private readonly state: ParserState;
  private writer: MarkupWriter = new MarkupWriter();
  private depth = 0;
  private readonly declarations: { depth: number; name: string; uri: string }[] = [];
  /** The start tag of each open element, with what it inherits and without its `>`. */
  private readonly heads: string[] = [];
  private inCdata = false;

  constructor(spans: Spans, state: ParserState) {
    this.spans = spans;
    this.state = state;
  }

  start(tag: Tag, values: number): void {
    this.depth++;
    for (const { index } of tag.declarations) {
      const uri = this.spans.readAt(values + index * SPAN_WORDS);
      this.declarations.push({ depth: this.depth, name: tag.attributeNames[index], uri });
    }
    if (this.openCount > 0) this.writer.start(toName(tag.name), this.writeAttributes(this.attributesOf(tag, values)));
  }

  /** Asks for the element that has just started. Returns the mark to close it with, after its `end`. */
  open(tag: Tag, values: number): number {
    const name = toName(tag.name);
    if (this.openCount++ === 0) {
      this.writer = new MarkupWriter();
      this.writer.start(name, '');
    }
    const attributes = this.attributesOf(tag, values);
    for (const [key, uri] of new Map(this.declarations.map((each) => [each.name, each.uri]))) {
      if (uri && !attributes.has(key)) attributes.set(key, uri);
    }
    this.heads.push(`<${name}${this.writeAttributes(attributes)}`);
    return this.writer.pieces.length;
  }

  close(mark: number): string {
    this.openCount--;
    return this.heads.pop() + this.writer.pieces.slice(mark).join('');
  }

  end(tag: Tag): void {
    while (this.declarations.at(-1)?.depth === this.depth) this.declarations.pop();
    this.depth--;
    if (this.openCount > 0) this.writer.end(toName(tag.name));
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
    if (event.type === 'comment') this.writer.add(commentMarkup(this.toLegal(event.text).replace(/-(?=-|$)/g, '- ')));
    if (event.type === 'instruction')
      this.writer.add(instructionMarkup(toName(event.target), this.toLegal(event.data)));
  }

  private attributesOf({ attributeNames }: Tag, values: number): Map<string, string> {
    return new Map(attributeNames.map((name, index) => [name, this.spans.readAt(values + index * SPAN_WORDS)]));
  }

  private writeAttributes(attributes: Map<string, string>): string {
    let markup = '';
    let renamed = 0;
    const taken = new Set(attributes.keys());
    for (const [written, value] of attributes) {
      const replacement = toName(written);
      let name = replacement;
      while (replacement !== written && taken.has(name)) name = replacement + ++renamed;
      taken.add(name);
      markup += attributeMarkup(name, this.toLegal(value));
    }
    return markup;
  }

  private toLegal(text: string): string {
    return text.replace(illegalCharacters(this.state.xml11), '\ufffd');
  }
}

/** Puts an underscore for each character that a name may not hold, and before one that it may not begin with. */
function toName(written: string): string {
  if (isName(written)) return written;
  const name = written.replace(/./gsu, (character) => (isName(`_${character}`) ? character : '_'));
  return isName(name) ? name : `_${name}`;
}
