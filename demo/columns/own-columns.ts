/** The columns for every value within a record. */
import { pairOf, siblingPairsOf } from '../structure/pairs.ts';
import type { StructureNode } from '../structure/structure.ts';
import { type Column, follow, pathOf, RECORD } from './column.ts';
import { attributeColumns, isProse, type Route, type Suggestion, textColumns } from './element-columns.ts';
import { columnsOfPairs, columnsOfSiblingPairs } from './keyed-columns.ts';
import type { Ask } from './questions.ts';

/** `covered` is for an element whose values are in another column already, such as markup within prose. */
type Visit = Route & { holder: Route | null; covered: boolean };

/** Each kind of pair adds to the survey of the whole file. */
const MOST_KINDS_OF_PAIR: number = 8;

/** In document order. Nothing recurses, since a record may be thousands deep. */
export function ownColumns(record: StructureNode, ask: Ask): Suggestion[] {
  const found: Suggestion[] = [];
  const waiting: Visit[] = [{ node: record, valuePath: RECORD, steps: [], holder: null, covered: false }];
  /** The paths of keys and values that all have columns of their own. */
  const keyedPaths = new Set<string>();
  let kindsOfPair = 0;

  for (let visit = waiting.pop(); visit; visit = waiting.pop()) {
    const { node, valuePath, steps, holder, covered } = visit;
    const prose = !covered && isProse(visit, ask);
    const [attributes, texts] = [attributeColumns(visit, ask), textColumns(visit, prose, ask)];
    const columns = holder ? [...texts, ...attributes] : [...attributes, ...texts];
    const mayBeKeyed = !covered && kindsOfPair < MOST_KINDS_OF_PAIR;
    const suggest = (column: Column): Suggestion => ({ ...column, steps: [column.name], count: node.count });

    const pair = mayBeKeyed && holder && pairOf(node);
    if (pair) {
      kindsOfPair++;
      const keyed = columnsOfPairs(holder.valuePath, node.name, pair, ask);
      found.push(...keyed.columns.map(suggest));
      // Anything else in a pair, such as a unit, is a list that needs the keys beside it.
      const hasNothingElse = columns.length + node.children.length === 2;
      if (keyed.whole && hasNothingElse) {
        for (const path of [pair.key, pair.value]) keyedPaths.add(pathOf(follow(valuePath, path)));
      }
    }
    for (const column of columns) {
      found.push(covered || keyedPaths.has(pathOf(column)) ? { ...column, shown: false } : column);
    }

    const siblings = mayBeKeyed && siblingPairsOf(node);
    let keyedChildren: readonly StructureNode[] = [];
    if (siblings) {
      kindsOfPair++;
      const keyed = columnsOfSiblingPairs(valuePath, siblings[0].name, ask);
      found.push(...keyed.columns.map(suggest));
      // Lists by the name of the value would not line up with the keys, so there is one list of them all.
      const keys = follow(valuePath, siblings[0].name, true);
      const values = follow(keys, 'following-sibling::*[1]');
      const rest = { type: 'text', shown: !keyed.whole, count: node.count } as const;
      found.push({ ...keys, ...rest, name: 'key', steps: [...steps, 'key'] });
      found.push({ ...values, ...rest, name: 'value', steps: [...steps, 'value'] });
      keyedChildren = siblings;
    }

    for (const child of node.children.toReversed()) {
      if (child === keyedChildren[0]) continue;
      waiting.push({
        node: child,
        valuePath: follow(valuePath, child.name, child.repeats),
        steps: [...steps, child.name],
        holder: visit,
        covered: covered || prose || keyedChildren.includes(child),
      });
    }
  }
  return found;
}
