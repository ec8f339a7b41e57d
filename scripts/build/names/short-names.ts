/** Chooses short names for members. */

/** The letters that minified code uses most, in that order. gzip gives them its shortest codes. */
const LETTERS = 'etnriaoscludfpmhgvybxwSCTEDOkAjMNPFILRzBVHUWGKqJYXZQ';

/**
 * Maps each of `mentioned` that `mayShorten` to a short name, the commonest first. Members that only classes have share
 * their short names, as long as no class has two of them, because gzip then finds more repeats. Those that are `loose` can
 * be on any object, or be read from one that lacks them, so each gets a name that nothing else has.
 */
export function shortenMembers(
  mentioned: string[],
  mayShorten: (name: string) => boolean,
  classes: string[][],
  loose: Set<string>,
): Record<string, string> {
  const counts = new Map<string, number>();
  for (const name of mentioned) counts.set(name, (counts.get(name) ?? 0) + 1);
  const names = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([name]) => name)
    .filter(mayShorten);
  const short = new Map<string, string>();
  const final = (name: string): string => short.get(name) ?? name;
  for (const name of names.filter((each) => !loose.has(each))) {
    const neighbours = classes.filter((members) => members.includes(name)).flat();
    short.set(name, takeShortName(new Set(neighbours.map(final))));
  }
  const taken = new Set(mentioned.map(final));
  for (const name of names.filter((each) => loose.has(each))) short.set(name, takeShortName(taken));
  return Object.fromEntries(short);
}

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
