/**
 * Decides which rows the kernel takes. Each function gives the reason for leaving them to the general path, or `null`.
 * A kind of field is refused until it is listed here, so a new one is right before it is fast.
 *
 * At run time the kernel also stops before an element that has a fault or a warning to report, or that does not fit its memory.
 */
import { ELEMENT, OWN_TEXT } from '../../../common/paths/match.ts';
import {
  type CompiledField,
  type FieldKind,
  fieldOf,
  fieldsOf,
  type Plan,
  type Predicate,
} from '../../../common/paths/plan.ts';
import type { Kind } from '../../../common/wire/records.ts';
import type { Template } from '../tables/template.ts';

export type Refusal = string | null;

/**
 * Whose paths a state of the automaton holds: those of a field's item, of a predicate's tests, or of context. The record
 * path's are `'near'` among the siblings that the kernel was called for, `'deep'` below them, and `'inner'` inside a record.
 */
export type Owner = CompiledField | Predicate | 'context' | 'near' | 'deep' | 'inner';

/** What a start tag does, apart from the targets that it reaches. */
export type MoveFacts = { movesContext: boolean; reachesTwice: boolean; nestsItem: boolean; isBetweenRecords: boolean };

const OWN_KINDS: FieldKind[] = ['text', 'number', 'boolean', 'date', 'day', 'exists', 'string', 'node'];
/** The general path finds these once for all the records under one parent. */
const CONTEXT_KINDS: FieldKind[] = ['text', 'number', 'boolean', 'date', 'day', 'name', 'position'];
const MAX_FIELDS = 4096;

/** For all the rows of a parse. `readsSkipped` if only a row's values tell whether it counts as skipped. */
export function whyNotTable({ plan, name }: Kind, template: Template, readsSkipped: boolean): Refusal {
  if (name !== null) return 'There are several kinds of record.';
  if (readsSkipped) return 'Skipped rows have to be read.';
  if (fieldsOf(plan).length >= MAX_FIELDS) return 'There are too many fields.';
  const asksMore = plan.steps.some(
    (step) => step.kind === 'child' && (step.attributes.length > 0 || step.test.uri !== null),
  );
  if (asksMore && countsPositions(plan))
    return 'Positions count by name, and another element may have the name of the records.';
  return whyNotParts(template, true);
}

/** For an element at which a path reaches a field or a predicate. */
export function whyNotTarget(plan: Plan, target: CompiledField | Predicate, node: number, owner: Owner): Refusal {
  const { kind, ancestors } = fieldOf(target);
  if (node === OWN_TEXT) return 'A path reads text().';
  if (!OWN_KINDS.includes(kind)) return `A field keeps the ${kind}.`;
  if (ancestors.length > 0) return 'A path has a branch in the record and another in its context.';
  if (owner === 'deep' && plan.context !== null) return 'The record has another parent, and so other context.';
  if (target.kind !== 'predicate') return null;

  const { tests, late, horizons, scope, next, isBeforeSiblings } = target;
  const isRecordPath = typeof owner === 'string';
  if (late < tests.length || isBeforeSiblings) return 'A test or a path waits for later elements.';
  if (horizons.some((horizon) => horizon > 0)) return 'A test asks for a position.';
  if (node !== ELEMENT && (next !== null || scope.fields.length > 0)) return 'A path goes on from an attribute.';
  if (scope.fields.some(({ isList }) => isList)) return 'A test compares two paths.';
  if (!isRecordPath && scope.fields.some((field) => field.ancestors.length > 0)) return "A field's test reads context.";
  if (!isRecordPath || owner === 'inner') return null;
  if (next !== null) return 'A test stands above the record.';
  return countsPositions(plan) ? 'Positions count the candidates that a test drops.' : null;
}

/** For an element whose targets are all the kernel's. */
export function whyNotMove(
  plan: Plan,
  { movesContext, reachesTwice, nestsItem, isBetweenRecords }: MoveFacts,
): Refusal {
  if (movesContext) return 'The element may hold context.';
  if (reachesTwice) return 'Past a test, a path reaches a node twice or out of order.';
  if (nestsItem) return 'An item lies inside another of the same field.';
  return isBetweenRecords && countsPositions(plan) ? 'The element has to be counted for positions.' : null;
}

function whyNotParts({ parts }: Template, isTop: boolean): Refusal {
  for (const { field, items, isJoined } of parts) {
    if (isJoined) return 'A list is joined.';
    const isConstant = isTop && !items && CONTEXT_KINDS.includes(field.kind);
    if (field.ancestors.length > 0 && !isConstant) return 'Context is a list, an item or markup, or lies in an item.';
    const refusal = items && whyNotParts(items, false);
    if (refusal) return refusal;
  }
  return null;
}

function countsPositions(plan: Plan): boolean {
  return fieldsOf(plan).some(({ kind }) => kind === 'position');
}
