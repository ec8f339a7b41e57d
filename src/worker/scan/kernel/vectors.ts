/** Questions asked of sixteen bytes at once. */

export function byteAt(address: i32): i32 {
  return <i32>load<u8>(address);
}

export function equal(block: v128, byte: i32): v128 {
  return i8x16.eq(block, i8x16.splat(<i8>byte));
}

/** Lanes that hold one of a set of ASCII bytes. `table` has each at its low nibble, and no match in its other lanes. */
export function inSet(block: v128, table: v128): v128 {
  return i8x16.eq(i8x16.swizzle(table, v128.and(block, i8x16.splat(0x0f))), block);
}

/** One bit for each of the first `count` lanes; `count` is at most 31. */
export function firstLanes(count: i32): i32 {
  return (1 << count) - 1;
}
