/** Reads the references that need no DTD: the five predefined entities, and characters that XML 1.0 allows. */
import { HASH, SEMICOLON } from '../../memory/ascii';
import { isLegal } from './check';
import { byteAt } from './vectors';

/** For the reference at `at`: its code point times 16 plus its length, or 0 if it is of any other kind. */
export function readReference(at: i32): i32 {
  // The bytes after the ampersand, as little-endian integers.
  const next = load<u32>(at, 1);
  const three = next & 0xffffff;
  if (three === 0x3b746c) return (0x3c << 4) | 4; // lt;
  if (three === 0x3b7467) return (0x3e << 4) | 4; // gt;
  if (next === 0x3b706d61) return (0x26 << 4) | 5; // amp;
  if ((next & 0xff) === HASH) return readCharacterReference(at);
  if (byteAt(at + 5) !== SEMICOLON) return 0;
  if (next === 0x746f7571) return (0x22 << 4) | 6; // quot
  return next === 0x736f7061 ? (0x27 << 4) | 6 : 0; // apos
}

function readCharacterReference(start: i32): i32 {
  const isHexadecimal = byteAt(start + 2) === 0x78;
  const radix = isHexadecimal ? 16 : 10;
  let at = start + 2 + i32(isHexadecimal);
  let code = 0;
  // Seven digits reach every character. More are leading zeros, which are left to the grammar reader.
  for (const last = at + 7; at < last; at++) {
    const byte = byteAt(at);
    if (<u32>(byte - 0x30) < 10) code = code * radix + byte - 0x30;
    else if (isHexadecimal && <u32>((byte | 0x20) - 0x61) < 6) code = code * 16 + (byte | 0x20) - 0x57;
    else break;
  }
  return byteAt(at) === SEMICOLON && isLegal(code) ? (code << 4) | (at + 1 - start) : 0;
}
