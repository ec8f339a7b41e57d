/**
 * What paths are compiled to: one flat list of steps, which is plain data and crosses to the worker as it is. A row of
 * steps in that list is a stretch of a path that start tags alone can decide, and a position in the list is a partial match.
 */

export type NameTest = {
  /** As written in the path, which is how it matches unless one of the other fields says otherwise. */
  name: string;
  /** Set for `*:a`, and for a prefix that is listed in `prefixes`. */
  localName: string | null;
  /** Set for a prefix that is listed in `prefixes`. */
  uri: string | null;
  /** The `id` of the field whose path holds it. */
  owner: number;
};

/** `[@k]`, or with a value, `[@k="v"]`. Any other test belongs to a `Predicate`. */
export type AttributeTest = { attribute: NameTest; value: string | null };

/**
 * Every stretch ends in an `attribute`, `text` or `self` step, whose `target` is an index of the plan's `targets`. A step
 * that `isOnSelf` tests the element at which its path begins, in place of a child: `ancestor::a` begins at every element.
 */
export type Step =
  | { kind: 'child'; anyDepth: boolean; test: NameTest; attributes: AttributeTest[]; isOnSelf: boolean }
  | { kind: 'attribute'; anyDepth: boolean; test: NameTest; target: number }
  | { kind: 'text' | 'self'; anyDepth: boolean; target: number };

export type Prefixes = Readonly<Record<string, string>>;

/** The target of the stretch that holds this position. */
export function targetAfter(steps: readonly Step[], position: number): number {
  for (let at = position; ; at++) {
    const step = steps[at];
    if (step.kind !== 'child') return step.target;
  }
}
