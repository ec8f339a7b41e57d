/** Picks the kinds of element that make tables, and orders them by how likely each is the one that a person came for. */
import { isProse, pairOf, siblingKeysOf } from '../survey/forms.ts';
import { ancestorsOf, type PathNode, sumOf } from '../survey/path-node.ts';
import { findKinds, type Kind, outermostOf } from './kinds.ts';
import { hasCellName, hasRowName, isFrontMatter, isHeadingOf, isPointer, isSingularOfParent } from './vocabulary.ts';

/** `isMain` is false for a mere detail of another table, such as the tags of a map's nodes. */
export type Ranked = { kind: Kind; isMain: boolean; score: number };

/**
 * What a value is worth once it has to share a cell with its siblings. Just under 1, so an order with values of its
 * own beats its lines, while a mere wrapper loses to what it wraps.
 */
const WORTH_IN_A_LIST = 0.85;
/** Items with this many values each are a table, and make poor lists. */
const VALUES_OF_A_WIDE_ITEM = 6;
const WORTH_IN_A_WIDE_LIST = 0.5;
/** A table of one row has to be far fuller than any of its lists. */
const WORTH_OF_A_LONE_ROW = 0.5;
/** Styles, headers and pointers can outnumber the data of a small file, and an envelope holds all of it. */
const WORTH_OF_AN_ASIDE = 0.1;
/** An element that does not repeat needs this many values to be taken for a row by its name. */
const VALUES_OF_A_NAMED_ROW = 3;
/** Beyond this many values or characters, a whole document is no row. */
const MOST_VALUES_OF_A_LONE_ROOT = 10_000;
const MOST_TEXT_OF_A_LONE_ROOT = 5_000_000;

/** `nodes` has each before its descendants. The likeliest comes first. */
export function rankKinds(nodes: readonly PathNode[]): Ranked[] {
  const inProse = new Set<PathNode>();
  const holdsProse = new Set(nodes.filter((node) => isProse([node], node.depth === 0 || node.repeats)));
  for (const node of nodes)
    if (node.parent && (inProse.has(node.parent) || holdsProse.has(node.parent))) inProse.add(node);
  const values = sumUp(nodes, (node, direct, inChildren) => (inProse.has(node) ? 0 : direct + inChildren));
  const roots = nodes.filter(({ depth }) => depth === 0);
  const allValues = sumOf(roots, (root) => values.get(root) as number);

  const envelopes = new Set<PathNode | null>(nodes.filter((node) => isEnvelope(node, values)));
  const kinds = findKinds(nodes);
  const isTable = ({ nodes: members, isNested }: Kind): boolean => {
    const data = members.filter((node) => !inProse.has(node) && !isHalfOfPair(node));
    const valuesIn = (node: PathNode): number => values.get(node) as number;
    const varies = (traitOf: (node: PathNode) => unknown): boolean => new Set(data.map(traitOf)).size > 1;
    // Though no parent has two, such groups of values are what most of the document is made of.
    const isSpreadOut =
      varies(({ depth }) => depth) &&
      varies(({ parent }) => parent?.name) &&
      sumOf(data, valuesIn) >= Math.max(allValues / 2, 2 * sumOf(data, ({ count }) => count));
    return (
      isSpreadOut ||
      data.some(({ parent }) => envelopes.has(parent)) ||
      data.some((node) => isNested || node.repeats || isNamedAsRow(node, valuesIn(node)) || headingOver(node, values))
    );
  };
  const tables = kinds.filter(isTable);
  const ranked = scoreKinds(tables, nodes, inProse, values);

  const isWorthARow = (root: PathNode): boolean =>
    roots.length > 1 ||
    ranked.length === 0 ||
    ((values.get(root) as number) <= MOST_VALUES_OF_A_LONE_ROOT &&
      root.values.characters <= MOST_TEXT_OF_A_LONE_ROOT &&
      hasValuesBeside(root, tables, values));
  const listed = new Set(tables);
  const documents = kinds
    .filter((kind) => !listed.has(kind) && kind.nodes[0].depth === 0 && isWorthARow(kind.nodes[0]))
    .map((kind): Ranked => ({ kind: ranked.length === 0 ? unwrap(kind, kinds) : kind, isMain: true, score: -1 }));
  const [first, ...others] = [...ranked, ...documents].sort(
    (a, b) => Number(b.isMain) - Number(a.isMain) || b.score - a.score,
  );
  // A map's relations come before their members, however many those are.
  const rows = new Set(ranked.flatMap(({ kind }) => kind.nodes.filter((node) => node.count > 1)));
  const isOuter = ({ kind, isMain, score }: Ranked): boolean =>
    isMain && score >= 0 && !ancestorsOf(kind.nodes[0]).some((above) => rows.has(above));
  return first ? [first, ...others.filter(isOuter), ...others.filter((each) => !isOuter(each))] : [];
}

