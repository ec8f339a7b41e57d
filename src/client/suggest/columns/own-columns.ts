/** The columns for every value within a record. */
import type { Kind } from '../rows/kinds.ts';
import { DEEPEST_COLUMN } from '../survey/bounds.ts';
import { isProse, pairOf, siblingKeysOf } from '../survey/forms.ts';
import { type PathNode, sumOf } from '../survey/path-node.ts';
import type { Speller } from '../survey/speller.ts';
import { attributeColumns, textColumns, valueColumn } from './element-columns.ts';
import { columnsOfPairs, columnsOfSiblingPairs, type Keyed, NEXT_SIBLING } from './keyed-columns.ts';
import { AT_RECORD, childRoutes, type Draft, follow, isWritable, type Route } from './route.ts';

/** `isCut` is whether some value has no column. */
export type OwnColumns = { columns: Draft[]; isCut: boolean };

/** In document order. */
export function ownColumns(kind: Kind, speller: Speller): OwnColumns {
  const columns: Draft[] = [];
  let isCut = false;

  function add(drafts: readonly Draft[], isDuplicate: boolean): void {
    for (const draft of drafts) {
      if (!isWritable(draft)) isCut = true;
      else columns.push(isDuplicate ? { ...draft, hiddenAs: draft.hiddenAs ?? 'duplicate' } : draft);
    }
  }

  function addKeyed(keyed: Keyed): boolean {
    add(keyed.columns, false);
    isCut ||= keyed.isCut;
    return keyed.isWhole && keyed.columns.every(isWritable);
  }

  /** `isCovered` is for an element whose values are in another column already, such as markup within prose. */
  function visit(route: Route, holder: Route | null, isCovered: boolean): void {
    const { nodes } = route;
    isCut ||= route.levels > DEEPEST_COLUMN || nodes.some((node) => node.isCut);
    if (route.levels > DEEPEST_COLUMN) return;
    const prose = !isCovered && isProse(nodes, holder === null);
    const [attributes, texts] = [attributeColumns(route, speller), textColumns(route, prose, speller)];
    // A nested record is a row of its own.
    const children = childRoutes(route, speller).filter((child) => !kind.isNested || child.nodes[0].name !== kind.name);

    const pair = holder && !isCovered ? pairOf(nodes) : null;
    const isListed = holder !== null && pair !== null && addKeyed(columnsOfPairs(holder, route, pair, speller));
    // Anything else in a pair, such as a unit, is a list that needs the keys beside it.
    const countParts = (): number =>
      texts.length + attributes.length + sumOf(children, (child) => 1 + attributeColumns(child, speller).length);
    const isDuplicate = isCovered || (isListed && countParts() === 2);
    add(holder ? [...texts, ...attributes] : [...attributes, ...texts], isDuplicate);

    const paired = isDuplicate || prose ? new Set<PathNode>() : addSiblingPairs(route, children);
    for (const child of children)
      visit(child, route, isDuplicate || prose || child.nodes.every((node) => paired.has(node)));
  }

  /** Returns the children that those columns cover. */
  function addSiblingPairs(route: Route, children: readonly Route[]): Set<PathNode> {
    const keyNodes = route.levels < DEEPEST_COLUMN ? siblingKeysOf(route.nodes) : null;
    const keys = keyNodes && children.find(({ nodes }) => nodes[0] === keyNodes[0]);
    if (!keyNodes || !keys) return new Set();
    const isWhole = addKeyed(columnsOfSiblingPairs(route, keyNodes, speller));
    // Lists by the name of the value would not line up with the keys, so there is one list of them all.
    const values = keyNodes.flatMap(({ parent }) => parent?.siblingKeys?.values ?? []);
    const allValues = valueColumn(follow(keys, [NEXT_SIBLING]), [...route.steps, 'value'], values, keys.levels);
    add([{ ...allValues, type: 'text' }], isWhole);
    const followers = children.flatMap(({ nodes }) => nodes).filter((node) => node.timesAfterKey === node.count);
    return new Set(isWhole ? [...followers, ...keyNodes] : followers);
  }

  visit({ ...AT_RECORD, nodes: kind.nodes, levels: 0, steps: [] }, null, false);
  return { columns, isCut };
}
