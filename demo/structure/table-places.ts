/** Finds where in the structure each suggested table has its rows. */
import { type Table as Suggestion, select, type XmlDocument, type XmlElement } from 'xmlfold/full';
import { ancestorsOf, type StructureNode } from './structure.ts';

/** The nodes that the table's path matches. Unless it is nested, one inside another is only content. */
export function placesOf({ path, options }: Suggestion, nodes: readonly StructureNode[]): StructureNode[] {
  // A tree with one element for each node lets the package say what the path means.
  const document: XmlDocument = { type: 'document', declaration: null, children: [] };
  const elements = new Map<StructureNode | null, XmlElement>();
  for (const node of nodes) {
    const element: XmlElement = { type: 'element', name: node.name, attributes: {}, children: [] };
    (elements.get(node.parent) ?? document).children.push(element);
    elements.set(node, element);
  }
  const matches = new Set(select(document, path));
  const isMatch = (node: StructureNode): boolean => matches.has(elements.get(node) as XmlElement);
  return nodes.filter((node) => isMatch(node) && (options.nested || !ancestorsOf(node).some(isMatch)));
}

/** The table whose rows are that element, or else the nearest one that has it among its columns. */
export function tableAt(node: StructureNode, tables: readonly Suggestion[]): Suggestion | null {
  const way = [node, ...ancestorsOf(node)].reverse();
  const depths = tables.map((table) => placesOf(table, way).at(-1)?.depth ?? -1);
  const deepest = Math.max(-1, ...depths);
  return deepest < 0 ? null : tables[depths.indexOf(deepest)];
}
