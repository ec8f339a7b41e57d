/**
 * Gives key and value children, such as `<tag k="name" v="Oslo"/>`, a column for each key. An outline has only one
 * sample of a key, so the keys are gathered from the rows of the preview.
 */
import { dataAttributesOf, type StructureNode } from '../structure/structure.ts';
import { type Column, fieldCodeOf, type Row } from './column.ts';
import { routesFrom } from './suggested-columns.ts';

export type KeyedChild = {
  /** The list of a record's keys. */
  keys: Column;
  /** `null` where the value is the child's text. */
  valueAttribute: string | null;
};

const KEY_NAME: RegExp = /^(k|key|name)$/i;
const VALUE_NAME: RegExp = /^(v|val|value|content)$/i;
const MOST_KEYED_CHILDREN: number = 8;
const MOST_KEYS: number = 200;
/** The commonest keys are shown, and so is any that a good share of the rows have. */
const COMMONEST: number = 8;
const GOOD_SHARE: number = 0.25;

export function findKeyedChildren(record: StructureNode): KeyedChild[] {
  const found = routesFrom(record).flatMap(({ node, element, many, inText }): KeyedChild[] => {
    if (!many || !node.repeats || inText) return [];
    const names = dataAttributesOf(node).map(([name]) => name);
    const attribute = names.find((name) => KEY_NAME.test(name));
    const valueAttribute = names.find((name) => VALUE_NAME.test(name)) ?? null;
    if (!attribute || (valueAttribute === null && node.sample === null)) return [];
    return [{ keys: { element, attribute, many, name: attribute, type: 'text', shown: false }, valueAttribute }];
  });
  return found.slice(0, MOST_KEYED_CHILDREN);
}

/** `rows` are keyed by `fieldCodeOf`. The commonest key comes first. */
export function keyedColumns({ keys, valueAttribute }: KeyedChild, rows: readonly Row[]): Column[] {
  return [...tallyKeys(rows, fieldCodeOf(keys))]
    .filter(([key]) => !(key.includes('"') && key.includes("'"))) // A path has no way to write both quotes.
    .sort(([, a], [, b]) => b.rows - a.rows)
    .slice(0, MOST_KEYS)
    .map(([key, tally], rank) => ({
      element: `${keys.element}[@${keys.attribute}=${key.includes('"') ? `'${key}'` : `"${key}"`}]`,
      attribute: valueAttribute,
      many: tally.repeats,
      name: key,
      type: 'text',
      shown: rank < COMMONEST || tally.rows >= rows.length * GOOD_SHARE,
    }));
}

type Tally = { rows: number; repeats: boolean; lastRow: Row };

function tallyKeys(rows: readonly Row[], listName: string): Map<string, Tally> {
  const tallies = new Map<string, Tally>();
  for (const row of rows) {
    for (const key of (row[listName] ?? []) as (string | null)[]) {
      if (!key) continue;
      const tally = tallies.get(key);
      if (!tally) tallies.set(key, { rows: 1, repeats: false, lastRow: row });
      else if (tally.lastRow === row) tally.repeats = true;
      else Object.assign(tally, { rows: tally.rows + 1, lastRow: row });
    }
  }
  return tallies;
}
