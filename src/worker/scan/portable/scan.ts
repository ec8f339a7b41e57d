/**
 * Cuts checked bytes into tokens. Each `scan…` method writes one token and returns the address after it, or gives
 * its reason for stopping and returns 0. Checked bytes hold no NUL, so one placed at the limit ends every loop.
 */
import {
  AMPERSAND,
  APOSTROPHE,
  CARRIAGE_RETURN,
  EQUALS,
  EXCLAMATION,
  GREATER_THAN,
  HYPHEN,
  LESS_THAN,
  QUESTION,
  QUOTE,
  RIGHT_BRACKET,
  SLASH,
  SPACE,
} from '../ascii.ts';
import type { Heap } from '../heap.ts';
import {
  ATTRIBUTE,
  BLANK,
  CDATA,
  COMMENT,
  CUT_SHORT,
  EMPTY,
  END,
  FAR_ENOUGH,
  IRREGULAR,
  KIND_BITS,
  MAX_ATTRIBUTES,
  MAX_NAME_BYTES,
  OPEN_NAMES,
  START,
  STOP_REASON,
  TEXT,
  TOKENS,
  TOKENS_END,
  TREE_FULL,
} from '../layout.ts';
import { findNode, LAST_CHILD, LENGTH, measureName, nodeWord, startsWithName } from './name-tree.ts';
import { readReference } from './references.ts';

export class Tokenizer {
  private readonly heap: Heap;
  private nextToken = 0;
  /** Counts open elements, to guess an end tag's name from the ring at `OPEN_NAMES`. A wrong guess only costs a look-up. */
  private depth = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  scan(from: number, farEnough: number, limit: number): number {
    const { bytes, words } = this.heap;
    const covered = bytes[limit];
    bytes[limit] = 0;
    words[STOP_REASON >> 2] = FAR_ENOUGH;
    this.nextToken = TOKENS >> 2;
    let at = from;
    while (at < farEnough) {
      const second = bytes[at + 1];
      let next: number;
      if (bytes[at] !== LESS_THAN) next = this.scanText(bytes, at);
      else if (second === SLASH) next = this.scanEndTag(bytes, words, at);
      else if (second === EXCLAMATION) next = this.scanSection(bytes, at);
      else if (second === QUESTION) next = this.stop(IRREGULAR);
      else next = this.scanStartTag(bytes, words, at);
      if (!next) break;
      at = next;
    }
    words[TOKENS_END >> 2] = this.nextToken << 2;
    bytes[limit] = covered;
    return at;
  }

  private scanText(bytes: Uint8Array, start: number): number {
    let at = skipSpace(bytes, start);
    if (bytes[at] === LESS_THAN) return this.writeSpan(BLANK, start, at);
    for (; ; at++) {
      const byte = bytes[at];
      if (byte > GREATER_THAN) continue;
      if (byte === LESS_THAN) break;
      if (byte === AMPERSAND) {
        const reference = readReference(bytes, at);
        if (!reference) break;
        at += (reference & 15) - 1;
      } else if (byte === GREATER_THAN) {
        if (at - start < 2 || bytes[at - 1] !== RIGHT_BRACKET || bytes[at - 2] !== RIGHT_BRACKET) continue;
        at -= 2;
        break;
      } else if (byte === 0) {
        at = holdBack(bytes, start, at);
        if (at === start) return this.stop(CUT_SHORT);
        break;
      }
    }
    return at === start ? this.stop(IRREGULAR) : this.writeSpan(TEXT, start, at);
  }

  private scanStartTag(bytes: Uint8Array, words: Int32Array, start: number): number {
    const element = this.lookUp(bytes, words, 0, start + 1);
    if (!element) return 0;
    let node = element;
    let at = start + 1 + words[nodeWord(node, LENGTH)];
    for (let value = this.nextToken + 2; ; value += 3) {
      const afterLast = at;
      at = skipSpace(bytes, at);
      if (bytes[at] === GREATER_THAN) {
        words[(OPEN_NAMES >> 2) + (++this.depth & 255)] = element;
        return this.writeTag(START, node, start, value, at + 1);
      }
      if (bytes[at] === SLASH) {
        return bytes[at + 1] === GREATER_THAN ? this.writeTag(EMPTY, node, start, value, at + 2) : this.stopAt(at + 1);
      }
      if (at === afterLast || value === this.nextToken + 2 + MAX_ATTRIBUTES * 3) return this.stopAt(at);

      let child = words[nodeWord(node, LAST_CHILD)];
      if (!isFollowedBy(bytes, words, at, child, EQUALS)) {
        child = this.lookUp(bytes, words, node, at);
        if (!child) return 0;
        words[nodeWord(node, LAST_CHILD)] = child;
      }
      node = child;
      at = skipSpace(bytes, at + words[nodeWord(node, LENGTH)]);
      if (bytes[at] !== EQUALS) return this.stopAt(at);
      at = skipSpace(bytes, at + 1);
      const quote = bytes[at];
      if (quote !== QUOTE && quote !== APOSTROPHE) return this.stopAt(at);
      words[value] = at + 1;
      at = findValueEnd(bytes, at + 1, quote);
      if (bytes[at] !== quote) return this.stopAt(at);
      words[value + 1] = at++;
      words[value + 2] = ATTRIBUTE;
    }
  }

