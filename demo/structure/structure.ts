/** Turns an outline's flat list of paths into a tree. Nothing here recurses, since a file may be thousands deep. */
import type { Outline } from 'xmlfold/full';

export type StructureNode = Outline['elements'][number] & {
  name: string;
  depth: number;
  parent: StructureNode | null;
  children: StructureNode[];
};

export type Structure = {
  /** Each parent is followed at once by all its descendants. */
  nodes: readonly StructureNode[];
  byPath: ReadonlyMap<string, StructureNode>;
  elementCount: number;
  attributeCount: number;
  truncated: boolean;
};

export function toStructure({ elements, truncated }: Outline): Structure {
  const byPath = new Map<string, StructureNode>();
  const roots: StructureNode[] = [];
  let elementCount = 0;
  let attributeCount = 0;
  for (const { path, count, repeats, attributes, sample } of elements) {
    const slash = path.lastIndexOf('/');
    const parent = byPath.get(path.slice(0, slash)) ?? null;
    const name = path.slice(slash + 1);
    const depth = parent ? parent.depth + 1 : 0;
    const node: StructureNode = { path, count, repeats, attributes, sample, name, depth, parent, children: [] };
    byPath.set(path, node);
    (parent?.children ?? roots).push(node);
    elementCount += count;
    for (const attribute of Object.values(attributes)) attributeCount += attribute.count;
  }
  return { nodes: withDescendants(roots), byPath, elementCount, attributeCount, truncated };
}

/** Depth first. */
export function withDescendants(tops: readonly StructureNode[]): StructureNode[] {
  const found: StructureNode[] = [];
  const waiting = tops.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node);
    waiting.push(...node.children.toReversed());
  }
  return found;
}

/** The nearest first. */
export function ancestorsOf(node: StructureNode): StructureNode[] {
  const ancestors: StructureNode[] = [];
  for (let above = node.parent; above; above = above.parent) ancestors.push(above);
  return ancestors;
}
