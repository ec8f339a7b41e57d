/** UTF-8, and the characters that XML allows, one at a time. */
import { isSpace } from '../../common/text/whitespace.ts';

/** The bytes that a sequence with this first byte should have; 1 for a byte that can start none. */
export function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** Whether the byte continues a character, and cannot begin one. */
export function isTail(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The code point at `at`, whose first byte is not ASCII, or -1 if its bytes are invalid or run past `end`. */
export function decodeSequence(bytes: Uint8Array, at: number, end: number): number {
  const length = sequenceLength(bytes[at]);
  if (length === 1 || at + length > end) return -1;
  let code = bytes[at] & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const tail = bytes[at + index];
    if (!isTail(tail)) return -1;
    code = (code << 6) | (tail & 0x3f);
  }
  const isOverlong = code < (length === 4 ? 0x10000 : length === 3 ? 0x800 : 0x80);
  return isOverlong || !isScalar(code) ? -1 : code;
}

/** Returns the address after the character. */
export function encodeCharacter(code: number, bytes: Uint8Array, at: number): number {
  if (code < 0x80) {
    bytes[at] = code;
    return at + 1;
  }
  const tails = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at] = (0xff80 >> tails) | (code >> (6 * tails));
  for (let index = 1; index <= tails; index++) bytes[at + index] = 0x80 | ((code >> (6 * (tails - index))) & 0x3f);
  return at + tails + 1;
}

/** Whether UTF-8 can carry the code point. */
export function isScalar(code: number): boolean {
  return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
}

/**
 *     [2] Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
 *
 * @see https://www.w3.org/TR/xml/#charsets
 */
export function isLegal(code: number): boolean {
  return code < 0x20 ? isSpace(code) : isScalar(code) && code !== 0xfffe && code !== 0xffff;
}

/** XML 1.1 reads these as line ends, or allows them only as references. */
export function isSpecialInXml11(code: number): boolean {
  return (code >= 0x7f && code < 0xa0) || code === 0x2028;
}

/** The bytes of the character at `at`, or 0 if it is malformed, forbidden by XML, or special in XML 1.1. */
export function allowedLength(bytes: Uint8Array, at: number, end: number, xml11: boolean): number {
  const lead = bytes[at];
  const code = lead < 0x80 ? lead : decodeSequence(bytes, at, end);
  return isLegal(code) && !(xml11 && isSpecialInXml11(code)) ? sequenceLength(lead) : 0;
}

let decoder: TextDecoder | undefined;
let decodedBytes = 0;

/** For bytes that are known to be valid. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  // A call to TextDecoder costs as much as a dozen characters added one by one.
  if (end - start <= 12) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  decodedBytes += end - start;
  // Safari throws once one decoder has seen 2 GiB.
  if (!decoder || decodedBytes > 2 ** 30) {
    decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    decodedBytes = 0;
  }
  return decoder.decode(bytes.subarray(start, end));
}

let encoder: TextEncoder | undefined;

export function encodeUtf8(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** Needs three bytes of room for each unit, and returns the address after what it wrote. */
export function encodeUtf8At(text: string, bytes: Uint8Array, at: number): number {
  // A call to TextEncoder costs more than a short loop.
  if (text.length <= 32) {
    let index = 0;
    for (; index < text.length && text.charCodeAt(index) < 0x80; index++) bytes[at + index] = text.charCodeAt(index);
    if (index === text.length) return at + index;
  }
  encoder ??= new TextEncoder();
  return at + encoder.encodeInto(text, bytes.subarray(at, at + text.length * 3)).written;
}
