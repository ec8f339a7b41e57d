/**
 * A deflater that gives up some size for speed: it takes the first match that it finds, and uses the fixed codes. A sheet
 * is often larger than the XML that it came from, and both `CompressionStream`, which has no levels, and fflate's lowest
 * level would take longer than all the rest of an export.
 *
 * @see https://www.rfc-editor.org/rfc/rfc1951#section-3.2.6
 */

const WINDOW: number = 32_768;
const SHORTEST_MATCH: number = 4;
const LONGEST_MATCH: number = 258;
const HASH_BITS: number = 14;
const END_OF_BLOCK: number = 256;
/** A code is its bits, first one lowest, above five bits that say how many they are. */
const SIZE_BITS: number = 5;
const SIZE_MASK: number = 31;

const LITERALS: Int32Array = Int32Array.from({ length: END_OF_BLOCK }, (_, byte) => symbolCode(byte));
const LENGTHS: Int32Array = Int32Array.from({ length: LONGEST_MATCH + 1 }, (_, length) => lengthCode(length));
const DISTANCES: Int32Array = Int32Array.from({ length: WINDOW + 1 }, (_, distance) => distanceCode(distance));

/** Pieces refer to no others and end on a whole byte, so that they make one stream if they are put end to end. */
export function deflatePiece(bytes: Uint8Array, isLast: boolean): Uint8Array<ArrayBuffer> {
  const input = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A literal takes at most nine bits, and a match less than its bytes.
  const output = new DataView(new ArrayBuffer(bytes.length + (bytes.length >>> 3) + 16));
  const lastSeen = new Int32Array(1 << HASH_BITS);
  const end = bytes.length;
  // The block's header: not the last, and with fixed codes.
  let [bits, bitCount, out] = [0b010, 3, 0];
  // The bits are written out in place, since a function would put these variables on the heap.
  for (let at = 0; at < end; ) {
    let code = LITERALS[bytes[at]];
    let length = 1;
    if (at + SHORTEST_MATCH <= end) {
      const word = input.getInt32(at, true);
      const hash = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
      const from = lastSeen[hash];
      lastSeen[hash] = at;
      if (from < at && at - from <= WINDOW && input.getInt32(from, true) === word) {
        length = matchLength(input, from, at, Math.min(LONGEST_MATCH, end - at));
        bits |= (LENGTHS[length] >>> SIZE_BITS) << bitCount;
        bitCount += LENGTHS[length] & SIZE_MASK;
        code = DISTANCES[at - from];
        output.setInt32(out, bits, true);
        out += bitCount >>> 3;
        bits >>>= bitCount & ~7;
        bitCount &= 7;
      }
    }
    bits |= (code >>> SIZE_BITS) << bitCount;
    bitCount += code & SIZE_MASK;
    output.setInt32(out, bits, true);
    out += bitCount >>> 3;
    bits >>>= bitCount & ~7;
    bitCount &= 7;
    at += length;
  }
  // Seven zeros end the block. An empty stored block follows, whose header of three bits is padded to a whole byte.
  output.setInt32(out, bits | (Number(isLast) << (bitCount + 7)), true);
  out += (bitCount + 7 + 3 + 7) >>> 3;
  output.setUint32(out, 0xffff0000, true);
  return new Uint8Array(output.buffer, 0, out + 4);
}

function matchLength(input: DataView, from: number, at: number, most: number): number {
  let length = SHORTEST_MATCH;
  for (; length + 4 <= most; length += 4) {
    const difference = input.getInt32(from + length, true) ^ input.getInt32(at + length, true);
    if (difference !== 0) return length + ((31 - Math.clz32(difference & -difference)) >>> 3);
  }
  return length;
}

function symbolCode(symbol: number): number {
  if (symbol < 144) return huffmanCode(0x30 + symbol, 8);
  if (symbol < END_OF_BLOCK) return huffmanCode(0x190 + symbol - 144, 9);
  return symbol < 280 ? huffmanCode(symbol - END_OF_BLOCK, 7) : huffmanCode(0xc0 + symbol - 280, 8);
}

/** Four symbols share each count of extra bits. The longest match has a symbol of its own. */
function lengthCode(length: number): number {
  if (length === LONGEST_MATCH) return symbolCode(285);
  const value = Math.max(0, length - 3);
  const extra = Math.max(0, 29 - Math.clz32(value));
  return withExtraBits(symbolCode(257 + 4 * extra + (value >>> extra)), value, extra);
}

/** Two symbols share each count of extra bits. */
function distanceCode(distance: number): number {
  const value = Math.max(0, distance - 1);
  const extra = Math.max(0, 30 - Math.clz32(value));
  return withExtraBits(huffmanCode(2 * extra + (value >>> extra), 5), value, extra);
}

/** Unlike everything else in the stream, these codes go highest bit first. */
function huffmanCode(code: number, size: number): number {
  let reversed = 0;
  for (let bit = 0; bit < size; bit++) reversed = (reversed << 1) | ((code >>> bit) & 1);
  return (reversed << SIZE_BITS) | size;
}

function withExtraBits(code: number, value: number, count: number): number {
  return (code | ((value & ((1 << count) - 1)) << (SIZE_BITS + (code & SIZE_MASK)))) + count;
}
