/**
 * The verdict of `where` on a value, which the kernel shares. It has two bits, since a list treats them differently: it
 * passes `{ gt: 1, ne: 5 }` if some item is over 1, and every item is other than 5.
 */

/** The conditions other than `ne` hold. */
export const MEETS = 1;
export const NOT_EXCLUDED = 2;
export const PASSES = 3;