/** Where nothing repeats, the only `book` in a `catalog` is a likelier row than the catalog, and the next file may have more. */
function unwrap(root: Kind, kinds: readonly Kind[]): Kind {
  let [node] = root.nodes;
  while (node.children.size === 1 && !node.hasText && !node.isCut) {
    const [child] = node.children.values();
    if (child.children.size + child.attributes.size === 0) break;
    node = child;
  }
  return kinds.find(({ nodes }) => nodes.length === 1 && nodes[0] === node) ?? root;
}

/** A kind scores the values that its table holds, counting only the paths at which no table around it holds more. */
function scoreKinds(
  kinds: readonly Kind[],
  nodes: readonly PathNode[],
  inProse: ReadonlySet<PathNode>,
  values: ReadonlyMap<PathNode, number>,
): Ranked[] {
  const kindOf = new Map(kinds.flatMap((kind) => kind.nodes.map((node) => [node, kind] as const)));
  const worth = worthOfRows(kinds, nodes, inProse);
  const rivals = new Map<PathNode | null, { worth: number; kind: Kind | undefined }>();
  const scores = new Map<PathNode, number>();
  for (const node of nodes) {
    const kind = kindOf.get(node);
    const rival = rivals.get(node.parent) ?? { worth: -1, kind };
    const isLone = kind?.nodes.length === 1 && node.count === 1;
    let own = kind ? (worth.get(node) as number) * (isLone ? WORTH_OF_A_LONE_ROW : 1) : -1;
    if (kind && isEnvelope(node, values)) own *= WORTH_OF_AN_ASIDE;
    const heading = kind && !kind.isNested ? headingOver(node, values) : undefined;
    if (heading) {
      const wrappers = ancestorsOf(heading).filter(
        (above) => (values.get(above) as number) <= 2 * (values.get(heading) as number),
      );
      own += 1 + Math.max(...[heading, ...wrappers].map((above) => worth.get(above) as number));
    }
    if (kind && !inProse.has(node) && (own > rival.worth || rival.kind === kind)) scores.set(node, own);
    rivals.set(node, own > rival.worth ? { worth: own, kind } : rival);
  }
  return kinds.map((kind) => {
    const isMain = kind.nodes.some((node) => scores.has(node));
    return { kind, isMain, score: sumOf(kind.nodes, (node) => (isMain ? scores : worth).get(node) ?? 0) };
  });
}

/** The values in each node's rows. Those of a nested row count for its own, and for what is around the outermost. */
function worthOfRows(
  kinds: readonly Kind[],
  nodes: readonly PathNode[],
  inProse: ReadonlySet<PathNode>,
): Map<PathNode, number> {
  const outermost = new Map(kinds.flatMap((kind) => (kind.isNested ? [...outermostOf(kind.nodes)] : [])));
  const rows = new Set(kinds.flatMap((kind) => kind.nodes));
  const inInnerRows = new Map<PathNode, number>();
  const worth = new Map<PathNode, number>();
  const asides = new Set<PathNode | null>();
  for (const node of nodes) if (asides.has(node.parent) || isFrontMatter(node) || isPointer(node)) asides.add(node);
  sumUp(nodes, (node, direct, inChildren) => {
    const sum = direct * (asides.has(node) ? WORTH_OF_AN_ASIDE : 1) + inChildren;
    // A lone key and value, as in the items of a playlist, only points at a record elsewhere.
    const own = inProse.has(node) || siblingKeysOf([node])?.[0].repeats === false ? 0 : sum;
    worth.set(node, own);
    const outer = outermost.get(node) ?? node;
    if (outer !== node) {
      inInnerRows.set(outer, (inInnerRows.get(outer) ?? 0) + own);
      return 0;
    }
    const all = own + (inInnerRows.get(node) ?? 0);
    const isListed = node.repeats || (rows.has(node) && all >= 2 * node.count);
    if (!isListed || isCell(node, all)) return all;
    // What nests, such as a folder, is more often a way to sort rows than a row with a list.
    const isPoorList = all >= node.count * VALUES_OF_A_WIDE_ITEM || outermost.has(node.parent as PathNode);
    return all * (isPoorList ? WORTH_IN_A_WIDE_LIST : WORTH_IN_A_LIST);
  });
  return worth;
}

