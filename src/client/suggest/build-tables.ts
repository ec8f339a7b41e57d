/** Makes the tables of a survey, which may still be under way. */
import { numberDuplicates } from './columns/column-names.ts';
import { columnsOf, type Setting } from './columns/table-columns.ts';
import { type Kind, outermostOf } from './rows/kinds.ts';
import { rankKinds } from './rows/ranking.ts';
import { recordPathOf } from './rows/record-path.ts';
import type { Table } from './stored/table.ts';
import { descendantsOf, type PathNode, sumOf } from './survey/path-node.ts';
import { Speller } from './survey/speller.ts';
import type { Survey } from './survey/survey.ts';

/** What the caller's source and options mean for the tables. */
export type Circumstances = Pick<Setting, 'fileNames'> & { prefixes: Readonly<Record<string, string>> };

const MOST_TABLES = 64;
/** A path counts once for each table that it lies in. Making the tables is one task, and this keeps it short. */
const MOST_PATHS_IN_TABLES = 40_000;
/** Rows may repeat this many characters of their ancestors for each of the source's, well within `limits.expansion`. */
const INHERITED_PER_CHARACTER = 10;
const INHERITED_IN_ANY_CASE = 2_000_000;

/** `isOffered` can hold kinds back. */
export function buildTables(
  { tree }: Survey,
  { fileNames, prefixes }: Circumstances,
  isOffered: (kind: Kind) => boolean = () => true,
): Table[] {
  const nodes = descendantsOf(tree.top);
  const speller = new Speller(tree, prefixes);
  const inheritedRoom = Math.max(INHERITED_IN_ANY_CASE, INHERITED_PER_CHARACTER * sumOf(nodes, leastSizeOf));
  const ranked = rankKinds(nodes)
    .map(({ kind }) => kind)
    .filter(isOffered);
  let pathsLeft = MOST_PATHS_IN_TABLES;
  const found = ranked.slice(0, MOST_TABLES).flatMap((kind) => {
    if (pathsLeft <= 0) return [];
    pathsLeft -= sumOf(new Set(outermostOf(kind.nodes).values()), (node) => descendantsOf(node).length);
    const namesakes = nodes.filter(({ name }) => name === kind.name);
    const path = recordPathOf(kind, namesakes, speller);
    return path === null ? [] : [{ kind, path }];
  });
  const kinds = found.map(({ kind }) => kind);
  const lacksTables = isAnythingLeftOut(tree.top, nodes, ranked, kinds);
  const names = nameTables(kinds, speller);
  return found.map(({ kind, path }, index): Table => {
    const count = sumOf(kind.nodes, (node) => node.count);
    const { columns, isCut } = columnsOf(kind, count, { speller, fileNames, inheritedRoom });
    return {
      name: names[index],
      path,
      count,
      columns,
      options: { nested: kind.isNested },
      truncated: isCut || lacksTables,
    };
  });
}

/** The fewest characters that a node's own tags and values can have taken. */
function leastSizeOf({ count, name, attributes, values, ownText }: PathNode): number {
  const inAttributes = sumOf(attributes.values(), (attribute) => attribute.values.characters);
  return count * (name.local.length + '</>'.length) + inAttributes + (ownText ? 0 : values.characters);
}

/** Whether a bound has kept back something that lies in none of the tables that are offered. */
function isAnythingLeftOut(top: PathNode, nodes: readonly PathNode[], ranked: Kind[], offered: Kind[]): boolean {
  const covered = new Set<PathNode | null>(offered.flatMap((kind) => kind.nodes));
  for (const node of nodes) if (covered.has(node.parent)) covered.add(node);
  const wanted = [top, ...nodes].filter((node) => node.isCut).concat(ranked.flatMap((kind) => kind.nodes));
  return wanted.some((node) => !covered.has(node));
}

/** Tables of one name are told apart by their parents. */
function nameTables(kinds: readonly Kind[], speller: Speller): string[] {
  return numberDuplicates(
    kinds.map(({ name, nodes: [{ parent }] }, index) => {
      const isFirst = kinds.findIndex((kind) => kind.name === name) === index;
      const label = speller.elementLabel(name);
      return isFirst || !parent?.parent ? label : `${speller.elementLabel(parent.name)}_${label}`;
    }),
  );
}
