/** UTF-16 and UTF-32. `TextDecoder` lacks the second, and is several times slower than these loops on the first. */
import { concat, NO_BYTES, viewOf } from '../../bytes.ts';
import { UNDECODABLE } from '../../document-input.ts';
import type { Encoding } from '../labels.ts';
import { type Decoder, reusedBuffer } from './decoder.ts';

export function createWideDecoder({ name, width }: Encoding): Decoder {
  const littleEndian = name.endsWith('le');
  const transcode = width === 2 ? transcodeUtf16 : transcodeUtf32;
  const reserve = reusedBuffer();
  let held = NO_BYTES;
  return (chunk: Uint8Array, last: boolean): Uint8Array => {
    const bytes = held.length ? concat(held, chunk) : chunk;
    const input = viewOf(bytes);
    let end = bytes.length - (bytes.length % width);
    if (width === 2 && end && (input.getUint16(end - 2, littleEndian) & 0xfc00) === 0xd800) end -= 2;
    const output = reserve(end * 1.5 + 1);
    let length = transcode(input, end, littleEndian, viewOf(output));
    if (last && end < bytes.length) output[length++] = UNDECODABLE;
    held = last ? NO_BYTES : concat(bytes.subarray(end));
    return output.subarray(0, length);
  };
}

function transcodeUtf16(input: DataView, end: number, littleEndian: boolean, output: DataView): number {
  // Units are loaded as little-endian whatever their order, because V8 compiles only a constant order well.
  const notAscii = littleEndian ? 0xff80ff80 | 0 : 0x80ff80ff | 0;
  const shift = littleEndian ? 0 : 8;
  let length = 0;
  for (let index = 0; index < end; ) {
    for (; index + 8 <= end; index += 8, length += 4) {
      const low = input.getInt32(index, true);
      const high = input.getInt32(index + 4, true);
      if ((low | high) & notAscii) break;
      const first = low >> shift;
      const second = high >> shift;
      output.setInt32(length, ((first | (first >> 8)) & 0xffff) | ((second | (second >> 8)) << 16), true);
    }
    for (const stop = Math.min(index + 8, end); index < stop; index += 2) {
      let code = input.getUint16(index, littleEndian);
      if ((code & 0xfc00) === 0xd800 && index + 2 < end) {
        const trail = input.getUint16(index + 2, littleEndian);
        if ((trail & 0xfc00) === 0xdc00) {
          code = 0x10000 + ((code & 0x3ff) << 10) + (trail & 0x3ff);
          index += 2;
        }
      }
      length = writeCodePoint(code, output, length);
    }
  }
  return length;
}

function transcodeUtf32(input: DataView, end: number, littleEndian: boolean, output: DataView): number {
  let length = 0;
  for (let index = 0; index < end; index += 4) {
    length = writeCodePoint(input.getUint32(index, littleEndian), output, length);
  }
  return length;
}

/** Returns where the next one goes. */
function writeCodePoint(code: number, output: DataView, at: number): number {
  if (code < 0x80) {
    output.setUint8(at, code);
    return at + 1;
  }
  const lastTwo = ((code << 2) & 0x3f00) | (code & 0x3f);
  if (code < 0x800) {
    output.setUint16(at, 0xc080 | lastTwo);
    return at + 2;
  }
  if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
    output.setUint8(at, UNDECODABLE);
    return at + 1;
  }
  if (code < 0x10000) {
    output.setUint8(at, 0xe0 | (code >> 12));
    output.setUint16(at + 1, 0x8080 | lastTwo);
    return at + 3;
  }
  output.setInt32(at, 0xf0808080 | ((code >> 18) << 24) | ((code << 4) & 0x3f0000) | lastTwo);
  return at + 4;
}
