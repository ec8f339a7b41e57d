/**
 * Makes the attributes of start events. An engine speeds up an assignment that always sees the same key and the same
 * shape of object, which one loop for all tags never does. So each common list of names gets a function of its own.
 * Strict pages forbid making functions at run time, and the build supplies a stock of identical ones instead.
 */
import { builders, MOST_NAMES } from 'virtual:builders';
import { setOwn } from '../common/names.ts';
import type { BatchReader } from './batch-reader.ts';

export type Attributes = Record<string, string>;
/** Reads a value for each name. `template` already has the names as its own keys. */
export type Builder = (template: Attributes, names: string[], batch: BatchReader) => Attributes;

/** A builder stays with its names for the life of the page, since the engine never forgets what it has seen. */
const assigned: Map<string, Builder> = /* @__PURE__ */ new Map();

/** For one or more names. `null` if there are too many, or the stock has run out. */
export function builderFor(names: string[]): Builder | null {
  if (names.length > MOST_NAMES) return null;
  const key = names.join(' ');
  if (!assigned.has(key) && assigned.size < builders.length) assigned.set(key, builders[assigned.size]);
  return assigned.get(key) ?? null;
}

export function buildByLoop(names: string[], batch: BatchReader): Attributes {
  const attributes: Attributes = {};
  for (let index = 0; index < names.length; index++) setOwn(attributes, names[index], batch.string());
  return attributes;
}
