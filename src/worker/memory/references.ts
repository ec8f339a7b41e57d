/** Reads the references that need no DTD: the five predefined entities, and characters that XML 1.0 allows. */
import { AMPERSAND, APOSTROPHE, GREATER_THAN, HASH, LESS_THAN, QUOTE, SEMICOLON } from './ascii.ts';
import { isLegal } from './characters.ts';

/** For the reference at `at`: its code point times 16 plus its length, or 0 if it is of any other kind. */
export function readReference(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] === HASH) return readCharacterReference(bytes, at);
  // The bytes after the ampersand, as little-endian integers.
  const three = bytes[at + 1] | (bytes[at + 2] << 8) | (bytes[at + 3] << 16);
  if (three === 0x3b746c) return (LESS_THAN << 4) | 4;
  if (three === 0x3b7467) return (GREATER_THAN << 4) | 4;
  const four = three | (bytes[at + 4] << 24);
  if (four === 0x3b706d61) return (AMPERSAND << 4) | 5;
  if (bytes[at + 5] !== SEMICOLON) return 0;
  if (four === 0x746f7571) return (QUOTE << 4) | 6;
  return four === 0x736f7061 ? (APOSTROPHE << 4) | 6 : 0;
}

/** -1 if the byte is not a digit in that radix, which is 10 or 16. */
export function digitValue(byte: number, radix: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const letter = byte | 0x20;
  return radix === 16 && letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -1;
}

function readCharacterReference(bytes: Uint8Array, start: number): number {
  const radix = bytes[start + 2] === 0x78 ? 16 : 10;
  let at = start + (radix === 16 ? 3 : 2);
  let code = 0;
  // Seven digits reach every character. More are leading zeros, which are left to the grammar reader.
  for (const last = at + 7; at < last; at++) {
    const digit = digitValue(bytes[at], radix);
    if (digit < 0) break;
    code = code * radix + digit;
  }
  return bytes[at] === SEMICOLON && isLegal(code) ? (code << 4) | (at + 1 - start) : 0;
}
