/** Gives keys and values a column for each key. */
import { append } from '../rows/kinds.ts';
import type { Pair } from '../survey/forms.ts';
import type { Key, Keys } from '../survey/keys.ts';
import { type PairPart, PathNode, sumOf } from '../survey/path-node.ts';
import type { Speller } from '../survey/speller.ts';
import { MOST_SAMPLES } from '../survey/values.ts';
import { valueColumn } from './element-columns.ts';
import { type Draft, follow, type Location, type Route } from './route.ts';

export type Keyed = {
  columns: Draft[];
  /** Every pair has a column that is shown, so the lists of all keys and values have nothing to add. */
  isWhole: boolean;
  /** Some keys were left out for lack of room. */
  isCut: boolean;
};

export const NEXT_SIBLING = 'following-sibling::*[1]';
/** Beyond this many, the rarest start out hidden. */
const MOST_SHOWN = 64;

/** For `pairs`, which are children of `holder`. */
export function columnsOfPairs(holder: Route, pairs: Route, { key, value, keys }: Pair, speller: Speller): Keyed {
  const stepsTo = (part: PairPart): string[] =>
    part instanceof PathNode ? speller.element(part.name) : speller.attribute(part.name);
  const names = speller.element(pairs.nodes[0].name);
  return toColumns(keys, pairs.nodes, pairs.levels, stepsTo(key).join('|'), (test, repeats) => {
    const matches = names.map((name) => `${name}[${test}]`);
    return follow(follow(holder, matches, repeats), value ? stepsTo(value) : ['.']);
  });
}

/** For `keyNodes`, which are children of `holder` that are each followed by their value. */
export function columnsOfSiblingPairs(holder: Route, keyNodes: readonly PathNode[], speller: Speller): Keyed {
  const names = speller.element(keyNodes[0].name);
  const keys = keyNodes.flatMap(({ parent }) => parent?.siblingKeys?.keys ?? []);
  return toColumns(keys, keyNodes, holder.levels + 1, '.', (test, repeats) => {
    const matches = names.map((name) => `${name}[${test}]/${NEXT_SIBLING}`);
    return follow(holder, matches, repeats);
  });
}

function toColumns(
  allKeys: readonly Keys[],
  nodes: readonly PathNode[],
  levels: number,
  keyPath: string,
  locate: (test: string, repeats: boolean) => Location,
): Keyed {
  const byText = new Map<string, Key[]>();
  for (const keys of allKeys) for (const [text, key] of keys.byText) append(byText, text, key);
  const isCut = allKeys.some((keys) => keys.isFull);
  // A key that is listed at one path may have been left out at another, with values that nobody has looked at.
  const isPartlySeen = isCut && allKeys.length > 1;
  const tested = allKeys.some((keys) => keys.isPadded) ? `normalize-space(${keyPath})` : keyPath;
  const countOf = (keys: Key[]): number => sumOf(keys, ({ pairs }) => pairs.count);
  const commonest = new Set([...byText.values()].sort((a, b) => countOf(b) - countOf(a)).slice(0, MOST_SHOWN));

  const columns = [...byText].map(([text, keys]): Draft => {
    const literal = text.includes('"') ? `'${text}'` : `"${text}"`;
    const repeats = isPartlySeen || keys.some(({ pairs }) => pairs.repeats);
    const values = keys.map((key) => key.values);
    const column = valueColumn(locate(`${tested}=${literal}`, repeats), [text], values, levels);
    return {
      ...column,
      ...(isPartlySeen && { type: 'text' }),
      ...readingOfTags(keys, levels),
      ...(!commonest.has(keys) && { hiddenAs: 'excess' }),
    };
  });
  const isEveryPairListed = sumOf(byText.values(), countOf) === sumOf(nodes, (node) => node.count);
  return { columns, isWhole: isEveryPairListed && byText.size <= MOST_SHOWN, isCut };
}

/** A property list writes `<true/>` for a value, and nests values whose texts would run together. */
function readingOfTags(keys: readonly Key[], levels: number): Partial<Draft> {
  const tags = [...new Set(keys.flatMap((key) => [...key.tags]))];
  const truths = tags.filter((tag) => tag === 'true' || tag === 'false');
  if (truths.length === 0 && !keys.some((key) => key.hasMarkup)) return {};
  const filled = sumOf(keys, ({ pairs }) => pairs.holders(levels));
  const isName = truths.length === tags.length && keys.every(({ values }) => values.characters === 0);
  return isName
    ? { type: 'name', filled, samples: truths.slice(0, MOST_SAMPLES) }
    : { type: 'xml', filled, samples: [] };
}
