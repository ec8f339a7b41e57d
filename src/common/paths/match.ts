/**
 * What paths mean, for streams and trees alike. All the partial matches move on together, one element at a time, so
 * nothing backtracks, and matches come in document order, each once.
 */
import { declaredPrefix, localNameOf, prefixOf } from '../text/names.ts';
import type { NameTest, Step } from './steps.ts';

/** An element, as far as its start tag tells. */
export interface Subject {
  readonly name: string;
  readonly attributeNames: readonly string[];
  hasValue(attribute: number, value: string): boolean;
  /** Whether the prefix stands for this URI here. `''` is the default namespace. */
  isBound(prefix: string, uri: string): boolean;
}

/** A path that has matched: at the attribute with this index, or at the element, which is `ELEMENT`. */
export type Hit = { target: number; attribute: number };
export const ELEMENT = -1;

/** The element's hits in document order, and the positions that go on to its children, in rising order. */
export type Arrival = { hits: Hit[]; positions: number[] };

/** Takes the positions of an element's parent on to that element. */
export function descend(steps: readonly Step[], positions: readonly number[], subject: Subject): Arrival {
  const reached = new Set<number>();
  for (const position of positions) {
    const step = steps[position];
    if ('anyDepth' in step && step.anyDepth) reached.add(position);
    if (step.kind !== 'child' || !matchesName(step.test, subject.name, subject, true)) continue;
    const passes = step.predicates.every(({ attribute, value }) =>
      findAttributes(attribute, subject).some((index) => value === null || subject.hasValue(index, value)),
    );
    if (passes) reached.add(position + 1);
  }
  return arrive(steps, [...reached], subject);
}

/** Takes the steps that need no further element. A shape's paths begin here, at the element that they are read from. */
export function arrive(steps: readonly Step[], positions: readonly number[], subject: Subject): Arrival {
  const hits: Hit[] = [];
  const add = (target: number, attribute: number): void => {
    if (!hits.some((hit) => hit.target === target && hit.attribute === attribute)) hits.push({ target, attribute });
  };
  const onward = positions.filter((position) => {
    const step = steps[position];
    if (step.kind === 'self') add(step.target, ELEMENT);
    if (step.kind !== 'attribute') return step.kind === 'child';
    for (const index of findAttributes(step.test, subject)) add(step.target, index);
    return step.anyDepth;
  });
  return { hits: hits.sort((one, other) => one.attribute - other.attribute), positions: onward };
}

export function matchesName(
  test: NameTest,
  name: string,
  subject: Pick<Subject, 'isBound'>,
  isElement: boolean,
): boolean {
  if (test.localName === null) return test.name === name || test.name === '*';
  // As in XPath, a namespace declaration is no attribute: `@*:id` is not `xmlns:id`.
  if (test.localName !== localNameOf(name) || (!isElement && declaredPrefix(name) !== null)) return false;
  if (test.uri === null) return true;
  const prefix = prefixOf(name);
  return prefix || isElement ? subject.isBound(prefix, test.uri) : test.uri === '';
}

function findAttributes(test: NameTest, subject: Subject): number[] {
  const indexes: number[] = [];
  subject.attributeNames.forEach((name, index) => {
    if (matchesName(test, name, subject, false)) indexes.push(index);
  });
  return indexes;
}
