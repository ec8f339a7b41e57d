/** Decodes spans into the string pools of a batch, which `src/common/wire/batch.ts` describes. */
import { IN_ASCII, IN_LONG, IN_WIDE, LONGEST_SHORT_STRING } from '../../../common/wire/string-sizes.ts';
import { COMMA, QUOTE } from '../../memory/ascii.ts';
import { decodeSpan, mayChange, wasAscii } from '../../memory/decode-span.ts';
import type { Heap } from '../../memory/heap.ts';
import { POOLS, SPAN_END, SPAN_ESCAPING, SPAN_REQUESTS, SPAN_WORDS, UNRESTRICTED } from '../../memory/layout.ts';

export function pack({ bytes, words }: Heap, count: number, longFrom: number): void {
  const pools = POOLS >> 2;
  let [shortEnd, asciiEnd, wideEnd, longEnd] = words.subarray(pools, pools + 4);
  for (let index = 0; index < count; index++) {
    const request = (SPAN_REQUESTS >> 2) + index * SPAN_WORDS;
    const start = words[request];
    const end = words[request + SPAN_END];
    const escaping = words[request + SPAN_ESCAPING];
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
      size = wasAscii() ? IN_ASCII : IN_WIDE;
      if (size === IN_ASCII) asciiEnd = itemEnd;
      else for (let at = asciiEnd; at < itemEnd; at++) bytes[wideEnd++] = bytes[at];
    }
    words[(SPAN_REQUESTS >> 2) + index] = size;
  }
  words.set([shortEnd, asciiEnd, wideEnd, longEnd], pools);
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
