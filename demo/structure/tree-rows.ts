/** Flattens the open part of the structure into the rows of a tree view. */
import type { StructureNode } from './structure.ts';

export type TreeRow = {
  /** The element's path, with `/@name` after it for an attribute. */
  id: string;
  /** For an attribute, the element that has it. */
  node: StructureNode;
  isAttribute: boolean;
  label: string;
  depth: number;
  count: number;
  sample: string | null;
  /** `undefined` where there is nothing to open. */
  open: boolean | undefined;
};

export function treeRows(nodes: readonly StructureNode[], isOpen: (path: string) => boolean): TreeRow[] {
  const rows: TreeRow[] = [];
  let hiddenBelow = Infinity;
  for (const node of nodes) {
    if (node.depth > hiddenBelow) continue;
    const attributes = Object.entries(node.attributes);
    const open = attributes.length + node.children.length > 0 ? isOpen(node.path) : undefined;
    rows.push({ ...elementRow(node), open });
    hiddenBelow = open ? Infinity : node.depth;
    if (!open) continue;
    for (const [name, { count, sample }] of attributes) {
      const [id, label, depth] = [`${node.path}/@${name}`, `@${name}`, node.depth + 1];
      rows.push({ id, node, isAttribute: true, label, depth, count, sample, open: undefined });
    }
  }
  return rows;
}

/** The elements whose name holds `query`, as a flat list in which each says where it is. */
export function matchingRows(nodes: readonly StructureNode[], query: string): TreeRow[] {
  const wanted = query.toLowerCase();
  return nodes
    .filter((node) => node.name.toLowerCase().includes(wanted))
    .map((node) => ({ ...elementRow(node), depth: 0, sample: node.parent && `in ${node.parent.name}` }));
}

function elementRow(node: StructureNode): TreeRow {
  const { path, name, depth, count, sample } = node;
  return { id: path, node, isAttribute: false, label: name, depth, count, sample, open: undefined };
}
