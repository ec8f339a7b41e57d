/** A shape is one kind of document, which can be made at any size. */
import { statSync } from 'node:fs';
import { cachedFile } from './cache.ts';

export type Shape = {
  name: string;
  /** The path of its records. A file of the user's own has `null`, and comes in only one size. */
  record: string | null;
  /** The path of a document of about this many megabytes. */
  file(megabytes: number): string;
};

/** A document that is a head, any number of items and a tail. */
export type Template = { head: string; items: () => Iterable<string>; tail: string };

/** A file in any form. `megabytes` are those of its XML. */
export type Input = { path: string; megabytes: number };

export const MEGABYTE = 1e6;

export function shapeOf(name: string, record: string, template: Template): Shape {
  return {
    name,
    record,
    file: (megabytes: number): string =>
      cachedFile(`${name}-${megabytes}.xml`, () => fill(template, megabytes * MEGABYTE)),
  };
}

export function megabytesOf(path: string): number {
  return statSync(path).size / MEGABYTE;
}

/** Takes items until they reach `bytes` or run out, and joins them into pieces that are worth a write each. */
export function* fill({ head, items, tail }: Template, bytes: number): Generator<string> {
  let piece = head;
  let written = 0;
  for (const item of items()) {
    piece += item;
    written += Buffer.byteLength(item);
    if (written >= bytes) break;
    if (piece.length > MEGABYTE) {
      yield piece;
      piece = '';
    }
  }
  yield piece + tail;
}
