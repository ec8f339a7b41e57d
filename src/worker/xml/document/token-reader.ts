/** The hot loop: applies XML's rules to the scanner's tokens, as integers, and stops at any that needs a closer look. */
import { BLANK, CDATA, EMPTY, END, KIND_MASK, SECTION, START, TOKENS, TOKENS_END } from '../../memory/layout.ts';
import { afterStartTag, escapingOfText, nodeOf } from '../../scan/tokens.ts';
import type { Parts } from './careful-reader.ts';

/** More than this from attribute defaults, and the loop stops so that a batch can leave. */
const EXPANSION_PER_CALL: number = 256 * 1024;

/** Gives the address of the first token that it did not take, which is then the careful reader's, or 0 if it took all. */
export function readTokens(parts: Parts): number {
  const { heap, tags, elements, topLevel } = parts;
  const { scanned } = tags;
  const tokensEnd = heap.words[TOKENS_END >> 2] >> 2;
  const expandedBefore = elements.expandedBytes;
  let token = TOKENS >> 2;
  while (token < tokensEnd) {
    const { words } = heap;
    const kind = words[token] & KIND_MASK;
    const node = nodeOf(words[token]);
    const at = words[token + 1];
    if (elements.depth === 0) {
      if (!topLevel.takesTokens || kind === END) return at;
      if (kind <= BLANK && !topLevel.keepsText) {
        if (kind !== BLANK) return at;
        token += 3;
        continue;
      }
      if (kind >= CDATA) return at;
    }
    if (kind <= BLANK) {
      elements.text(at, words[token + 2], escapingOfText(words[token]), kind === BLANK, at);
      token += 3;
    } else if (kind === END) {
      const open = elements.tags[elements.depth - 1];
      if (open.nameNode !== node && open.name !== tags.nameOf(node)) return at;
      elements.close(at);
      token += 2;
    } else if (kind <= EMPTY && words[token + 2] !== 0 && elements.takesRuns()) {
      const end = findRunEnd(words, token, tokensEnd);
      elements.run(token, end);
      token = end;
    } else if (kind <= EMPTY) {
      const tag = (node < scanned.length ? scanned[node] : undefined) ?? tags.admit(node);
      if (tag === undefined) return at;
      if (elements.isPlain(tag)) elements.openPlain(tag, token + 3, at);
      else if (elements.expandedBytes - expandedBefore > EXPANSION_PER_CALL) return at;
      else elements.open(tag, token + 3, at);
      if (kind === EMPTY) elements.close(at);
      if (tag.plainIn === tags.markedIn) tags.mark(node);
      token = afterStartTag(token, heap.words[token]);
    } else {
      if (kind === CDATA) readCdata(parts, at, words[token + 2]);
      else readComment(parts, at, words[token + 2]);
      token += 3;
    }
  }
  return 0;
}

/** The end of the last in a row of plain elements with only text between them. */
function findRunEnd(words: Int32Array, first: number, tokensEnd: number): number {
  for (let end = words[first + 2]; ; ) {
    const next = (words[end] & KIND_MASK) <= BLANK ? end + 3 : end;
    const kind = words[next] & KIND_MASK;
    if (next >= tokensEnd || (kind !== START && kind !== EMPTY) || words[next + 2] === 0) return end;
    end = words[next + 2];
  }
}

function readCdata({ context, elements }: Parts, at: number, end: number): void {
  const isIncluded = context.settings.include.includes('cdata');
  if (isIncluded) elements.markCdata(true, at);
  if (end - at > 12) elements.text(at + 9, end - 3, SECTION, false, at + 9);
  if (isIncluded) elements.markCdata(false, end);
}

function readComment({ context, elements, spans }: Parts, at: number, end: number): void {
  if (!context.settings.include.includes('comment')) return;
  elements.node({ type: 'comment', text: spans.read(at + 4, end - 3, SECTION) }, at);
}
