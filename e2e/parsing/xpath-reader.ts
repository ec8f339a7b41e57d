/**
 * Reads records from a document with the browser's own XPath. The differences that the manual marks are made sayable
 * in XPath by notes, which are attributes added to each element, and by blanks in the expression:
 *
 *     @_text     all its text, after the `whitespace` option
 *     @_own      the text directly in it, if there is any
 *     @_order    its number in the document
 *     {record}   the number of the record being read, before which context must begin
 *     {<|b}      every value in the document that is less than "b" as text, between bars
 */
import type { Item } from './arbitraries.ts';
import type { Path, WrittenKind } from './write-paths.ts';

export type Whitespace = 'keep' | 'trim' | 'collapse';
export type Found = { element: Element; record: unknown };

const WHITESPACE: Record<Whitespace, (text: string) => string> = {
  keep: (text: string): string => text,
  trim: (text: string): string => text.trim(),
  collapse: (text: string): string => text.trim().replace(/\s+/g, ' '),
};

export class XPathReader {
  readonly elements: Element[];
  /** The text of each path that has matched something. */
  readonly matched: Set<string> = new Set();
  private readonly xml: string;
  private readonly document: Document;
  private readonly order: Map<Node, number>;
  private readonly values: string[];
  private contextEnd: number = 0;

  constructor(xml: string, whitespace: Whitespace) {
    this.xml = xml;
    this.document = parseWithBrowser(xml);
    this.elements = [...this.document.querySelectorAll('*')];
    for (const [index, element] of this.elements.entries()) {
      const texts = [...element.childNodes].filter((child) => child instanceof Text);
      const own = WHITESPACE[whitespace](texts.map(({ data }) => data).join(''));
      element.setAttribute('_text', WHITESPACE[whitespace](element.textContent));
      element.setAttribute('_order', String(index));
      if (own !== '') element.setAttribute('_own', own);
    }
    // XPath leaves the order of one element's attributes open. Here it is the order in which they are written.
    const nodes = this.elements.flatMap((element): Node[] => [element, ...element.attributes]);
    this.order = new Map(nodes.map((node, index) => [node, index]));
    const values = nodes.map(textOf);
    this.values = [...new Set(['', ...values, ...values.map(WHITESPACE.collapse)])];
  }

  /** Every match, with XPath's full meaning. */
  select(path: Path): Node[] {
    this.contextEnd = this.elements.length;
    return this.evaluate(path, this.document);
  }

  /** With `seesAhead`, context is the whole document, as it is in XPath. */
  records({ path, candidates, shape, nested }: WrittenKind, seesAhead: boolean = false): Found[] {
    const matches = this.select(candidates) as Element[];
    return (nested ? matches.sort(byEndTag) : outermost(matches)).flatMap((element) => {
      this.contextEnd = seesAhead ? this.elements.length : this.elements.indexOf(element);
      return this.evaluate(path, this.document).includes(element) ? { element, record: this.read(shape, element) } : [];
    });
  }

  /** How many matches would be candidates, were they not inside one. */
  countInner({ candidates }: WrittenKind): number {
    const matches = this.select(candidates) as Element[];
    return matches.length - outermost(matches).length;
  }

  private read(item: Item<Path>, from: Node): unknown {
    if (item.kind === 'object') {
      return Object.fromEntries(item.members.map((member, index) => [`key${index}`, this.read(member, from)]));
    }
    const matches = this.evaluate(item.path, from);
    if (item.kind === 'many') return matches.map((match) => this.read(item.item, match));
    if (item.kind === 'exists') return matches.length > 0;
    if (matches.length === 0) return null;
    const [first] = matches;
    switch (item.kind) {
      case 'one':
        return this.read(item.item, first);
      case 'text':
        return textOf(first);
      case 'number':
        return /^\s*-?\d+(\.\d+)?\s*$/.test(textOf(first)) ? Number(textOf(first)) : null;
      case 'xml':
        return describeElement(first as Element);
      case 'name':
        return first.nodeName;
      case 'position':
        return this.evaluate({ text: '', xpath: `preceding-sibling::*[name()="${first.nodeName}"]` }, first).length + 1;
      case 'place':
        return this.placeOf(first as Element);
    }
  }

  private evaluate({ text, xpath }: Path, from: Node): Node[] {
    const filled = xpath
      .replaceAll('{record}', String(this.contextEnd))
      .replace(/\{([<>])(=?)\|(.*?)\}/g, (_, sign: string, orEqual: string, other: string) => {
        const passes = (value: string): boolean => (value === other ? !!orEqual : value < other === (sign === '<'));
        return `|${this.values
          .filter(passes)
          .map((value) => `${value}|`)
          .join('')}`;
      });
    const result = this.document.evaluate(filled, from, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    const nodes = Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index) as Node);
    if (nodes.length > 0) this.matched.add(text);
    // Above the root there is nothing to read.
    const readable = nodes.filter((node) => node !== this.document);
    return readable.sort((one, other) => Number(this.order.get(one)) - Number(this.order.get(other)));
  }

  /** In these documents, only a start tag has a letter straight after a "<". */
  private placeOf(element: Element): unknown {
    const before = this.xml.slice(0, [...this.xml.matchAll(/<[a-z]/g)][this.elements.indexOf(element)].index);
    const lines = before.split('\n');
    const column = [...lines[lines.length - 1]].length + 1;
    return { line: lines.length, column, offset: new TextEncoder().encode(before).length };
  }
}

export function byEndTag(one: Element, other: Element): number {
  if (one === other) return 0;
  const relation = one.compareDocumentPosition(other);
  if (relation & Node.DOCUMENT_POSITION_CONTAINED_BY) return 1;
  return relation & (Node.DOCUMENT_POSITION_CONTAINS | Node.DOCUMENT_POSITION_FOLLOWING) ? -1 : 1;
}

export function outermost(elements: Element[]): Element[] {
  return elements.filter((element) => !elements.some((other) => other !== element && other.contains(element)));
}

/** Markup is compared by what it parses to. */
export function describeMarkup(xml: string): unknown {
  return describeElement(parseWithBrowser(xml).documentElement);
}

function describeElement(element: Element): unknown {
  const tags = [element, ...element.querySelectorAll('*')].map(({ nodeName, namespaceURI, attributes }) => [
    nodeName,
    namespaceURI,
    [...attributes]
      .filter(({ name }) => !/^(xmlns|_)/.test(name))
      .map((each) => [each.name, each.namespaceURI, each.value]),
  ]);
  return { text: element.textContent, tags };
}

function textOf(node: Node): string {
  return (node instanceof Element ? node.getAttribute('_text') : node.textContent) as string;
}

function parseWithBrowser(xml: string): Document {
  return new DOMParser().parseFromString(xml, 'application/xml');
}
