/** Chooses short names for members. */

/** The letters that minified code uses most, in that order. gzip gives them its shortest codes. */
const LETTERS = 'etnriaoscludfpmhgvybxwSCTEDOkAjMNPFILRzBVHUWGKqJYXZQ';

/** Adds to `taken` the first short name that is not in it, and returns that. */
export function takeShortName(taken: Set<string>): string {
  let index = 0;
  while (taken.has(spell(index))) index++;
  taken.add(spell(index));
  return spell(index);
}

function spell(index: number): string {
  const rest = Math.floor(index / LETTERS.length);
  return LETTERS[index % LETTERS.length] + (rest ? spell(rest - 1) : '');
}
