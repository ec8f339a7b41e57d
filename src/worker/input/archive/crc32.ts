/** The checksum of gzip and zip, eight bytes at a step ("slicing by 8"). */
import { viewOf } from '../bytes.ts';

let tables: Int32Array | undefined;

/** Extends `crc`, the checksum of all earlier bytes, which starts at 0. */
export function crc32(bytes: Uint8Array, crc: number): number {
  tables ??= buildTables();
  const table = tables;
  const view = viewOf(bytes);
  const { length } = bytes;
  let state = ~crc;
  let index = 0;
  for (; index + 8 <= length; index += 8) {
    const low = view.getInt32(index, true) ^ state;
    const high = view.getInt32(index + 4, true);
    state =
      table[1792 + (low & 255)] ^
      table[1536 + ((low >>> 8) & 255)] ^
      table[1280 + ((low >>> 16) & 255)] ^
      table[1024 + (low >>> 24)] ^
      table[768 + (high & 255)] ^
      table[512 + ((high >>> 8) & 255)] ^
      table[256 + ((high >>> 16) & 255)] ^
      table[high >>> 24];
  }
  for (; index < length; index++) state = table[(state ^ bytes[index]) & 255] ^ (state >>> 8);
  return ~state >>> 0;
}

/** Eight tables of 256 entries: table n holds the effect of a byte that n zero bytes follow. */
function buildTables(): Int32Array {
  const table = new Int32Array(2048);
  for (let index = 0; index < table.length; index++) {
    let state = index < 256 ? index : table[index - 256];
    for (let bit = 0; bit < 8; bit++) state = (state >>> 1) ^ (state & 1 ? 0xedb88320 : 0);
    table[index] = state;
  }
  return table;
}
