/** Reads a signed envelope that was saved as text: bare base64, PEM, or the body of an S/MIME message. */
import type { ByteReader } from '../byte-reader.ts';
import { type Chunks, leadingText } from '../bytes.ts';

/** A byte-order mark, MIME's headers, PEM's first line, and whitespace. Each may be absent. */
const PREAMBLE: RegExp = /^(\xef\xbb\xbf)?([\w-]+:.*\r?\n)*\s*(-----BEGIN [ -,.-~]+-----\s*)?/;
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 64;
const FOREIGN = -1;

/** The bytes that the first digits in this text stand for, a character for each. */
export function decodeLeadingBase64(text: string): string {
  const digits = /^[A-Za-z\d+/]{24}/.exec(text.replace(PREAMBLE, '').replace(/\s/g, ''));
  return digits ? atob(digits[0]) : '';
}

/**
 * The preamble must lie in the first `reach` bytes. Decoding ends at anything foreign, such as PEM's last line, and the
 * reader of the envelope notices if that is too early.
 */
export async function* readBase64(reader: ByteReader, reach: number): Chunks {
  reader.advance(PREAMBLE.exec(leadingText(await reader.peek(), reach))?.[0].length ?? 0);
  const values = new Int8Array(256).fill(FOREIGN);
  for (const [value, digit] of [...`${DIGITS}= \t\r\n`].entries()) values[digit.charCodeAt(0)] = value;
  let bits = 0;
  let bitCount = 0;
  let hasEnded = false;
  // The rest is read too, because whatever the text is packed in has its checksum at the end.
  for await (const chunk of reader.rest()) {
    const bytes = new Uint8Array(chunk.length);
    let length = 0;
    for (let index = 0; index < chunk.length && !hasEnded; index++) {
      const value = values[chunk[index]];
      if (value === FOREIGN) hasEnded = true;
      else if (value === PADDING) bitCount = 0;
      else if (value < PADDING) {
        bits = (bits << 6) | value;
        bitCount += 6;
        if (bitCount < 8) continue;
        bitCount -= 8;
        bytes[length++] = bits >> bitCount;
      }
    }
    yield bytes.subarray(0, length);
  }
}
