/**
 * Questions asked of sixteen bytes at once. V8 builds a constant vector anew at each use, in three or four instructions,
 * so they are loaded from memory.
 */
import { SPLATS } from '../../memory/layout';

for (let byte = 0; byte < 256; byte++) v128.store(byte * 16, i8x16.splat(<i8>byte), SPLATS);

export function splat(byte: i32): v128 {
  return v128.load(byte * 16, SPLATS);
}

export function byteAt(address: i32): i32 {
  return <i32>load<u8>(address);
}

export function equal(block: v128, byte: i32): v128 {
  return i8x16.eq(block, splat(byte));
}

/** Lanes that hold one of a set of ASCII bytes. `table` has each at its low nibble, and no match in its other lanes. */
export function inSet(block: v128, table: v128): v128 {
  return i8x16.eq(i8x16.swizzle(table, v128.and(block, splat(15))), block);
}

/** One bit for each of the first `count` lanes; `count` is at most 31. */
export function firstLanes(count: i32): i32 {
  return (1 << count) - 1;
}
