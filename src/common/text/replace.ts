/** Replacing in a text of any length. */
import { MOST_PIECES, TextBuilder } from './text-builder.ts';

/**
 * Does what `text.replace` does, in memory that does not grow with the matches. V8 keeps dozens of
 * bytes for each one: until the end if the replacement is a function, and as long as the result lives if it is a string.
 *
 * @param pattern Global, never matching the empty text, and not used by `replacement` on a long text.
 */
export function replaceEach(text: string, pattern: RegExp, replacement: (found: string) => string): string {
  if (text.length <= MOST_PIECES) return text.replace(pattern, replacement);
  const result = new TextBuilder();
  let from = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match.index > from) result.add(text.slice(from, match.index));
    from = pattern.lastIndex;
    result.add(replacement(match[0]));
  }
  return result.take() + text.slice(from);
}
