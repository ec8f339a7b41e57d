/** The columns that the structure offers for a record element: every value in it, and its ancestors' attributes. */
import { ancestorsOf, dataAttributesOf, type StructureNode, withDescendants } from '../structure/structure.ts';
import type { Column } from './column.ts';

/** Beyond this many, the rarest start out hidden. */
const MOST_SHOWN: number = 200;

/** How a descendant is reached from the record. */
export type Route = {
  node: StructureNode;
  element: string;
  many: boolean;
  /** It is markup within the text of one of the record's descendants, whose column has its words already. */
  inText: boolean;
};

export function suggestColumns(record: StructureNode): Column[] {
  const found = routesFrom(record).flatMap(columnsAt);
  const commonest = found.filter(({ column }) => column.shown).sort((a, b) => b.count - a.count);
  for (const { column } of commonest.slice(MOST_SHOWN)) column.shown = false;
  const inherited = ancestorColumns(record);
  return [
    ...inherited.filter(({ shown }) => shown),
    ...found.map(({ column }) => column),
    ...inherited.filter(({ shown }) => !shown),
  ];
}

/** The record itself comes first. */
export function routesFrom(record: StructureNode): Route[] {
  const routes = new Map<StructureNode | null, Route>();
  for (const node of withDescendants([record])) {
    const above = routes.get(node.parent);
    routes.set(node, {
      node,
      element: above ? node.path.slice(record.path.length + 1) : '.',
      many: above ? above.many || node.repeats : false,
      inText: above && above.node !== record ? above.inText || above.node.sample !== null : false,
    });
  }
  return [...routes.values()];
}

function columnsAt({ node, element, many, inText }: Route): { column: Column; count: number }[] {
  const steps = element === '.' ? [] : element.split('/');
  const column = (attribute: string | null, name: string): Column => {
    return { element, attribute, many, name, type: 'text', shown: !inText };
  };
  const attributes = dataAttributesOf(node).map(([name, { count }]) => ({
    column: column(name, [...steps, name].join('_')),
    count,
  }));
  // An element that is always empty still has a column, or a record of such elements would have none.
  const hasText = node.sample !== null || attributes.length + node.children.length === 0;
  if (!hasText) return attributes;
  const text = { column: column(null, steps.join('_') || node.name), count: node.count };
  return element === '.' ? [...attributes, text] : [text, ...attributes];
}

/** The first attribute of an ancestor that occurs more than once is shown: it tells which one a row belongs to. */
function ancestorColumns(record: StructureNode): Column[] {
  return ancestorsOf(record).flatMap((ancestor, index) =>
    dataAttributesOf(ancestor).map(
      ([attribute], position): Column => ({
        element: `..${'/..'.repeat(index)}`,
        attribute,
        many: false,
        name: `${ancestor.name}_${attribute}`,
        type: 'text',
        shown: position === 0 && ancestor.count > 1,
      }),
    ),
  );
}
