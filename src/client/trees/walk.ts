/** Visits a tree in document order, without recursion, so that its depth cannot overflow the stack. */

/** `enter` returns the children to visit, if there are any. `leave` follows them, for each node that returned some array. */
export function walk<T>(root: T, enter: (node: T) => readonly T[] | undefined, leave?: (node: T) => void): void {
  const outer: { siblings: readonly T[]; index: number }[] = [];
  let siblings: readonly T[] = [root];
  let index = 0;
  // A cycle shows as endless depth, so it is enough to look for one each time that the depth doubles.
  let suspectDepth = 4096;
  for (;;) {
    if (index < siblings.length) {
      const children = enter(siblings[index]);
      if (children) {
        if (outer.push({ siblings, index }) === suspectDepth) {
          if (new Set(outer.map((level) => level.siblings)).size < suspectDepth) throw containsItself();
          suspectDepth *= 2;
        }
        siblings = children;
        index = 0;
        continue;
      }
    } else {
      const level = outer.pop();
      if (!level) return;
      ({ siblings, index } = level);
      leave?.(siblings[index]);
    }
    index++;
  }
}

export function containsItself(): TypeError {
  return new TypeError('Expected a tree, but found an object that contains itself.');
}
