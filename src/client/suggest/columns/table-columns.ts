/** All the columns of one table: gathered, held to their bounds, typed and named. */
import type { Kind } from '../rows/kinds.ts';
import { outermostOf } from '../rows/kinds.ts';
import { COLUMN_VERSION, type Column } from '../stored/table.ts';
import { type PathNode, sumOf } from '../survey/path-node.ts';
import type { Speller } from '../survey/speller.ts';
import { MOST_SAMPLES } from '../survey/values.ts';
import { TypeEvidence } from '../types/type-evidence.ts';
import { nameColumns } from './column-names.ts';
import { markupColumn } from './element-columns.ts';
import { inheritedColumns, nearestAncestor } from './inherited-columns.ts';
import { ownColumns } from './own-columns.ts';
import { AT_RECORD, type Draft, isWritable } from './route.ts';

/** What the columns depend on besides the survey. */
export type Setting = {
  speller: Speller;
  /** `null` for a single document. Otherwise the names that are known ahead. */
  fileNames: readonly string[] | null;
  /** How many characters of their ancestors' values the rows of one table may repeat. */
  inheritedRoom: number;
};

const MOST_OWN = 2000;
const MOST_OWN_SHOWN = 200;
const MOST_INHERITED = 500;
const MOST_INHERITED_SHOWN = 100;

/** `isCut` is whether some value has no column of its own. */
export function columnsOf(kind: Kind, count: number, setting: Setting): { columns: Column[]; isCut: boolean } {
  const { speller, fileNames } = setting;
  const found = ownColumns(kind, speller);
  const own = keepCommonest(found.columns);
  const allInherited = inheritedColumns(kind, speller);
  const inherited = keepNearest(allInherited, setting.inheritedRoom);
  const hasUnseenRows = kind.isNested && kind.name.isUnlisted;
  const lacksOwn = found.isCut || hasUnseenRows || own.length < found.columns.length;
  if (lacksOwn) own.push(markupColumn({ ...AT_RECORD, nodes: kind.nodes, levels: 0, steps: [] }));

  const file = fileNames ? [plainColumn('file', 'entry', ['.'], count, fileNames)] : [];
  const drafts = [
    ...file,
    ...keyColumns(kind, count, speller),
    ...own,
    ...parentColumns(kind, count, speller),
    ...inherited,
  ];
  // A key of the document's own keeps its name, and the ones that are added here give way.
  const byClaim = [...new Set([...own, ...drafts])];
  const names = nameColumns(byClaim.map(({ steps, hiddenAs }) => ({ steps, isHidden: hiddenAs !== null })));
  const nameOf = new Map(byClaim.map((draft, index) => [draft, names[index]]));

  const evidence = drafts.map((draft) => evidenceOf(draft, hasUnseenRows));
  // A `version="1.0"` says nothing of how amounts are written.
  const signs = drafts.map(({ steps }, index) => (/version/i.test(steps.join()) ? null : evidence[index].decimalSign));
  const trustsPoint = signs.includes('.') && !signs.includes(',');
  const columns = drafts.map(
    (draft, index): Column => ({
      version: COLUMN_VERSION,
      name: nameOf.get(draft) as string,
      ...(typeof draft.type === 'string' ? { type: draft.type, options: {} } : evidence[index].decide(trustsPoint)),
      lists: draft.lists.map((list) => list.join('|')),
      path: draft.path.join('|'),
      isList: draft.lists.length > 0,
      isHidden: draft.hiddenAs !== null,
      hiddenAs: draft.hiddenAs,
      isInherited: draft.inherited !== undefined,
      filled: draft.filled,
      samples: draft.samples,
    }),
  );
  const lacksParent = kind.isNested && nearestAncestor(kind.name, speller).length === 0;
  return { columns, isCut: lacksOwn || lacksParent || inherited.length < allInherited.length };
}

function evidenceOf({ type }: Draft, hasUnseenRows: boolean): TypeEvidence {
  const evidence = new TypeEvidence();
  if (hasUnseenRows || typeof type === 'string') evidence.ruleOutAll();
  else for (const values of type) evidence.merge(values.evidence);
  return evidence;
}

/** The rarest are hidden first, and the rarest of the hidden are left out. */
function keepCommonest(columns: readonly Draft[]): Draft[] {
  const ranked = columns.toSorted(
    (a, b) => Number(a.hiddenAs !== null) - Number(b.hiddenAs !== null) || b.filled - a.filled,
  );
  const [shown, kept] = [MOST_OWN_SHOWN, MOST_OWN].map((most) => new Set(ranked.slice(0, most)));
  return columns.filter((column) => kept.has(column)).map((column) => (shown.has(column) ? column : asExcess(column)));
}

/** Long values on many small rows would pass `limits.expansion`, so they are hidden too. */
function keepNearest(columns: readonly Draft[], room: number): Draft[] {
  let [roomLeft, shownLeft] = [room, MOST_INHERITED_SHOWN];
  return columns.slice(0, MOST_INHERITED).map((column) => {
    const characters = (column.inherited?.characters ?? 0) * column.filled;
    if (column.hiddenAs || shownLeft === 0 || characters > roomLeft) return asExcess(column);
    roomLeft -= characters;
    shownLeft--;
    return column;
  });
}

function asExcess(column: Draft): Draft {
  return { ...column, hiddenAs: column.hiddenAs ?? 'excess' };
}

/** They join a nested row to its parent's. */
function keyColumns(kind: Kind, count: number, speller: Speller): Draft[] {
  if (!kind.isNested) return [];
  const outermost = sumOf(new Set(outermostOf(kind.nodes).values()), (node) => node.count);
  const parent = plainColumn('parent_key', 'key', nearestAncestor(kind.name, speller), count - outermost, []);
  return [plainColumn('key', 'key', ['.'], count, []), parent].filter(isWritable);
}

/** Where rows stand in different elements, such as `sold` and `bought`, that is a fact about each. */
function parentColumns({ nodes, isNested }: Kind, count: number, speller: Speller): Draft[] {
  const parents = nodes.map(({ parent }) => parent as PathNode).filter(({ depth }) => depth >= 0);
  const names = [...new Set(parents.map(({ name }) => name))];
  if (isNested || names.length < 2) return [];
  const roots = sumOf(nodes, (node) => (node.depth === 0 ? node.count : 0));
  const samples = names.map((name) => speller.elementLabel(name));
  return [{ ...plainColumn('parent', 'name', ['..'], count - roots, samples), inherited: { characters: 0 } }];
}

function plainColumn(
  name: string,
  type: Column['type'],
  path: string[],
  filled: number,
  samples: readonly string[],
): Draft {
  return { lists: [], path, steps: [name], type, filled, samples: samples.slice(0, MOST_SAMPLES), hiddenAs: null };
}
