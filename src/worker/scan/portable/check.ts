/** Checks UTF-8 and XML's legal characters. */
import { allowedLength } from '../../memory/characters.ts';
import type { Heap } from '../../memory/heap.ts';

export function check({ bytes, words }: Heap, from: number, to: number, xml11: boolean): number {
  let at = from;
  while (at < to) {
    if ((at & 3) === 0) {
      // Four bytes at once: a top bit is set by any byte below the space, by DEL, and by anything past ASCII.
      for (; at + 4 <= to; at += 4) {
        const word = words[at >> 2];
        if ((word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080) break;
      }
      if (at === to) break;
    }
    const byte = bytes[at];
    const length = (byte >= 0x20 && byte < 0x7f) || byte === 0x0a ? 1 : allowedLength(bytes, at, to, xml11);
    if (!length) break;
    at += length;
  }
  return at;
}
