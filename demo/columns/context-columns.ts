/** The columns for the single values of a record's ancestors, such as the account that a bank entry belongs to. */
import { siblingPairsOf } from '../structure/pairs.ts';
import { ancestorsOf, type StructureNode } from '../structure/structure.ts';
import { follow } from './column.ts';
import { attributeColumns, isProse, type Route, type Suggestion, textColumns } from './element-columns.ts';
import { type Ask, everMatches } from './questions.ts';

/** The nearest ancestor comes first. */
export function contextColumns(record: StructureNode, ask: Ask): Suggestion[] {
  const columns = ancestorsOf(record).flatMap((ancestor, index, ancestors) => {
    const route = {
      node: ancestor,
      valuePath: { lists: [], path: `..${'/..'.repeat(index)}` },
      steps: [ancestor.name],
    };
    const branch = ancestors[index - 1] ?? record;
    return [...attributeColumns(route, ask), ...columnsBeside(branch, route, ask)];
  });
  return columns.map((column) => ({ ...column, inherited: true }));
}

/** For the children of `parent` other than `branch`, which leads to the record. */
function columnsBeside(branch: StructureNode, parent: Route, ask: Ask): Suggestion[] {
  const { children, count } = parent.node;
  const place = children.indexOf(branch);
  return singleChildren(parent).flatMap((route) => {
    if (route.node === branch) return [];
    const columns = singleValues(route, ask);
    // A row can only have what came before it. An outline lists children as they first appear, so one that follows
    // the branch there does so in the file, unless the first parents lack it.
    const isEarly =
      children.indexOf(route.node) < place || (route.node.count < count && ask(everMatches(route.valuePath.path)).yes);
    return isEarly ? columns : columns.map((column) => ({ ...column, shown: false, remark: 'after the rows' }));
  });
}

function singleValues(top: Route, ask: Ask): Suggestion[] {
  const found: Suggestion[] = [];
  const waiting = [top];
  for (let route = waiting.pop(); route; route = waiting.pop()) {
    const prose = isProse(route, ask);
    found.push(...textColumns(route, prose, ask), ...attributeColumns(route, ask));
    if (!prose) waiting.push(...singleChildren(route).reverse());
  }
  return found;
}

/** A value that follows a key means nothing without it. */
function singleChildren({ node, valuePath, steps }: Route): Route[] {
  const paired = siblingPairsOf(node) ?? [];
  return node.children
    .filter((child) => !child.repeats && !paired.includes(child))
    .map((child) => ({ node: child, valuePath: follow(valuePath, child.name), steps: [...steps, child.name] }));
}
