/** The columns for the single values of a record's ancestors, such as the account that a bank entry belongs to. */
import { append, type Kind } from '../rows/kinds.ts';
import { DEEPEST_COLUMN } from '../survey/bounds.ts';
import { isProse, siblingKeysOf } from '../survey/forms.ts';
import type { Name } from '../survey/names.ts';
import { ancestorsOf, type PathNode, sumOf } from '../survey/path-node.ts';
import type { Speller } from '../survey/speller.ts';
import { attributeColumns, textColumns } from './element-columns.ts';
import { childRoutes, type Draft, isWritable, type Route } from './route.ts';

/** An ancestor, and how many rows it has. */
type Source = { route: Route; rows: number };

/** A row searches all its ancestors for each name, so only those with the most rows are asked for. */
const MOST_ANCESTOR_NAMES = 16;

/** The nearest ancestor comes first. Where only some ancestors have a value, its `filled` is in proportion. */
export function inheritedColumns(kind: Kind, speller: Speller): Draft[] {
  const branches = new Set<PathNode>();
  for (const record of kind.nodes) {
    for (let node: PathNode | null = record; node && !branches.has(node); node = node.parent) branches.add(node);
  }

  /** A value that follows a key means nothing without it. */
  function singleChildren(route: Route): Route[] {
    const hasKeys = siblingKeysOf(route.nodes) !== null;
    const isApart = (node: PathNode): boolean =>
      node.repeats || branches.has(node) || (hasKeys && (node.timesAfterKey > 0 || node.parent?.keyChild === node));
    return route.levels < DEEPEST_COLUMN ? childRoutes(route, speller).filter(({ nodes }) => !nodes.some(isApart)) : [];
  }

  function singleValues(route: Route): Draft[] {
    const prose = isProse(route.nodes, false);
    const own = [...textColumns(route, prose, speller), ...attributeColumns(route, speller)];
    return prose ? own : [...own, ...singleChildren(route).flatMap(singleValues)];
  }

  return (kind.nodes.length > 1 ? sourcesByName(kind, speller) : sourcesByLevel(kind.nodes[0], speller)).flatMap(
    ({ route, rows }) => {
      const order = route.nodes.map((node) => sortChildren(branches, node));
      const early = new Set(order.flatMap(({ before }) => before));
      const late = new Set(order.flatMap(({ after }) => after));
      // Rows that the survey has not seen may lie in any child, and the text of an element that holds rows cannot be read.
      const beside = (kind.isNested && kind.name.isUnlisted ? [] : singleChildren(route)).flatMap((child) => {
        const columns = singleValues(child);
        if (child.nodes.some((node) => early.has(node)) && !child.nodes.some((node) => late.has(node))) return columns;
        return columns.map((column): Draft => ({ ...column, filled: 0, hiddenAs: 'late' }));
      });
      const ancestors = sumOf(route.nodes, (node) => node.count);
      return [...attributeColumns(route, speller), ...beside].filter(isWritable).map((column) => {
        const characters = typeof column.type === 'string' ? 0 : sumOf(column.type, (values) => values.characters);
        const filled = Math.ceil((column.filled / ancestors) * rows);
        return { ...column, filled, inherited: { characters: characters / ancestors } };
      });
    },
  );
}

/** The nearest ancestor of that name. */
export function nearestAncestor(name: Name, speller: Speller): string[] {
  const spellings = speller.element(name);
  if (spellings.length === 1) return [`ancestor::${spellings[0]}[1]`];
  // Of two matches, the first would be the farther one.
  return [];
}

function sourcesByLevel(record: PathNode, speller: Speller): Source[] {
  return ancestorsOf(record)
    .slice(0, DEEPEST_COLUMN)
    .map((node, index) => {
      const path = [`..${'/..'.repeat(index)}`];
      return {
        route: { lists: [], path, nodes: [node], levels: 0, steps: [speller.elementLabel(node.name)] },
        rows: record.count,
      };
    });
}

/** For records at several paths, whose ancestors lie at no fixed distance. */
function sourcesByName(kind: Kind, speller: Speller): Source[] {
  // Far down, even one search for each row is as much as `limits.expansion` allows.
  const isDeep = kind.nodes.some(({ depth }) => depth > DEEPEST_COLUMN);
  if (isDeep && !kind.isNested) return [];
  const nearest = new Map<Name, { node: PathNode; rows: number }[]>();
  for (const record of kind.nodes) {
    const met = new Set<Name>();
    for (const node of ancestorsOf(record)) {
      if (!met.has(node.name)) append(nearest, node.name, { node, rows: record.count });
      met.add(node.name);
      if (isDeep && node.name === kind.name) break;
    }
  }
  const rowsOf = (name: Name): number => sumOf(nearest.get(name) ?? [], ({ rows }) => rows);
  const counts = [...nearest.keys()].map((name) => ({ name, rows: rowsOf(name) })).sort((a, b) => b.rows - a.rows);
  const asked = new Set(isDeep ? [kind.name] : counts.slice(0, MOST_ANCESTOR_NAMES).map(({ name }) => name));
  return [...nearest]
    .filter(([name]) => asked.has(name))
    .map(([name, found]) => {
      const steps = [name === kind.name ? 'parent' : speller.elementLabel(name)];
      const nodes = [...new Set(found.map(({ node }) => node))];
      return {
        route: { lists: [], path: nearestAncestor(name, speller), nodes, levels: 0, steps },
        rows: rowsOf(name),
      };
    });
}

/** A row can only have what came before it. Finds the children that have come before, and after, one that leads to records. */
function sortChildren(branches: ReadonlySet<PathNode>, parent: PathNode): { before: PathNode[]; after: PathNode[] } {
  const children = [...parent.children.values()];
  const leaders = new Map<PathNode, PathNode[]>();
  for (const child of children) for (const follower of child.followers) append(leaders, follower, child);
  const early = new Set(children.filter((child) => branches.has(child)));
  const late = new Set(early);
  for (const child of early) for (const leader of leaders.get(child) ?? []) early.add(leader);
  for (const child of late) for (const follower of child.followers) late.add(follower);
  return { before: [...early], after: [...late] };
}
