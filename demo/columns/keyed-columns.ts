/** Gives keys and values a column for each key. An outline has only one sample of a key, so a survey finds them. */
import type { Pair } from '../structure/pairs.ts';
import { type Column, type ColumnType, follow, pathOf, type ValuePath } from './column.ts';
import type { FieldSpec, Fields } from './field-spec.ts';
import type { Ask, Question } from './questions.ts';

export type Keyed = {
  columns: Column[];
  /** Every pair has a column that is shown, so the lists of all keys and values have nothing to add. */
  whole: boolean;
};

/** `kind` is the name of the element that holds the value, where that varies. */
type Sighting = { key: string | null; kind?: string | null };
type Tally = { count: number; repeats: boolean; kinds: Set<string>; lastHolder: unknown };
type Keys = { tallies: Map<string, Tally>; leftOut: boolean };

const MOST_KEYS: number = 1000;
/** Beyond this many, the rarest start out hidden. */
const MOST_SHOWN: number = 64;
const LONGEST_KEY: number = 200;
const NEXT_SIBLING: string = 'following-sibling::*[1]';

/** For children of `holder`, called `name`, that are each a pair. */
export function columnsOfPairs(holder: ValuePath, name: string, { key, value }: Pair, ask: Ask): Keyed {
  const keys = ask(keysIn(holder, name, ['object', [['key', key]]]));
  return toColumns(keys, (literal, { repeats }) => ({
    ...follow(follow(holder, `${name}[${key}=${literal}]`, repeats), value),
    type: 'text',
  }));
}

/** For children of `holder`, called `name`, that are each followed by their value. */
export function columnsOfSiblingPairs(holder: ValuePath, name: string, ask: Ask): Keyed {
  const fields: Fields = [
    ['key', '.'],
    ['kind', ['name', NEXT_SIBLING]],
  ];
  const keys = ask(keysIn(holder, name, ['object', fields]));
  return toColumns(keys, (literal, { repeats, kinds }) => ({
    ...follow(holder, `${name}[.=${literal}]/${NEXT_SIBLING}`, repeats),
    type: typeOfKinds([...kinds]),
  }));
}

/** A property list writes `<true/>` for a value, and nests values whose texts would run together. */
function typeOfKinds(kinds: readonly string[]): ColumnType {
  if (kinds.length > 0 && kinds.every((kind) => kind === 'true' || kind === 'false')) return 'name';
  return kinds.some((kind) => ['true', 'false', 'array', 'dict'].includes(kind)) ? 'markup' : 'text';
}

function toColumns(
  { tallies, leftOut }: Keys,
  locate: (literal: string, tally: Tally) => ValuePath & { type: ColumnType },
): Keyed {
  const commonest = new Set([...tallies.values()].sort((a, b) => b.count - a.count).slice(0, MOST_SHOWN));
  const columns = [...tallies].map(([key, tally]) => ({
    ...locate(key.includes('"') ? `'${key}'` : `"${key}"`, tally),
    name: key,
    shown: commonest.has(tally),
  }));
  return { columns, whole: !leftOut && tallies.size > 0 && tallies.size <= MOST_SHOWN };
}

function keysIn(holder: ValuePath, name: string, sighting: FieldSpec): Question<Keys> {
  const pairs: FieldSpec = ['many', name, sighting];
  const isRecord = pathOf(holder) === '.';
  return {
    spec: isRecord ? pairs : ['many', pathOf(holder), pairs],
    blank: () => ({ tallies: new Map(), leftOut: false }),
    note(keys: Keys, cell: unknown): boolean {
      let isNews = false;
      for (const sightings of (isRecord ? [cell] : cell) as Sighting[][]) {
        for (const each of sightings) isNews = tallyKey(keys, each, sightings) || isNews;
      }
      return isNews;
    },
  };
}

/** Returns whether it changed more than a count. */
function tallyKey(keys: Keys, { key, kind }: Sighting, holder: unknown): boolean {
  let tally = keys.tallies.get(key ?? '');
  if (!tally) {
    // A path has no way to write both quotes.
    const isUsable = key && key.length <= LONGEST_KEY && !(key.includes('"') && key.includes("'"));
    if (!isUsable || keys.tallies.size === MOST_KEYS) {
      const isNews = !keys.leftOut;
      keys.leftOut = true;
      return isNews;
    }
    tally = { count: 0, repeats: false, kinds: new Set(), lastHolder: null };
    keys.tallies.set(key, tally);
  }
  const { count, repeats, kinds } = tally;
  const kindCount = kinds.size;
  if (kind && kindCount < MOST_KEYS) kinds.add(kind);
  tally.count++;
  tally.repeats ||= tally.lastHolder === holder;
  tally.lastHolder = holder;
  return count === 0 || tally.repeats !== repeats || kinds.size > kindCount;
}
