/**
 * What the first four bytes say about the encoding: a byte-order mark, or the width of the first characters.
 *
 * @see https://www.w3.org/TR/xml/#sec-guessing
 */
import { isSpace } from '../../../common/text/whitespace.ts';
import { type Encoding, UTF_8 } from './labels.ts';

export type Signature = {
  /** UTF-8 without a mark stands for every encoding that extends ASCII. */
  encoding: Encoding;
  hasBom: boolean;
};

export const EBCDIC: Encoding = { name: 'EBCDIC', width: 1 };
const UTF_16LE: Encoding = { name: 'utf-16le', width: 2 };
const UTF_16BE: Encoding = { name: 'utf-16be', width: 2 };
const UTF_32LE: Encoding = { name: 'utf-32le', width: 4 };
const UTF_32BE: Encoding = { name: 'utf-32be', width: 4 };

/** In a pattern, `<` or whitespace. */
const OPENER = -1;
/** In a pattern, any byte but NUL. */
const ANY = -2;

const PATTERNS: readonly (readonly [pattern: number[], encoding: Encoding, hasBom: boolean])[] = [
  [[0xef, 0xbb, 0xbf], UTF_8, true],
  [[0xff, 0xfe, 0, 0], UTF_32LE, true],
  [[0, 0, 0xfe, 0xff], UTF_32BE, true],
  [[0xff, 0xfe], UTF_16LE, true],
  [[0xfe, 0xff], UTF_16BE, true],
  [[OPENER, 0, 0, 0], UTF_32LE, false],
  [[0, 0, 0, OPENER], UTF_32BE, false],
  [[OPENER, 0, ANY, 0], UTF_16LE, false],
  [[0, OPENER, 0, ANY], UTF_16BE, false],
  [[0x4c, 0x6f, 0xa7, 0x94], EBCDIC, false],
];

/** `null` while more bytes could change the answer, which they cannot after the `last`. */
export function signatureOf(bytes: Uint8Array, last: boolean): Signature | null {
  for (const [pattern, encoding, hasBom] of PATTERNS) {
    if (!pattern.every((expected, index) => index >= bytes.length || fits(bytes[index], expected))) continue;
    if (bytes.length >= pattern.length) return { encoding, hasBom };
    if (!last) return null;
  }
  return { encoding: UTF_8, hasBom: false };
}

function fits(byte: number, expected: number): boolean {
  if (expected === OPENER) return byte === 0x3c || isSpace(byte);
  return expected === ANY ? byte !== 0 : byte === expected;
}
