/**
 * What a start tag does to the partial matches of paths. They all move on together, one element at a time, so nothing
 * backtracks, and matches come in document order, each once.
 */
import { declaredPrefix, localNameOf, prefixOf } from '../text/names.ts';
import { type NameTest, type Step, targetAfter } from './steps.ts';

export const DIFFERENT = 0;
export const EQUAL = 1;
/** Different only by whitespace around the attribute's value. */
export const PADDED = 2;
export type Likeness = typeof DIFFERENT | typeof EQUAL | typeof PADDED;

/** An element, as far as its start tag tells. */
export interface Subject {
  readonly name: string;
  readonly attributeNames: readonly string[];
  compareValue(attribute: number, value: string): Likeness;
  /** Whether the prefix stands for this URI here. `''` is the default namespace. */
  isBound(prefix: string, uri: string): boolean;
  /** Hears of each name that a test was tried on. */
  noteTry?(test: NameTest, name: string, isElement: boolean, matches: boolean): void;
}

/** A stretch of a path that has matched: at the element, at its attribute with this index, or at its own text. */
export type Hit = { target: number; node: number };
export const ELEMENT = -1;
/** Past any attribute's index, so that nodes sort in document order. */
export const OWN_TEXT: number = 2 ** 29;

/** The partial matches at one element. */
export type State = {
  /** For whoever remembers moves. 0 while nothing is remembered for this state. */
  id: number;
  readonly positions: readonly number[];
  /** The positions are at the element itself, not at its parent. */
  readonly isEntry: boolean;
};

export type Move = {
  /** In document order. */
  readonly hits: readonly Hit[];
  /** The attributes that stopped a path only by being padded, each with the target that the path was heading for. */
  readonly padded: readonly Hit[];
  /** The state for the element's children, or `null` if nothing below it can match. */
  readonly next: State | null;
};

/** The commonest move: nothing matches at the element or below it. */
export const DEAD_END: Move = { hits: [], padded: [], next: null };

export function createState(positions: readonly number[], isEntry: boolean): State {
  return { id: 0, positions, isEntry };
}

/** `states` holds those made so far, so that equal states are one object. */
export function moveOn(steps: readonly Step[], state: State, subject: Subject, states: Map<string, State>): Move {
  const hits: Hit[] = [];
  const add = (target: number, node: number): void => {
    if (!hits.some((hit) => hit.target === target && hit.node === node)) hits.push({ target, node });
  };
  const padded: Hit[] = [];
  const reached = descend(steps, state, subject, padded);
  const onward = reached.filter((position) => {
    const step = steps[position];
    if (step.kind === 'child') return true;
    if (step.kind === 'attribute') for (const index of findAttributes(step.test, subject)) add(step.target, index);
    else add(step.target, step.kind === 'self' ? ELEMENT : OWN_TEXT);
    return step.anyDepth;
  });
  const key = onward.join();
  if (key && !states.has(key)) states.set(key, createState(onward, false));
  if (!key && !hits.length && !padded.length) return DEAD_END;
  return { hits: hits.sort((one, other) => one.node - other.node), padded, next: states.get(key) ?? null };
}

export function matchesName(
  test: NameTest,
  name: string,
  subject: Pick<Subject, 'isBound'>,
  isElement: boolean,
): boolean {
  if (test.localName === null && test.name === name) return true;
  // As in XPath, a namespace declaration is no attribute: `@*:id` is not `xmlns:id`.
  if (!isElement && declaredPrefix(name) !== null) return false;
  if (test.localName !== localNameOf(name)) return test.name === '*';
  if (test.uri === null) return true;
  const prefix = prefixOf(name);
  return prefix || isElement ? subject.isBound(prefix, test.uri) : test.uri === '';
}

/** Takes a state's positions on to the element. */
function descend(steps: readonly Step[], { positions, isEntry }: State, subject: Subject, padded: Hit[]): number[] {
  const reached = new Set<number>();
  for (const position of positions) {
    const step = steps[position];
    const isOnSelf = step.kind === 'child' && step.isOnSelf;
    if (isEntry ? !isOnSelf : step.anyDepth) reached.add(position);
    // The document, which has no name, is no ancestor.
    if (
      step.kind !== 'child' ||
      isOnSelf !== isEntry ||
      (isOnSelf && !subject.name) ||
      !tryName(step.test, subject.name, subject, true)
    )
      continue;
    let paddedNode = ELEMENT;
    const nearlyPasses = step.attributes.every(({ attribute, value }) => {
      const nodes = findAttributes(attribute, subject);
      const likenesses = nodes.map((node) => (value === null ? EQUAL : subject.compareValue(node, value)));
      if (likenesses.includes(EQUAL)) return true;
      paddedNode = nodes[likenesses.indexOf(PADDED)];
      return paddedNode !== undefined;
    });
    if (nearlyPasses && paddedNode === ELEMENT) reached.add(position + 1);
    else if (nearlyPasses) padded.push({ target: targetAfter(steps, position), node: paddedNode });
  }
  return [...reached];
}

function findAttributes(test: NameTest, subject: Subject): number[] {
  return subject.attributeNames.flatMap((name, index) => (tryName(test, name, subject, false) ? index : []));
}

function tryName(test: NameTest, name: string, subject: Subject, isElement: boolean): boolean {
  const matches = matchesName(test, name, subject, isElement);
  subject.noteTry?.(test, name, isElement, matches);
  return matches;
}
