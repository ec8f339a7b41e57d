/** Finds where an attribute is written, which only a message needs to know. */
import { isSpace } from '../../../common/text/whitespace.ts';
import { APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE } from '../../memory/ascii.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import type { OutputContext } from '../context.ts';

/** The address of the attribute's name, or `tagStart` if it comes from the DTD or its tag from an entity. */
export function findAttribute({ heap: { bytes }, window }: OutputContext, tagStart: number, name: string): number {
  if (bytes[tagStart] !== LESS_THAN) return tagStart;
  const wanted = encodeUtf8(name);
  let quote = 0;
  for (let at = tagStart; at < window.end; at++) {
    const byte = bytes[at];
    if (quote) {
      if (byte === quote) quote = 0;
    } else if (byte === QUOTE || byte === APOSTROPHE) {
      quote = byte;
    } else if (byte === GREATER_THAN) {
      break;
    } else if (isSpace(byte) && wanted.every((each, index) => bytes[at + 1 + index] === each)) {
      const after = bytes[at + 1 + wanted.length];
      if (after === EQUALS || isSpace(after)) return at + 1;
    }
  }
  return tagStart;
}
