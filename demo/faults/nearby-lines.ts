/** Fetches the lines around a place in a document, of which an error's excerpt has only the fault's own. */
import { shorten } from '../common/format.ts';
import { type Faulty, readText } from './document-text.ts';

export type Place = { line: number; column: number };

/** The line with the place is cut there, into `left` and `right`. */
export type NearbyLines = { before: string[]; left: string; right: string; after: string[] };

const LINES_EACH_WAY: number = 4;
const LONGEST_LINE: number = 160;
const LONGEST_LEFT: number = 60;

/** `null` where the page cannot get at the text that the parser saw: in the rarer packings and encodings. */
export async function readNearbyLines(faulty: Faulty, place: Place, signal: AbortSignal): Promise<NearbyLines | null> {
  const [first, last] = [Math.max(1, place.line - LINES_EACH_WAY), place.line + LINES_EACH_WAY];
  const lines: string[] = [];
  let [line, left, toPlace] = [1, '', place.column - 1];
  const add = (text: string): void => {
    // Columns count code points.
    const taken = line === place.line && toPlace > 0 ? [...text].slice(0, toPlace) : [];
    const part = taken.join('');
    toPlace -= taken.length;
    left = (left + part).slice(-2 * LONGEST_LEFT);
    lines[line - first] = ((lines[line - first] ?? '') + text.slice(part.length)).slice(0, LONGEST_LINE + 1);
  };
  try {
    for await (const text of readText(faulty)) {
      for (let at = 0; at < text.length && line <= last; line++) {
        const end = text.indexOf('\n', at);
        if (line >= first) add(text.slice(at, end < 0 ? undefined : end));
        if (end < 0) break;
        at = end + 1;
      }
      // A line that is too long to show hides those after it, which may be far away.
      if (signal.aborted || line > last || (line >= place.line && lines[line - first]?.length > LONGEST_LINE)) break;
    }
  } catch {
    // What was read is still of use.
  }
  const [right, ...after] = lines.slice(place.line - first).map(tidy);
  if (right === undefined || toPlace > 0) return null;
  const shown = [...left].slice(-LONGEST_LEFT).join('');
  const before = lines.slice(0, place.line - first).map(tidy);
  return { before, left: tidy(shown === left ? shown : `…${shown}`), right, after };
}

/** Whether the text on both sides of an excerpt's caret is what the lines have there. */
export function agreesWith(excerpt: string, { left, right }: NearbyLines): boolean {
  const [line, caret] = excerpt.split('\n');
  const [characters, column] = [[...line], caret.length - 1];
  const before = characters.slice(0, column).slice(-LONGEST_LEFT).join('').replace(/^…/, '');
  return left.endsWith(before) && right.startsWith(characters.slice(column).join('').replace(/…$/, ''));
}

/** With the same stand-ins for tabs and control characters as an excerpt has. */
function tidy(line: string): string {
  return shorten(line.replaceAll('\t', ' ').replace(/\p{Cc}/gu, '\ufffd'), LONGEST_LINE);
}
