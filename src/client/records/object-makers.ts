/** Each object and each key of a shape gets its own copy of a function, for the reason that `../decoding/copies.ts` gives. */
import type { BatchReader } from '../decoding/batch-reader.ts';
import { copies } from '../decoding/copies.ts';

/** What all the objects of one site share. */
export type Form = {
  /** All its keys, each `null`. */
  blank: object;
  keys: string[];
  /** For each key, the word that puts a string there. */
  words: number[];
};

/** Copies the blank, and takes the strings and numbers that come next for its first keys. The decoder puts in whatever follows. */
export type ObjectMaker = (form: Form, batch: BatchReader) => object;

// biome-ignore format: a table
export const OBJECT_MAKERS: ObjectMaker[] = copies(8, ({ blank, keys, words }: Form, batch: BatchReader): object => {
  const object: Record<string, unknown> = { ...blank };
  const { length } = keys;
  if (length > 0 && batch.takes(words[0])) object[keys[0]] = batch.taken();
  if (length > 1 && batch.takes(words[1])) object[keys[1]] = batch.taken();
  if (length > 2 && batch.takes(words[2])) object[keys[2]] = batch.taken();
  if (length > 3 && batch.takes(words[3])) object[keys[3]] = batch.taken();
  if (length > 4 && batch.takes(words[4])) object[keys[4]] = batch.taken();
  if (length > 5 && batch.takes(words[5])) object[keys[5]] = batch.taken();
  if (length > 6 && batch.takes(words[6])) object[keys[6]] = batch.taken();
  if (length > 7 && batch.takes(words[7])) object[keys[7]] = batch.taken();
  if (length > 8 && batch.takes(words[8])) object[keys[8]] = batch.taken();
  if (length > 9 && batch.takes(words[9])) object[keys[9]] = batch.taken();
  if (length > 10 && batch.takes(words[10])) object[keys[10]] = batch.taken();
  if (length > 11 && batch.takes(words[11])) object[keys[11]] = batch.taken();
  if (length > 12 && batch.takes(words[12])) object[keys[12]] = batch.taken();
  if (length > 13 && batch.takes(words[13])) object[keys[13]] = batch.taken();
  if (length > 14 && batch.takes(words[14])) object[keys[14]] = batch.taken();
  if (length > 15 && batch.takes(words[15])) object[keys[15]] = batch.taken();
  return object;
});

export type Store = (object: Record<string, unknown>, key: string, value: unknown) => void;

/** Each key of a shape gets one of these, for the values that its object's maker leaves to the decoder. */
export const STORES: Store[] = copies(64, (object: Record<string, unknown>, key: string, value: unknown): void => {
  object[key] = value;
});