  private scanEndTag(bytes: Uint8Array, words: Int32Array, start: number): number {
    let node = words[(OPEN_NAMES >> 2) + (this.depth & 255)];
    if (!isFollowedBy(bytes, words, start + 2, node, GREATER_THAN)) node = this.lookUp(bytes, words, 0, start + 2);
    if (!node) return 0;
    const at = skipSpace(bytes, start + 2 + words[nodeWord(node, LENGTH)]);
    if (bytes[at] !== GREATER_THAN) return this.stopAt(at);
    this.depth--;
    return this.writeTag(END, node, start, this.nextToken + 2, at + 1);
  }

  /** A whole comment or CDATA section. One that the limit cuts is the careful reader's, which can pass CDATA on in pieces. */
  private scanSection(bytes: Uint8Array, start: number): number {
    if (bytes[start + 2] === HYPHEN && bytes[start + 3] === HYPHEN) {
      const end = findPair(bytes, start + 4, HYPHEN);
      if (!bytes[end]) return this.stop(CUT_SHORT);
      return bytes[end + 2] === GREATER_THAN ? this.writeSpan(COMMENT, start, end + 3) : this.stopAt(end + 2);
    }
    for (let index = 2; index < 9; index++) {
      if (bytes[start + index] !== '<![CDATA['.charCodeAt(index)) return this.stop(IRREGULAR);
    }
    for (
      let end = findPair(bytes, start + 9, RIGHT_BRACKET);
      bytes[end];
      end = findPair(bytes, end + 1, RIGHT_BRACKET)
    ) {
      if (bytes[end + 2] === GREATER_THAN) return this.writeSpan(CDATA, start, end + 3);
    }
    return this.stop(IRREGULAR);
  }

  /** The node for the name at `at`, or 0 after giving a reason to stop. */
  private lookUp(bytes: Uint8Array, words: Int32Array, parent: number, at: number): number {
    const length = measureName(bytes, at);
    if (length > MAX_NAME_BYTES) return this.stop(IRREGULAR);
    if (!length || !bytes[at + length]) return this.stopAt(at + length);
    return findNode(bytes, words, parent, at, length) || this.stop(TREE_FULL);
  }

  private writeSpan(kind: number, start: number, end: number): number {
    this.heap.words[this.nextToken + 2] = end;
    return this.writeTag(kind, 0, start, this.nextToken + 3, end);
  }

  private writeTag(kind: number, node: number, start: number, tokenEnd: number, end: number): number {
    const { words } = this.heap;
    words[this.nextToken] = (node << KIND_BITS) | kind;
    words[this.nextToken + 1] = start;
    this.nextToken = tokenEnd;
    return end;
  }

  /** The byte at `at` is not what the grammar calls for. */
  private stopAt(at: number): number {
    return this.stop(this.heap.bytes[at] ? IRREGULAR : CUT_SHORT);
  }

  private stop(reason: number): number {
    this.heap.words[STOP_REASON >> 2] = reason;
    return 0;
  }
}

/** Whether the node's name stands at `at`, with that byte right after it. */
function isFollowedBy(bytes: Uint8Array, words: Int32Array, at: number, node: number, byte: number): boolean {
  return node !== 0 && bytes[at + words[nodeWord(node, LENGTH)]] === byte && startsWithName(bytes, words, at, node);
}

/** What follows the limit could turn a last CR into CRLF, or last brackets into `]]>`. */
function holdBack(bytes: Uint8Array, start: number, limit: number): number {
  if (limit > start && bytes[limit - 1] === CARRIAGE_RETURN) return limit - 1;
  let end = limit;
  while (end > start && end > limit - 2 && bytes[end - 1] === RIGHT_BRACKET) end--;
  return end;
}

/** The closing quote, or whatever stands in the way of it. */
function findValueEnd(bytes: Uint8Array, start: number, quote: number): number {
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte > LESS_THAN) continue;
    if (byte === quote || byte === LESS_THAN || byte === 0) return at;
    if (byte === AMPERSAND) {
      const reference = readReference(bytes, at);
      if (!reference) return at;
      at += (reference & 15) - 1;
    }
  }
}

/** The first of two such bytes in a row, or the limit. */
function findPair(bytes: Uint8Array, from: number, byte: number): number {
  let at = from;
  while (bytes[at] !== 0 && (bytes[at] !== byte || bytes[at + 1] !== byte)) at++;
  return at;
}

/** Among checked bytes, all from 1 to the space are whitespace. */
function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] <= SPACE && bytes[at] !== 0) at++;
  return at;
}
