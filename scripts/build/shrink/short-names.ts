/** The names that long ones are replaced with. */

/** Roughly by how often each occurs in minified code, since gzip spends fewer bits on the frequent ones. */
export const LETTERS: string[] = [...'etnrisoacludfpmhgvbyxwkjqzABCDEFGHIJKLMNOPQRSTUVWXYZ'];

export const SHORT_NAMES: string[] = [
  ...LETTERS,
  ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second)),
];
