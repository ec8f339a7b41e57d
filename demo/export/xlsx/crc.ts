/** The checksum of a zip, eight bytes at a time. fflate's takes one, and so a third of the time of packing a sheet. */

/** Eight tables of 256. Each gives a byte's effect from one place further back. */
const TABLES: Int32Array = new Int32Array(8 * 256);
for (let at = 0; at < TABLES.length; at++) {
  let value = at < 256 ? at : TABLES[at - 256];
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  TABLES[at] = value;
}

/** `before` is the checksum of the bytes that came before these, or 0. */
export function crc32(bytes: Uint8Array, before: number): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tables = TABLES;
  let crc = ~before;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const low = crc ^ words.getInt32(at, true);
    const high = words.getInt32(at + 4, true);
    crc = tables[0x700 | (low & 255)] ^ tables[0x600 | ((low >>> 8) & 255)];
    crc ^= tables[0x500 | ((low >>> 16) & 255)] ^ tables[0x400 | (low >>> 24)];
    crc ^= tables[0x300 | (high & 255)] ^ tables[0x200 | ((high >>> 8) & 255)];
    crc ^= tables[0x100 | ((high >>> 16) & 255)] ^ tables[high >>> 24];
  }
  for (; at < bytes.length; at++) crc = tables[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}
