/** Reads a shape from an element of a tree. */
import { composeMessage, XmlError } from '../../common/model/errors.ts';
import type { Place } from '../../common/model/events.ts';
import type { XmlElement } from '../../common/model/nodes.ts';
import { convert } from '../../common/paths/convert.ts';
import { arrive, ELEMENT, type Hit } from '../../common/paths/match.ts';
import type { Plan, PlannedField, Scope } from '../../common/paths/plan.ts';
import { rule } from '../options/check-options.ts';
import { textOf } from '../trees/text-of.ts';
import { serialize } from '../writing/serialize.ts';
import { buildResult } from './build-result.ts';
import { compileShape } from './compile-shape.ts';
import type { Infer, Shape } from './field.ts';
import { prefixesOf, type QueryOptions, searchBelow, TreeSubject } from './search.ts';

/**
 * What `records` would make of this element with this shape. A tree has no links to parents, so `..` cannot be used,
 * and no warnings, so `{ invalid: 'null' }` gives only the `null`.
 */
export function extract<S extends Shape>(element: XmlElement, shape: S, options: QueryOptions = {}): Infer<S> {
  rule('an element', () => element?.type === 'element')(element, 'the first argument of extract()');
  const plan = compileShape(shape, prefixesOf(options), 'The elements of a tree have no link to their parents.');
  return readScope(plan, plan.root, new TreeSubject(element), ELEMENT) as Infer<S>;
}

/** Reads from the subject, or from the attribute of it with that index. */
function readScope(plan: Plan, { size, starts, layout }: Scope, from: TreeSubject, attribute: number): unknown {
  const { steps, fields } = plan;
  const values: unknown[] = new Array(size).fill(null);
  const taken = new Set<number>();
  const visit = (subject: TreeSubject, hit: Hit): boolean => {
    const field = fields[hit.target];
    if (field.kind === 'many') {
      values[field.slot] ??= [];
      (values[field.slot] as unknown[]).push(readField(plan, field, subject, hit.attribute));
    } else if (!taken.has(field.slot)) {
      taken.add(field.slot);
      values[field.slot] = readField(plan, field, subject, hit.attribute);
    }
    return taken.size === size;
  };
  const { hits, positions } = arrive(steps, starts, from);
  if (attribute === ELEMENT) {
    for (const hit of hits) visit(from, hit);
    searchBelow(steps, from.element.children, { positions, namespaces: from.namespaces }, visit);
  } else {
    // From an attribute, only `.` finds anything.
    for (const hit of hits) if (hit.attribute === ELEMENT) visit(from, { ...hit, attribute });
  }
  return buildResult(layout, values, 0);
}

function readField(plan: Plan, field: PlannedField, subject: TreeSubject, attribute: number): unknown {
  const { element, namespaces } = subject;
  if (field.item) return readScope(plan, field.item, subject, attribute);
  if (field.kind === 'xml') return serialize({ ...element, namespaces });
  const text = attribute === ELEMENT ? textOf(element) : subject.valueAt(attribute);
  const value = field.kind === 'text' ? text : convert(field, text);
  if (typeof value !== 'object' || value === null) return value;
  if (field.isLenient) return null;
  const { line, column, offset } = element;
  const place = { line, column, offset } as Place;
  throw new XmlError('invalid-value', composeMessage(value.problem, place, value.advice), place);
}
