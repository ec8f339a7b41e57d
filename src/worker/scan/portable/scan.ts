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
} from '../../memory/ascii.ts';
import type { Heap } from '../../memory/heap.ts';
import {
  ATTRIBUTE,
  BLANK,
  CDATA,
  CDATA_OPENING,
  CLOSING,
  COMMENT,
  CONTENT,
  CURRENT_EPOCH,
  CUT_SHORT,
  DETAIL_SHIFT,
  EMPTY,
  END,
  END_WORDS,
  FAR_ENOUGH,
  FIRST_CHILD,
  IRREGULAR,
  KEEPS_CDATA,
  KIND_BITS,
  LENGTH,
  MAX_ATTRIBUTES,
  MAX_NAME_BYTES,
  MAX_PLAIN_DEPTH,
  NEXT_ATTRIBUTE,
  NEXT_SIBLING,
  OPEN_ELEMENTS,
  PLAIN_EPOCH,
  RING_MASK,
  SCAN_STRETCH,
  SECTION,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_WORDS,
  START,
  STOP_REASON,
  TEXT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
  TOKEN_VALUES,
  TOKENS,
  TOKENS_END,
  TREE_FULL,
} from '../../memory/layout.ts';
import { readReference } from '../../memory/references.ts';
import { nodeWord } from '../name-tree.ts';
import { afterStartTag, nodeOf } from '../tokens.ts';
import { findNode, measureName, startsWithName } from './name-tree.ts';

