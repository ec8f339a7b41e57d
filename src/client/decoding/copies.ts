/**
 * V8 makes a keyed store or a copy fast only at a place in the code that has seen one kind of object and one key, and
 * all closures of one function share their places. Code cannot be generated under a strict Content Security Policy, so
 * the build writes the function out `count` times (`scripts/build/copies-plugin.ts`).
 */
export function copies<Code>(count: number, code: Code): Code[] {
  return Array(count).fill(code);
}
