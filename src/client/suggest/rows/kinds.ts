/** Sorts a survey's paths into kinds of element: those of one name that hold much the same, wherever they stand. */
import { siblingKeysOf } from '../survey/forms.ts';
import type { Name } from '../survey/names.ts';
import { type PathNode, sumOf } from '../survey/path-node.ts';

export type Kind = {
  name: Name;
  nodes: PathNode[];
  /** One of them lies inside another. */
  isNested: boolean;
};

/** How many elements have each attribute and child, and how many have text. */
type Parts = Map<Name | 'text', number>;
type Cluster = { nodes: PathNode[]; parts: Parts; total: number };

/** A node is compared with this many of its name's kinds, so that the work stays linear. */
const MOST_COMPARED = 32;

/** `nodes` has each before its descendants, and so has each kind. */
export function findKinds(nodes: readonly PathNode[]): Kind[] {
  const byName = new Map<Name, PathNode[]>();
  for (const node of nodes) append(byName, node.name, node);
  return [...byName].flatMap(([name, namesakes]) => {
    const outermost = outermostOf(namesakes);
    const clusterOf = cluster(namesakes, outermost);
    const nested = absorbNested(namesakes, outermost, clusterOf);
    const kinds = new Map<Cluster, PathNode[]>();
    for (const node of namesakes) append(kinds, clusterOf.get(node) as Cluster, node);
    return [...kinds].map(([each, members]): Kind => ({ name, nodes: members, isNested: nested.has(each) }));
  });
}

/** For each of the nodes, the outermost among them that it lies in, or else itself. */
export function outermostOf(nodes: readonly PathNode[]): Map<PathNode, PathNode> {
  const outermost = new Map<PathNode, PathNode>();
  for (const node of nodes) {
    let above = nodes.length > 1 ? node.parent : null;
    while (above && !outermost.has(above)) above = above.parent;
    outermost.set(node, (above && outermost.get(above)) ?? node);
  }
  return outermost;
}

export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function cluster(namesakes: readonly PathNode[], outermost: Map<PathNode, PathNode>): Map<PathNode, Cluster> {
  const clusters: Cluster[] = [];
  const clusterOf = new Map<PathNode, Cluster>();
  const isEmpty = (node: PathNode): boolean => !node.hasText && node.children.size + node.attributes.size === 0;
  // An empty element shows nothing of its kind, so it comes last, and goes with the first.
  for (const node of [...namesakes.filter((each) => !isEmpty(each)), ...namesakes.filter(isEmpty)]) {
    const parts = partsOf(node);
    const total = sumOf(parts.values(), (count) => count);
    // The dictionaries of a property list all have the same children, whatever they stand for.
    const isAlone = siblingKeysOf([node]) !== null;
    const fits = (other: Cluster): boolean =>
      (isEmpty(node) && outermost.get(node) === node) || isAlike(parts, total, other);
    let found = isAlone ? undefined : clusters.find(fits);
    if (!found) {
      found = { nodes: [], parts: new Map(), total: 0 };
      if (!isAlone && clusters.length < MOST_COMPARED) clusters.push(found);
    }
    found.nodes.push(node);
    found.total += total;
    for (const [part, count] of parts) found.parts.set(part, (found.parts.get(part) ?? 0) + count);
    clusterOf.set(node, found);
  }
  return clusterOf;
}

/** What leads to more of its own name is left out, since the innermost lack it. */
function partsOf(node: PathNode): Parts {
  const parts: Parts = new Map();
  if (node.hasText) parts.set('text', (node.ownText ?? node.values).presence.count);
  for (const { name, values } of node.attributes.values()) parts.set(name, Math.max(values.presence.count, 1));
  for (const { name, children, elements } of node.children.values()) {
    if (name !== node.name && !children.has(node.name)) parts.set(name, elements.holders(1));
  }
  return parts;
}

/** Each side must have half of what the other usually holds, so a `<product id="7"/>` that points at a product is none. */
function isAlike(parts: Parts, total: number, other: Cluster): boolean {
  const shared = [...parts].filter(([part]) => other.parts.has(part));
  const ownShare = sumOf(shared, ([, count]) => count);
  const otherShare = sumOf(shared, ([part]) => other.parts.get(part) as number);
  return 2 * ownShare >= total && 2 * otherShare >= other.total && (shared.length > 0 || total + other.total === 0);
}

/**
 * Where a kind holds its own, all of that name around it and inside it join it. So every row's nearest ancestor of that name
 * is a row too. Returns the kinds that nest.
 */
function absorbNested(
  namesakes: readonly PathNode[],
  outermost: Map<PathNode, PathNode>,
  clusterOf: Map<PathNode, Cluster>,
): Set<Cluster> {
  const nested = new Set([...new Set(clusterOf.values())].filter(({ nodes }) => nests(nodes)));
  const absorber = new Map<PathNode | undefined, Cluster>();
  for (const each of nested) {
    for (const node of each.nodes) if (!absorber.has(outermost.get(node))) absorber.set(outermost.get(node), each);
  }
  for (const node of namesakes)
    clusterOf.set(node, absorber.get(outermost.get(node)) ?? (clusterOf.get(node) as Cluster));
  return nested;
}

function nests(nodes: readonly PathNode[]): boolean {
  const byDepth = nodes.toSorted((one, other) => one.depth - other.depth);
  return [...outermostOf(byDepth)].some(([node, outer]) => node !== outer);
}
