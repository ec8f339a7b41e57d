/** The fast way through Chinese, Japanese and Korean text: a table of the UTF-8 for each pair of bytes met so far. */
import { concat, NO_BYTES, viewOf } from '../../bytes.ts';
import { type Decoder, reusedBuffer } from './decoder.ts';
import { createMultiByteDecoder } from './multi-byte.ts';

/** An entry has a character's UTF-8 in its three low bytes, then two bits for the length of that, then the bytes it takes. */
const LENGTH_SHIFT = 24;
const WIDTH_SHIFT = 26;
/** A fault, or a character of more bytes than a pair or than an entry holds. */
const UNUSUAL = -1;
/** No byte becomes more UTF-8 than this, and an entry is written whole. */
const GROWTH = 4;

const tables: Map<string, Int32Array> = /* @__PURE__ */ new Map();

/** The general decoder teaches the table. It also takes each unusual stretch, up to a `>`, where it holds nothing back. */
export function createPairDecoder(name: string): Decoder {
  const table = tables.get(name) ?? new Int32Array(0x10000);
  tables.set(name, table);
  const general = createMultiByteDecoder(name);
  const teacher = createMultiByteDecoder(name);
  const reserve = reusedBuffer();
  let held = NO_BYTES;
  let isInStretch = false;
  let index = 0;
  let length = 0;

  /** The first byte may be a character by itself. */
  function learn(pair: number): number {
    for (const width of [1, 2]) {
      const utf8 = teacher(Uint8Array.of(pair >> 8, pair).subarray(0, width), true);
      const isOneCharacter = utf8[0] >= 0xc2 && utf8[0] < 0xf0 && utf8.length === (utf8[0] < 0xe0 ? 2 : 3);
      if (isOneCharacter) {
        return utf8[0] | (utf8[1] << 8) | (utf8[2] << 16) | (utf8.length << LENGTH_SHIFT) | (width << WIDTH_SHIFT);
      }
    }
    return UNUSUAL;
  }

  /** Goes on from `index` and `length`, up to an unusual pair or half of one. */
  function takeKnownPairs(input: DataView, output: DataView): void {
    const end = input.byteLength;
    let from = index;
    let to = length;
    while (from < end) {
      const byte = input.getUint8(from);
      if (byte < 0x80) {
        output.setUint8(to++, byte);
        for (from++; from + 4 <= end && !(input.getInt32(from, true) & 0x80808080); from += 4, to += 4) {
          output.setInt32(to, input.getInt32(from, true), true);
        }
        continue;
      }
      if (from + 1 === end) break;
      const pair = input.getUint16(from);
      table[pair] ||= learn(pair);
      const entry = table[pair];
      if (entry === UNUSUAL) break;
      output.setInt32(to, entry, true);
      to += (entry >> LENGTH_SHIFT) & 3;
      from += entry >> WIDTH_SHIFT;
    }
    index = from;
    length = to;
  }

  return (chunk: Uint8Array, last: boolean): Uint8Array => {
    const bytes = held.length ? concat(held, chunk) : chunk;
    const output = reserve((bytes.length + 8) * GROWTH);
    for (index = length = 0; ; ) {
      if (!isInStretch) takeKnownPairs(viewOf(bytes), viewOf(output));
      if (!isInStretch && bytes.length - index < (last ? 1 : 2)) break;
      const afterTag = bytes.indexOf(0x3e, index) + 1;
      isInStretch = !afterTag;
      const decoded = general(bytes.subarray(index, afterTag || undefined), last && isInStretch);
      output.set(decoded, length);
      length += decoded.length;
      index = afterTag || bytes.length;
      if (isInStretch) break;
    }
    held = concat(bytes.subarray(index));
    return output.subarray(0, length);
  };
}
