/** Makes the objects that hold one tag's attributes. The commonest tags get code of their own, which saves a fifth of the time. */
import { intern, setOwn } from '../../common/text/names.ts';
import type { BatchReader } from './batch-reader.ts';
import { copies } from './copies.ts';

type Attributes = Record<string, string>;
type Filler = (keys: string[], batch: BatchReader) => Attributes;

/** A tag has earned a filler once it has had this many values. */
const VALUES_FIRST = 1000;

// biome-ignore format: a table
const FILLERS: Filler[] = copies(12, (keys: string[], batch: BatchReader): Attributes => {
  const attributes: Attributes = {};
  const { length } = keys;
  attributes[keys[0]] = batch.string();
  if (length > 1) attributes[keys[1]] = batch.string();
  if (length > 2) attributes[keys[2]] = batch.string();
  if (length > 3) attributes[keys[3]] = batch.string();
  if (length > 4) attributes[keys[4]] = batch.string();
  if (length > 5) attributes[keys[5]] = batch.string();
  if (length > 6) attributes[keys[6]] = batch.string();
  if (length > 7) attributes[keys[7]] = batch.string();
  if (length > 8) attributes[keys[8]] = batch.string();
  if (length > 9) attributes[keys[9]] = batch.string();
  if (length > 10) attributes[keys[10]] = batch.string();
  if (length > 11) attributes[keys[11]] = batch.string();
  if (length > 12) attributes[keys[12]] = batch.string();
  if (length > 13) attributes[keys[13]] = batch.string();
  if (length > 14) attributes[keys[14]] = batch.string();
  for (let index = 15; index < length; index++) attributes[keys[index]] = batch.string();
  return attributes;
});

/** By the keys that each was given to. The engine's memory of them outlasts the parse, so this does too. */
const givenFillers: Map<string, Filler> = /* @__PURE__ */ new Map();

export class AttributeMaker {
  readonly keys: string[];
  private filler: Filler | undefined = undefined;
  private valuesLeft: number = VALUES_FIRST;

  constructor(keys: string[]) {
    this.keys = keys.map(intern);
  }

  read(batch: BatchReader): Attributes {
    return this.filler === undefined ? this.readByLoop(batch) : this.filler(this.keys, batch);
  }

  private readByLoop(batch: BatchReader): Attributes {
    const { keys } = this;
    const attributes: Attributes = {};
    for (let index = 0; index < keys.length; index++) setOwn(attributes, keys[index], batch.string());
    if (this.valuesLeft > 0) {
      this.valuesLeft -= keys.length;
      // Assigning that key would set the prototype.
      if (this.valuesLeft <= 0 && !keys.includes('__proto__')) this.filler = fillerFor(keys.join(' '));
    }
    return attributes;
  }
}

function fillerFor(keys: string): Filler | undefined {
  if (!givenFillers.has(keys) && givenFillers.size < FILLERS.length) givenFillers.set(keys, FILLERS[givenFillers.size]);
  return givenFillers.get(keys);
}
