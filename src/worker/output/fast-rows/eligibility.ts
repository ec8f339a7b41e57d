/**
 * Decides which rows the kernel takes. Each function gives the reason for leaving them to the general path, or `null`.
 * A kind of field is refused until it is listed here, so a new one is right before it is fast.
 *
 * At run time the kernel also stops before an element that has a fault or a warning to report, or that does not fit its memory.
 */
import { ELEMENT } from '../../../common/paths/match.ts';
import {
  type CompiledField,
  type FieldKind,
  fieldOf,
  fieldsOf,
  type Plan,
  type Predicate,
} from '../../../common/paths/plan.ts';
import type { Kind } from '../../../common/wire/records.ts';

export type Refusal = string | null;

/**
 * Whose paths a state of the automaton holds: those of a field's item, of a predicate's tests, or of context. The record
 * path's are `'near'` among the siblings that the kernel was called for, `'deep'` below them, and `'inner'` inside a record.
 */
export type Owner = CompiledField | Predicate | 'context' | 'near' | 'deep' | 'inner';

/** What a start tag does, apart from the targets that it reaches. */
export type MoveFacts = { movesContext: boolean; reachesTwice: boolean; nestsItem: boolean };

const VALUE_KINDS: FieldKind[] = ['text', 'number', 'boolean', 'date', 'day', 'position', 'key'];
const OWN_KINDS: FieldKind[] = [...VALUE_KINDS, 'exists', 'entry', 'string', 'node'];
/** The general path finds these once for all the records under one parent. */
const CONTEXT_KINDS: FieldKind[] = [...VALUE_KINDS, 'name'];
const MAX_FIELDS = 4096;

/** For all the rows of a parse. */
export function whyNotTable({ plan, name }: Kind): Refusal {
  const fields = fieldsOf(plan);
  if (name !== null) return 'several kinds';
  if (fields.length >= MAX_FIELDS) return 'too many fields';
  if (fields.some(({ item }) => item?.layout?.kind === 'choice')) return 'field.first';
  if ([plan.search, ...plan.nulls].some(hasLoneSurrogate)) return 'half a character';
  return hasOnlyConstantContext(plan.record, true) ? null : 'context that is not a single value of the record';
}

/** For an element at which a path reaches a field or a predicate. */
export function whyNotTarget(plan: Plan, target: CompiledField | Predicate, node: number, owner: Owner): Refusal {
  const { kind, ancestors } = fieldOf(target);
  if (!OWN_KINDS.includes(kind) || (kind === 'position' && node !== ELEMENT)) return `a field of the kind ${kind}`;
  if (ancestors.length > 0) return 'a path both in the record and in its context';
  if (owner === 'deep' && plan.context !== null) return 'the context of another parent';
  if (owner === 'inner' && plan.innerMatches === 'records') return 'a nested record';
  if (target.kind !== 'predicate') return null;

  const { tests, late, horizons, scope, next, isBeforeSiblings } = target;
  const isRecordPath = typeof owner === 'string';
  if (late < tests.length || isBeforeSiblings) return 'later elements';
  if (horizons.some((horizon) => horizon > 0)) return 'a test of a position';
  if (node !== ELEMENT && (next !== null || scope.fields.length > 0)) return 'a path from an attribute';
  if (scope.fields.some(({ isList }) => isList)) return 'a test of two paths';
  if (!isRecordPath && scope.fields.some((field) => field.ancestors.length > 0)) return "context in a field's test";
  return isRecordPath && owner !== 'inner' && next !== null ? 'a test above the record' : null;
}

/** For an element whose targets are all the kernel's. */
export function whyNotMove({ movesContext, reachesTwice, nestsItem }: MoveFacts): Refusal {
  if (movesContext) return 'new context';
  if (reachesTwice) return 'a node that is reached twice';
  return nestsItem ? 'a nested item' : null;
}

/** The kernel compares UTF-8, which has no spelling for half of a surrogate pair. */
export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}

function hasOnlyConstantContext({ item }: CompiledField, isRecord: boolean): boolean {
  return (item?.fields ?? []).every((field) =>
    field.ancestors.length > 0
      ? isRecord && !field.isList && !field.item && CONTEXT_KINDS.includes(field.kind)
      : hasOnlyConstantContext(field, false),
  );
}
