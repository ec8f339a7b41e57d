/** Turns the bytes of a span into its characters, by replacing references and normalising line ends. */
import { AMPERSAND, BACKSLASH, CARRIAGE_RETURN, LINE_FEED, QUOTE, SPACE, TAB } from './ascii.ts';
import { encodeCharacter } from './characters.ts';
import { ATTRIBUTE, CONTENT, SECTION } from './layout.ts';
import { readReference } from './references.ts';

/** The bits of all the characters that the last `decodeSpan` wrote. */
let bitsSeen = 0;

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

/** Whether the last `decodeSpan` wrote only ASCII. */
export function wasAscii(): boolean {
  return bitsSeen < 0x80;
}
