/** Decodes spans into the string pools of a batch, which `src/common/wire/batch.ts` describes. */
import { IN_ASCII, IN_LONG, IN_WIDE, LONGEST_SHORT_STRING } from '../../../common/wire/string-sizes.ts';
import { AMPERSAND, BACKSLASH, CARRIAGE_RETURN, COMMA, LINE_FEED, QUOTE, SPACE, TAB } from '../../memory/ascii.ts';
import { encodeCharacter } from '../../memory/characters.ts';
import type { Heap } from '../../memory/heap.ts';
import { ATTRIBUTE, CONTENT, POOLS, SECTION, SPAN_REQUESTS, UNRESTRICTED } from '../../memory/layout.ts';
import { readReference } from './references.ts';

/** The bits of all the characters that the last `decodeSpan` wrote. */
let bitsSeen = 0;

export function pack({ bytes, words }: Heap, count: number, longFrom: number): void {
  const pools = POOLS >> 2;
  let [shortEnd, asciiEnd, wideEnd, longEnd] = words.subarray(pools, pools + 4);
  for (let index = 0; index < count; index++) {
    const request = (SPAN_REQUESTS >> 2) + index * 3;
    const start = words[request];
    const end = words[request + 1];
    const escaping = words[request + 2];
    let size = end - start;
    if (size <= LONGEST_SHORT_STRING && copyAsWritten(bytes, start, end, escaping, shortEnd)) {
      shortEnd += size;
    } else if (size >= longFrom || escaping === UNRESTRICTED) {
      size = decodeSpan(bytes, start, end, escaping, longEnd, false) - longEnd;
      longEnd += size;
      size += IN_LONG;
    } else {
      bytes[asciiEnd] = COMMA;
      bytes[asciiEnd + 1] = QUOTE;
      const itemEnd = decodeSpan(bytes, start, end, escaping, asciiEnd + 2, true) + 1;
      bytes[itemEnd - 1] = QUOTE;
      size = bitsSeen < 0x80 ? IN_ASCII : IN_WIDE;
      if (size === IN_ASCII) asciiEnd = itemEnd;
      else for (let at = asciiEnd; at < itemEnd; at++) bytes[wideEnd++] = bytes[at];
    }
    words[(SPAN_REQUESTS >> 2) + index] = size;
  }
  words.set([shortEnd, asciiEnd, wideEnd, longEnd], pools);
}

/** Writes a span's characters at `target`, and returns the end of what it wrote. */
export function decodeSpan(
  bytes: Uint8Array,
  start: number,
  end: number,
  escaping: number,
  target: number,
  asJson: boolean,
): number {
  let from = start;
  let to = target;
  let bits = 0;
  while (from < end) {
    let code = bytes[from++];
    if (code > AMPERSAND ? code !== BACKSLASH : code === SPACE) {
      bits |= code;
      bytes[to++] = code;
      continue;
    }
    if (code === AMPERSAND && escaping >= CONTENT) {
      const reference = readReference(bytes, from - 1);
      code = reference >> 4;
      from += (reference & 15) - 1;
      bits |= code;
    } else {
      if (code === CARRIAGE_RETURN && escaping >= SECTION) {
        code = LINE_FEED;
        if (from < end && bytes[from] === LINE_FEED) from++;
      }
      if (code < SPACE && escaping === ATTRIBUTE) code = SPACE;
    }
    if (asJson && (code < SPACE || code === QUOTE || code === BACKSLASH)) {
      bytes[to++] = BACKSLASH;
      code = code === LINE_FEED ? 0x6e : code === TAB ? 0x74 : code === CARRIAGE_RETURN ? 0x72 : code;
    }
    to = encodeCharacter(code, bytes, to);
  }
  bitsSeen = bits;
  return to;
}

/** Whether decoding may turn this byte into another. */
export function mayChange(byte: number, escaping: number): boolean {
  if (byte > AMPERSAND) return false;
  return byte === AMPERSAND || byte === CARRIAGE_RETURN || (escaping === ATTRIBUTE && byte < SPACE);
}

/** Gives up at the first byte that keeps the string out of the short pool. */
function copyAsWritten(bytes: Uint8Array, start: number, end: number, escaping: number, target: number): boolean {
  for (let from = start, to = target; from < end; from++, to++) {
    const byte = bytes[from];
    if (byte >= 0x80 || mayChange(byte, escaping)) return false;
    bytes[to] = byte;
  }
  return true;
}