/** Whether it is only a part of its parent's row: a `<field name="a">` whose keys recur, or a `<cell>` in a `<row>`. */
function isCell(node: PathNode, values: number): boolean {
  const isWide = values >= node.count * VALUES_OF_A_WIDE_ITEM;
  const [keys] = (isWide ? null : pairOf([node]))?.keys ?? [];
  return keys ? !keys.isFull && keys.byText.size < node.count : hasCellName(node, isWide);
}

/** For each node, what `weigh` makes of its own values and of the results of its children. */
function sumUp(
  nodes: readonly PathNode[],
  weigh: (node: PathNode, direct: number, inChildren: number) => number,
): Map<PathNode, number> {
  const results = new Map<PathNode, number>();
  for (const node of nodes.toReversed()) {
    const attributes = sumOf(node.attributes.values(), ({ values }) => values.presence.count);
    const children = sumOf(node.children.values(), (child) => results.get(child) as number);
    results.set(node, weigh(node, (node.ownText ?? node.values).presence.count + attributes, children));
  }
  return results;
}

/** Whether each holds just one record, of several kinds, as a `TALLYMESSAGE` holds a voucher or a ledger. */
function isEnvelope(node: PathNode, values: ReadonlyMap<PathNode, number>): boolean {
  if (!node.repeats || node.hasText || node.attributes.size > 0 || node.children.size < 2) return false;
  const children = [...node.children.values()];
  const isRecord = (child: PathNode): boolean => !child.repeats && (values.get(child) as number) >= 2 * child.count;
  return children.every(isRecord) && sumOf(children, ({ count }) => count) === node.count;
}

function isHalfOfPair(node: PathNode): boolean {
  const { parent, children, timesAfterKey } = node;
  const isInPair = children.size === 0 && parent !== null && (timesAfterKey > 0 || parent.keyChild === node);
  return isInPair && siblingKeysOf([parent]) !== null;
}

/** As `InvoiceLine` is, and `order` in `orders`, but not the `Item` in a line. */
function isNamedAsRow(node: PathNode, values: number): boolean {
  if (node.depth === 0 || values < node.count * VALUES_OF_A_NAMED_ROW) return false;
  return isSingularOfParent(node) || (hasRowName(node) && !hasRowName(node.parent as PathNode));
}

/** The statement that an entry is in, directly or through one wrapper. A single value, such as a line of an address, is no entry. */
function headingOver(node: PathNode, values: ReadonlyMap<PathNode, number>): PathNode | undefined {
  if (!hasRowName(node) || (values.get(node) as number) < 2 * node.count) return undefined;
  const parent = node.parent as PathNode;
  const mayBeWrapper = !parent.repeats && parent.parent && !hasRowName(parent);
  return (mayBeWrapper ? [parent, parent.parent as PathNode] : [parent]).find((above) => isHeadingOf(above, node));
}

/** Whether a document's elements hold several values that are in none of the tables. */
function hasValuesBeside(root: PathNode, tables: readonly Kind[], values: ReadonlyMap<PathNode, number>): boolean {
  const members = tables.flatMap((kind) => kind.nodes).sort((one, other) => one.depth - other.depth);
  const inTables = sumOf(new Set(outermostOf(members).values()), (node) => values.get(node) as number);
  return sumOf(root.children.values(), (child) => values.get(child) as number) - inTables >= 2;
}
