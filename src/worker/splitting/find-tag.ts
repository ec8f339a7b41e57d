/** Guesses where a start tag is, without parsing. What it finds may lie in a comment, a CDATA section or a record. */
import { readRange } from '../input/read-blob.ts';

/**
 * As the bytes of UTF-8 read one at a time. What this finds becomes a pattern in its turn, so it must be short. Only `.`
 * means anything there, and it still matches itself.
 */
export const ANY_NAME = '[\\w:.\\x80-\\uffff-]{1,999}';

const FIRST_BYTES = 4096;

/** The offset and the name of the first start tag that fits, within `reach` bytes of `from`. */
export async function findTag(
  file: Blob,
  from: number,
  name: string,
  reach: number,
): Promise<[offset: number, name: string] | null> {
  for (let length = FIRST_BYTES; ; length *= 8) {
    const text = new TextDecoder('latin1').decode(await readRange(file, from, Math.min(length, reach)));
    const match = new RegExp(`<(${name})[\\s/>]`).exec(text);
    if (match || length >= reach) return match && [from + match.index, match[1]];
  }
}
