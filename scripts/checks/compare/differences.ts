/** The known ways in which expat differs. Each is recognised by its cause, so that it cannot hide another. */
import { isDeepStrictEqual } from 'node:util';
import type { OwnReading, Reading } from './readings.ts';

/** Of the characters that only the fifth edition allows in a name, those that the random documents hold. */
const NEWER_NAME_CHARACTER: RegExp = /^[€😀\ufeff]/u;

/** `null` if the difference is of no known kind. */
export function explain(document: Buffer, own: OwnReading, expat: Reading): string | null {
  if (expat.error) {
    const rest = document.toString('utf8', expat.offset, expat.offset + 4);
    // Expat places a fault in the external subset at the end of the DOCTYPE.
    if (rest.startsWith('>') && own.warnings.some(({ message }) => message.includes('%on; is not declared'))) {
      return 'expat refuses an external subset that needs declarations which both had to skip';
    }
    return expat.error.includes('invalid token') && NEWER_NAME_CHARACTER.test(rest)
      ? "expat refuses a name that only XML 1.0's fifth edition allows"
      : null;
  }
  if (own.error) {
    return own.error.startsWith('Expected version to be') ? 'expat accepts a malformed version number' : null;
  }
  const unresolved = own.warnings.flatMap(({ message }) => /&[^;\s]+;/.exec(message) ?? []);
  return isDeepStrictEqual(without(unresolved, own.events), without(unresolved, expat.events))
    ? 'expat drops a reference that it cannot resolve'
    : null;
}

function without(references: string[], events: string[][]): string[][] {
  return events
    .map((fields) => fields.map((field) => references.reduce((rest, each) => rest.replaceAll(each, ''), field)))
    .filter(([type, text]) => type !== 'text' || text);
}
