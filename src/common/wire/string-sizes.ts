/** The entries of a batch's `sizes`, drawn in `batch.ts`. The kernel is compiled with this file too. */

export const LONGEST_SHORT_STRING = 12;
export const IN_ASCII = 13;
export const IN_WIDE = 14;
export const IN_LONG = 15;
