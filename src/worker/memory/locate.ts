/** Counts lines and columns. The kernel has a faster twin, which leaves out XML 1.1's rare further line ends. */
import { CARRIAGE_RETURN, LINE_FEED } from './ascii.ts';
import { decodeSequence } from './characters.ts';
import type { Heap } from './heap.ts';
import { PLACE_COLUMN, PLACE_LINES, PLACE_WORDS } from './layout.ts';

export function locate({ bytes, words }: Heap, from: number, requests: number, count: number, xml11: boolean): void {
  let at = from;
  let lines = 0;
  let column = 0;
  for (let request = requests >> 2, left = count; left > 0; request += PLACE_WORDS, left--) {
    for (const target = words[request]; at < target; at++) {
      if ((at & 3) === 0) {
        // Four bytes at once, while all are ASCII and above the carriage return.
        for (; at + 4 < target && !((words[at >> 2] | (words[at >> 2] - 0x0e0e0e0e)) & 0x80808080); at += 4)
          column += 4;
      }
      const byte = bytes[at];
      if ((byte & 0xc0) === 0x80) continue;
      const code = xml11 && byte >= 0x80 ? decodeSequence(bytes, at, target) : byte;
      if (code === CARRIAGE_RETURN || code === LINE_FEED || code === 0x85 || code === 0x2028) {
        if (code === CARRIAGE_RETURN || code === 0x2028 || bytes[at - 1] !== CARRIAGE_RETURN) lines++;
        column = 0;
      } else {
        column++;
      }
    }
    words[request + PLACE_LINES] = lines;
    words[request + PLACE_COLUMN] = column;
  }
}
