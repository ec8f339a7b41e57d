/** The peers that build a whole document, on the main thread. Each tree is then walked once. */
import { XMLParser } from 'fast-xml-parser';
import { parse as parseTxml, type TNode } from 'txml/txml';
import type { Contender, Tally, Work } from './contender.ts';
import { wholeText } from './feeding.ts';

export const treePeers: Record<string, Contender> = { DOMParser: domParser, 'fast-xml-parser': fastXmlParser, txml };

/** A node of fast-xml-parser's ordered form: a name with its children, and perhaps attributes; or a text. */
type OrderedNode = Record<string, unknown>;

async function domParser(file: Blob, tally: Tally, work: Work): Promise<void> {
  walkDom(new DOMParser().parseFromString(await wholeText(file, work), 'application/xml').documentElement, tally);
}

function walkDom(element: Element, tally: Tally): void {
  tally.start(element.tagName);
  // Going through `attributes` would make an object for each.
  for (const name of element.getAttributeNames()) {
    tally.touch(name);
    tally.touch(element.getAttribute(name) ?? '');
  }
  for (let child = element.firstChild; child !== null; child = child.nextSibling) {
    if (child instanceof Element) walkDom(child, tally);
    else if (child instanceof Text) tally.touch(child.data);
  }
}

async function fastXmlParser(file: Blob, tally: Tally, work: Work): Promise<void> {
  const parser = new XMLParser({
    // The ordered form is the one that it builds first, and the only one that keeps mixed content.
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    ignorePiTags: true,
    ignoreDeclaration: true,
    jPath: false,
    // Without this it leaves character references undecoded.
    htmlEntities: true,
  });
  walkOrdered(parser.parse(await wholeText(file, work)), tally);
}

function walkOrdered(nodes: OrderedNode[], tally: Tally): void {
  for (const node of nodes) {
    for (const key in node) {
      if (key === '#text') tally.touch(node[key] as string);
      else if (key === ':@') tally.attributes(node[key] as Record<string, string>);
      else {
        tally.start(key);
        walkOrdered(node[key] as OrderedNode[], tally);
      }
    }
  }
}

async function txml(file: Blob, tally: Tally, work: Work): Promise<void> {
  // By default it takes `link`, `meta` and others for HTML's void elements.
  const options = { decodeEntities: true, selfClosingTags: [], skipXmlDeclaration: true };
  walkTxml(parseTxml(await wholeText(file, work), options), tally);
}

function walkTxml(nodes: (TNode | string)[], tally: Tally): void {
  for (const node of nodes) {
    if (typeof node === 'string') tally.touch(node);
    else {
      // It gives a processing instruction as an element.
      if (node.tagName[0] !== '?') tally.start(node.tagName);
      tally.attributes(node.attributes as Record<string, string>);
      walkTxml(node.children, tally);
    }
  }
}
