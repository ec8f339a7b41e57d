/**
 * Brings a survey into line with repaired records. In events, an element without an end tag swallows what follows it, so the
 * survey has `E/E` where `records` gives two `E`. The main tables' records are therefore read, and surveyed themselves.
 */

import type { XmlEvent } from '../../common/model/events.ts';
import type { Feed } from '../feeds/feed.ts';
import type { ParseOptions } from '../options/options.ts';
import { field } from '../records/field.ts';
import type { Source } from '../sources/source.ts';
import type { ReadKinds } from './read-kinds.ts';
import type { Kind } from './rows/kinds.ts';
import { rankKinds } from './rows/ranking.ts';
import { absolutePathOf } from './rows/record-path.ts';
import { ancestorsOf, descendantsOf, type PathNode } from './survey/path-node.ts';
import type { Speller } from './survey/speller.ts';
import type { Survey } from './survey/survey.ts';

/** Each is a kind of record in one reading. */
const MOST_PATHS_REPAIRED = 64;

/** The outermost element of each record's name, which may have swallowed it. None lies in another. */
export function nodesToRepair({ tree }: Survey): PathNode[] {
  const chosen = new Set<PathNode>();
  const above = new Set<PathNode>();
  for (const { kind, isMain } of rankKinds(descendantsOf(tree.top))) {
    for (const node of isMain ? kind.nodes : []) {
      if (chosen.size === MOST_PATHS_REPAIRED) break;
      const outermost = ancestorsOf(node).findLast(({ name }) => name === node.name) ?? node;
      const ancestors = ancestorsOf(outermost);
      if (above.has(outermost) || ancestors.some((ancestor) => chosen.has(ancestor))) continue;
      chosen.add(outermost);
      for (const ancestor of ancestors) above.add(ancestor);
    }
  }
  return [...chosen];
}

/** Returns which kinds can still be offered: one around the repaired records would be repaired differently. */
export async function surveyRepaired(
  survey: Survey,
  nodes: readonly PathNode[],
  speller: Speller,
  read: ReadKinds,
  parse: (source: Source, options: ParseOptions) => Feed<XmlEvent>,
): Promise<(kind: Kind) => boolean> {
  const targets = nodes
    .map((node) => ({ node, path: absolutePathOf(node, speller).join('|') }))
    .filter(({ path }) => path !== '');
  if (targets.length === 0) return () => true;
  const shape = { xml: field.xml('.') };
  const kinds = Object.fromEntries(
    targets.map(({ path }, index) => [index, [path, shape, { nested: false }] as const]),
  );
  const renewed = new Set<PathNode>();

  // A record's markup is well-formed. The wrapper around each says where it belongs.
  async function* markup(): AsyncGenerator<string> {
    for await (const items of read(kinds).batches()) {
      yield items.map(({ kind, record }) => `<r of="${kind}">${record.xml}</r>`).join('');
    }
  }
  // The first reader keeps to the limits, so the second needs none.
  const limits = { depth: Infinity, attributes: Infinity, nameBytes: Infinity, tokenBytes: Infinity };
  await parse(markup(), { structure: 'sequence', mode: 'recover', limits }).fold((depth, event) => {
    if (event.type === 'start' && depth === 0) {
      const { node } = targets[Number(event.attributes.of)];
      if (!renewed.has(node)) survey.tree.renew(node);
      renewed.add(node);
      survey.resumeIn(node.parent as PathNode);
    } else if (event.type !== 'end' || depth > 1) {
      survey.add(event);
    }
    return depth + Number(event.type === 'start') - Number(event.type === 'end');
  }, 0);

  const above = new Set([...renewed].flatMap(ancestorsOf));
  return (kind: Kind) => !kind.nodes.some((node) => above.has(node));
}