export class Tokenizer {
  private readonly heap: Heap;
  private nextToken = 0;
  /** Counts open elements, to guess an end tag's name from the ring. A wrong guess only costs a look-up. */
  private depth = 0;
  /** How many of the innermost open elements are plain so far. */
  private plainDepth = 0;
  /** The index of the word that holds the guess at the next element. */
  private nextElement = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  scan(from: number, farEnough: number, limit: number): number {
    const { bytes, words } = this.heap;
    const covered = bytes[limit];
    bytes[limit] = 0;
    words[STOP_REASON >> 2] = FAR_ENOUGH;
    this.nextToken = TOKENS >> 2;
    this.plainDepth = 0;
    this.nextElement = nodeWord(0, FIRST_CHILD);
    let at = from;
    const lastToken = (TOKENS + (farEnough - from) * SCAN_STRETCH) >> 2;
    while (at < farEnough || (this.plainDepth && this.nextToken < lastToken)) {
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
    if (bytes[at] === LESS_THAN) return this.writeSpan(BLANK | (CONTENT << DETAIL_SHIFT), start, at);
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
    return at === start ? this.stop(IRREGULAR) : this.writeSpan(TEXT | (CONTENT << DETAIL_SHIFT), start, at);
  }

  private scanStartTag(bytes: Uint8Array, words: Int32Array, start: number): number {
    let element = words[this.nextElement];
    const afterName = bytes[start + 1 + words[nodeWord(element, LENGTH)]];
    const isNameEnd = afterName === GREATER_THAN || afterName === SPACE || afterName === SLASH;
    if (!element || !isNameEnd || !startsWithName(bytes, words, start + 1, element)) {
      element = this.lookUp(bytes, words, 0, start + 1);
      if (!element) return 0;
      words[this.nextElement] = element;
    }
    let node = element;
    let at = start + 1 + words[nodeWord(node, LENGTH)];
    for (let count = 0; ; count++) {
      const afterLast = at;
      at = skipSpace(bytes, at);
      if (bytes[at] === GREATER_THAN || bytes[at] === SLASH) return this.endStartTag(element, node, count, start, at);
      if (at === afterLast || count === MAX_ATTRIBUTES) return this.stopAt(at);

      let child = words[nodeWord(node, NEXT_ATTRIBUTE)];
      if (!isFollowedBy(bytes, words, at, child, EQUALS)) {
        child = this.lookUp(bytes, words, node, at);
        if (!child) return 0;
        words[nodeWord(node, NEXT_ATTRIBUTE)] = child;
      }
      node = child;
      at = skipSpace(bytes, at + words[nodeWord(node, LENGTH)]);
      if (bytes[at] !== EQUALS) return this.stopAt(at);
      at = skipSpace(bytes, at + 1);
      const quote = bytes[at];
      if (quote !== QUOTE && quote !== APOSTROPHE) return this.stopAt(at);
      const span = this.nextToken + TOKEN_VALUES + count * SPAN_WORDS;
      words[span] = at + 1;
      at = findValueEnd(bytes, at + 1, quote);
      if (bytes[at] !== quote) return this.stopAt(at);
      words[span + SPAN_END] = at++;
      words[span + SPAN_ESCAPING] = ATTRIBUTE;
    }
  }

  /** `at` is the slash or the closing bracket. */
  private endStartTag(element: number, node: number, count: number, start: number, at: number): number {
    const { bytes, words } = this.heap;
    const isEmpty = bytes[at] === SLASH;
    if (isEmpty && bytes[at + 1] !== GREATER_THAN) return this.stopAt(at + 1);
    const token = this.nextToken;
    const isPlainTag = words[nodeWord(node, PLAIN_EPOCH)] === words[CURRENT_EPOCH >> 2];
    if (!isEmpty) {
      const open = (OPEN_ELEMENTS >> 2) + (++this.depth & RING_MASK) * 2;
      words[open] = element;
      words[open + 1] = token << 2;
      this.plainDepth = (this.plainDepth + 1) % MAX_PLAIN_DEPTH;
    }
    if (!isPlainTag) this.plainDepth = 0;
    this.nextElement = nodeWord(element, isEmpty ? NEXT_SIBLING : FIRST_CHILD);
    this.nextToken += TOKEN_VALUES + count * SPAN_WORDS;
    words[token] = (count << DETAIL_SHIFT) | (node << KIND_BITS) | (isEmpty ? EMPTY : START);
    words[token + TOKEN_START] = start;
    words[token + TOKEN_LINK] = isEmpty && isPlainTag ? this.nextToken : 0;
    return at + (isEmpty ? 2 : 1);
  }

  private scanEndTag(bytes: Uint8Array, words: Int32Array, start: number): number {
    const open = (OPEN_ELEMENTS >> 2) + (this.depth & RING_MASK) * 2;
    let node = words[open];
    if (!isFollowedBy(bytes, words, start + 2, node, GREATER_THAN)) node = this.lookUp(bytes, words, 0, start + 2);
    if (!node) return 0;
    const at = skipSpace(bytes, start + 2 + words[nodeWord(node, LENGTH)]);
    if (bytes[at] !== GREATER_THAN) return this.stopAt(at);
    const token = this.nextToken;
    let opener = 0;
    if (node !== words[open]) this.plainDepth = 0;
    if (this.plainDepth) {
      const startToken = words[open + 1] >> 2;
      opener = nodeOf(words[startToken]);
      words[startToken + TOKEN_LINK] = token + END_WORDS;
      this.plainDepth--;
    }
    this.depth--;
    this.nextElement = nodeWord(node, NEXT_SIBLING);
    this.nextToken += END_WORDS;
    words[token] = (opener << DETAIL_SHIFT) | (node << KIND_BITS) | END;
    words[token + TOKEN_START] = start;
    return at + 1;
  }

  /** A whole comment or CDATA section. One that the limit cuts is the grammar reader's, which can pass CDATA on in pieces. */
  private scanSection(bytes: Uint8Array, start: number): number {
    if (bytes[start + 2] === HYPHEN && bytes[start + 3] === HYPHEN) {
      this.plainDepth = 0;
      const end = findPair(bytes, start + 4, HYPHEN);
      if (!bytes[end]) return this.stop(CUT_SHORT);
      return bytes[end + 2] === GREATER_THAN ? this.writeSpan(COMMENT, start, end + CLOSING) : this.stopAt(end + 2);
    }
    for (let index = 2; index < CDATA_OPENING; index++) {
      if (bytes[start + index] !== '<![CDATA['.charCodeAt(index)) return this.stop(IRREGULAR);
    }
    for (
      let end = findPair(bytes, start + CDATA_OPENING, RIGHT_BRACKET);
      bytes[end];
      end = findPair(bytes, end + 1, RIGHT_BRACKET)
    ) {
      if (bytes[end + 2] === GREATER_THAN) return this.writeCdata(start, end + CLOSING);
    }
    return this.stop(IRREGULAR);
  }

  private writeCdata(start: number, end: number): number {
    const { bytes, words } = this.heap;
    if (this.plainDepth && !words[KEEPS_CDATA >> 2] && bytes[end] === LESS_THAN && bytes[end + 1] === SLASH) {
      const opener = words[(OPEN_ELEMENTS >> 2) + (this.depth & RING_MASK) * 2 + 1] >> 2;
      if (afterStartTag(opener, words[opener]) === this.nextToken) {
        if (start + CDATA_OPENING < end - CLOSING)
          this.writeSpan(TEXT | (SECTION << DETAIL_SHIFT), start + CDATA_OPENING, end - CLOSING);
        return end;
      }
    }
    this.plainDepth = 0;
    return this.writeSpan(CDATA, start, end);
  }

  /** The node for the name at `at`, or 0 after giving a reason to stop. */
  private lookUp(bytes: Uint8Array, words: Int32Array, parent: number, at: number): number {
    const length = measureName(bytes, at);
    if (length > MAX_NAME_BYTES) return this.stop(IRREGULAR);
    if (!length || !bytes[at + length]) return this.stopAt(at + length);
    return findNode(bytes, words, parent, at, length) || this.stop(TREE_FULL);
  }

  private writeSpan(kind: number, start: number, end: number): number {
    const { words } = this.heap;
    const token = this.nextToken;
    words[token] = kind;
    words[token + TOKEN_START] = start;
    words[token + TOKEN_END] = end;
    this.nextToken += TEXT_WORDS;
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
