/** Looks past a misplaced declaration for the root that it announces, which tells whether a new document begins there. */
import { decodeUtf8 } from '../../memory/characters.ts';

/** How far after a declaration its root is looked for. */
export const ROOT_REACH = 2048;

/**
 * Takes UTF-8 that may begin with a declaration. Returns the name in the DOCTYPE or start tag that follows it, `''` if
 * there is none, or `null` if these bytes do not tell.
 */
export function findRootAhead(bytes: Uint8Array): string | null {
  const text = decodeUtf8(bytes, 0, Math.min(bytes.length, ROOT_REACH)).replace(/^\ufeff|<!--.*?(-->|$)/gs, '');
  if (!'<?xml'.startsWith(text.slice(0, 5))) return '';
  const found = /<(?:\/|(?:!DOCTYPE\s+)?([^\s<>!?/[]+)[\s/>[])/.exec(text);
  return found && (found[1] ?? '');
}
