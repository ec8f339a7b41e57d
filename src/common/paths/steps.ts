/**
 * What paths are compiled to: one flat list of steps, which is plain data and crosses to the worker as it is. Each
 * branch of a path is a run of steps in that list, and a position in the list is a partial match.
 */

export type NameTest = {
  /** As written in the path, which is how it matches unless one of the other fields says otherwise. */
  name: string;
  /** Set for `*:a`, and for a prefix that is listed in `prefixes`. */
  localName: string | null;
  /** Set for a prefix that is listed in `prefixes`. */
  uri: string | null;
};

/** `[@k]`, or with a value, `[@k="v"]`. */
export type Predicate = { attribute: NameTest; value: string | null };

/** Every branch ends in an `attribute`, `ancestor` or `self` step, whose `target` says which path has matched. */
export type Step =
  | { kind: 'child'; anyDepth: boolean; test: NameTest; predicates: Predicate[] }
  | { kind: 'attribute'; anyDepth: boolean; test: NameTest; target: number }
  | { kind: 'ancestor'; levels: number; test: NameTest; target: number }
  | { kind: 'self'; target: number };

/** One path by itself. `starts` has the position of each branch's first step. */
export type CompiledPath = { text: string; steps: Step[]; starts: number[] };

export type Prefixes = Readonly<Record<string, string>>;
