/** The checksum of gzip and zip, sixteen bytes at a step ("slicing by 16"). */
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
  for (; index + 16 <= length; index += 16) {
    state =
      effectOf(table, view.getInt32(index + 12, true), 0) ^
      effectOf(table, view.getInt32(index + 8, true), 1024) ^
      effectOf(table, view.getInt32(index + 4, true), 2048) ^
      effectOf(table, view.getInt32(index, true) ^ state, 3072);
  }
  for (; index < length; index++) state = table[(state ^ bytes[index]) & 255] ^ (state >>> 8);
  return ~state >>> 0;
}

/** Of four bytes, by the four tables from the index `first` on. */
function effectOf(table: Int32Array, word: number, first: number): number {
  return (
    table[first + 768 + (word & 255)] ^
    table[first + 512 + ((word >>> 8) & 255)] ^
    table[first + 256 + ((word >>> 16) & 255)] ^
    table[first + (word >>> 24)]
  );
}

/** Sixteen tables of 256 entries: table n holds the effect of a byte that n zero bytes follow. */
function buildTables(): Int32Array {
  const table = new Int32Array(4096);
  for (let index = 0; index < table.length; index++) {
    let state = index < 256 ? index : table[index - 256];
    for (let bit = 0; bit < 8; bit++) state = (state >>> 1) ^ (state & 1 ? 0xedb88320 : 0);
    table[index] = state;
  }
  return table;
}
