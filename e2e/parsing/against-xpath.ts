/** Runs in the page: holds `records`, `select` and `extract` to the browser's own XPath. */
import fc from 'fast-check';
import type { Shape, ShapeItem } from '../../src/client/index.ts';
import { documents, type Item, objects, type Path, PREFIXES, patterns } from './arbitraries.ts';

/** How much the runs had to compare. */
export type Coverage = { records: number; extracted: number; values: number };

export async function compareWithXPath(seed: number, numRuns: number): Promise<Coverage> {
  const coverage = { records: 0, extracted: 0, values: 0 };
  const chunkSizes = fc.constantFrom(13, 97, 1e6);
  const property = fc.asyncProperty(documents, patterns, objects(2), chunkSizes, (...run) => compare(...run, coverage));
  await fc.assert(property, { seed, numRuns, includeErrorInReport: true });
  return coverage;
}

async function compare(xml: string, path: Path, item: Item, chunkSize: number, coverage: Coverage): Promise<void> {
  const { parse, select, extract } = xmlfold;
  const options = { prefixes: PREFIXES };
  const shape = toShapeItem(item) as Shape;
  const dom = parseWithBrowser(xml);
  const matches = evaluate(path, dom);
  const isOutermost = (match: Node): boolean => !matches.some((other) => other !== match && other.contains(match));

  const records = await parse(inChunks(xml, chunkSize), options).records(path.text, shape).toArray();
  const expected = matches.filter(isOutermost).map((match) => read(item, match));
  assertSame('records', records, expected);
  coverage.records += records.length;
  coverage.values += JSON.stringify(records).match(/[:[,]"(?!key)/g)?.length ?? 0;

  // Without `namespaces`, so that prefixes are resolved from the attributes.
  const tree = await parse(xml).tree();
  const [all, allNodes] = [select(tree, '*'), [...dom.querySelectorAll('*')]];
  assertSame(
    'select',
    select(tree, path.text, options).map((element) => all.indexOf(element)),
    matches.map((match) => allNodes.indexOf(match as Element)),
  );

  if (JSON.stringify(item).includes('..')) return;
  const elements = await parse(xml, options).elements(path.text).toArray();
  const extracted = elements.map((element) => extract(element, shape, options));
  assertSame('extract', extracted, expected);
  coverage.extracted += extracted.length;
}

function toShapeItem(item: Item): ShapeItem {
  const { field } = xmlfold;
  switch (item.kind) {
    case 'object':
      return Object.fromEntries(item.members.map((member, index) => [`key${index}`, toShapeItem(member)]));
    case 'text':
      return item.path.text;
    case 'number':
      return field.number(item.path.text, { invalid: 'null' });
    case 'xml':
      return field.xml(item.path.text);
    case 'one':
      return field.one(item.path.text, toShapeItem(item.item));
    case 'many':
      return field.many(item.path.text, toShapeItem(item.item));
  }
}

function read(item: Item, from: Node): unknown {
  if (item.kind === 'object') {
    return Object.fromEntries(item.members.map((member, index) => [`key${index}`, read(member, from)]));
  }
  const matches = evaluate(item.path, from);
  if (item.kind === 'many') return matches.map((match) => read(item.item, match));
  if (matches.length === 0) return null;
  if (item.kind === 'one') return read(item.item, matches[0]);
  if (item.kind === 'xml') return describeNode(matches[0]);
  const text = matches[0].textContent as string;
  return item.kind === 'text' ? text : /^\s*\d+(\.\d+)?\s*$/.test(text) ? Number(text) : null;
}

function evaluate({ xpath }: Path, from: Node): Node[] {
  const owner = from.ownerDocument ?? (from as Document);
  const result = owner.evaluate(xpath, from, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  const nodes = Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index) as Node);
  if (nodes.length < 2) return nodes;
  // XPath leaves the order of one element's attributes open. Here it is the order in which they are written.
  const written = [...owner.querySelectorAll('*')].flatMap((element): Node[] => [element, ...element.attributes]);
  return nodes.sort((one, other) => written.indexOf(one) - written.indexOf(other));
}

/** Markup is compared by what it parses to. No text in these documents looks like a tag. */
function assertSame(what: string, actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) =>
    JSON.stringify(value, (_, each) =>
      typeof each === 'string' && /^<[a-z]/.test(each) ? describeNode(parseWithBrowser(each).documentElement) : each,
    ),
  );
  if (found !== wanted) throw new Error(`${what} gave ${found}, but XPath gave ${wanted}`);
}

function describeNode(node: Node): unknown {
  return { text: node.textContent, tags: listTags(node as Element) };
}

function listTags(element: Element): unknown {
  return [element, ...element.querySelectorAll('*')].map(({ nodeName, namespaceURI, attributes }) => [
    nodeName,
    namespaceURI,
    [...attributes]
      .filter(({ name }) => !name.startsWith('xmlns'))
      .map((each) => [each.name, each.namespaceURI, each.value]),
  ]);
}

function parseWithBrowser(xml: string): Document {
  return new DOMParser().parseFromString(xml, 'application/xml');
}

function* inChunks(xml: string, size: number): Generator<Uint8Array | string> {
  const bytes = new TextEncoder().encode(xml);
  for (let start = 0; start < bytes.length; start += size) {
    yield bytes.subarray(start, start + size);
    // Small chunks are gathered, but never across a string.
    yield '';
  }
}
