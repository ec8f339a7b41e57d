/** Code pages of one byte a character, through a table: twice as fast as `TextDecoder` and then `TextEncoder`. */
import { viewOf } from '../../bytes.ts';
import { UNDECODABLE } from '../../document-input.ts';
import { WIDENED } from '../labels.ts';
import { type Decoder, reusedBuffer } from './decoder.ts';

const tables: Map<string, Int32Array> = /* @__PURE__ */ new Map();

export function createSingleByteDecoder(name: string): Decoder {
  const table = tables.get(name) ?? buildTable(name);
  tables.set(name, table);
  const reserve = reusedBuffer();
  return (bytes: Uint8Array): Uint8Array => {
    const output = reserve(bytes.length * 3 + 1);
    return output.subarray(0, transcode(viewOf(bytes), bytes.length, viewOf(output), table));
  };
}

function transcode(input: DataView, end: number, output: DataView, table: Int32Array): number {
  let length = 0;
  for (let index = 0; index < end; ) {
    for (; index + 8 <= end; index += 8, length += 8) {
      const low = input.getInt32(index, true);
      const high = input.getInt32(index + 4, true);
      if ((low | high) & 0x80808080) break;
      output.setInt32(length, low, true);
      output.setInt32(length + 4, high, true);
    }
    for (const stop = Math.min(index + 8, end); index < stop; index++) {
      const entry = table[input.getUint8(index)];
      output.setInt32(length, entry, true);
      length += entry >> 24;
    }
  }
  return length;
}

/** Each entry has a byte's UTF-8 in its three low bytes, and the length of that in its high byte. */
function buildTable(name: string): Int32Array {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  // Node 20 misreads 0x80 to 0x9F of windows-1252 unless it is streaming.
  const characters = new TextDecoder(name).decode(bytes, { stream: true });
  const firstMapped = Object.values(WIDENED).includes(name) ? 0xa0 : 0x80;
  const encoder = new TextEncoder();
  return Int32Array.from(bytes, (byte) => {
    const character = byte < firstMapped ? String.fromCharCode(byte) : characters[byte];
    const isValid = character !== '\ufffd' && (byte < 0x80 || name !== 'us-ascii');
    const utf8 = isValid ? encoder.encode(character) : [UNDECODABLE];
    return utf8[0] | (utf8[1] << 8) | (utf8[2] << 16) | (utf8.length << 24);
  });
}
