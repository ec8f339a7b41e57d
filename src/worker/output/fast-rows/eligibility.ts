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
  isChoice,
  type Plan,
  type Predicate,
} from '../../../common/paths/plan.ts';
import type { Role } from './roles.ts';

export type Refusal = string | null;

/** What a start tag does, apart from the targets that it reaches. */
export type MoveFacts = {
  reachesTwice: boolean;
  /** An attribute fails a test only by its padding. */
  isPadded: boolean;
  /** The highest that it gives to an owner. */
  level: number;
  /** The most times that rows and items inside others of their kind read one of its nodes. */
  repeats: number;
};

const CONTEXT_KINDS: FieldKind[] = ['text', 'number', 'boolean', 'date', 'day', 'position', 'key', 'name'];
const OWN_KINDS: FieldKind[] = [
  ...CONTEXT_KINDS,
  'exists',
  'entry',
  'place',
  'line',
  'column',
  'offset',
  'string',
  'node',
];
const MAX_FIELDS = 4096;
const MAX_KINDS = 64;
/** Each position that a test tells apart, and each level, makes further states. */
const MAX_POSITION = 32;
const MAX_LEVEL = 16;

/** For all the rows of a parse. */
export function whyNotTable(plans: Plan[]): Refusal {
  if (plans.length > MAX_KINDS) return 'too many kinds';
  for (const plan of plans) {
    const fields = fieldsOf(plan);
    if (fields.length >= MAX_FIELDS) return 'too many fields';
    if (plan.search && fields.some(isChoice)) return 'search with field.first';
    if ([plan.search, ...plan.nulls].some(hasLoneSurrogate)) return 'half a character';
    if (!hasOnlySingleContext(plan.record, true)) return 'context that is not a single value of the record';
  }
  return null;
}

/**
 * For an element at which a path reaches a field or a predicate. `depth` counts its ancestors that the kernel has
 * entered, in a plan with context.
 */
export function whyNotTarget(target: CompiledField | Predicate, node: number, role: Role, depth: number): Refusal {
  const { kind, ancestors } = fieldOf(target);
  if (role === 'outside') return 'a match for the general path';
  if (!OWN_KINDS.includes(kind) || (kind === 'position' && node !== ELEMENT)) return `a field of the kind ${kind}`;
  if (ancestors.length > 0 && role !== 'context') return 'a path both in the record and in its context';
  if (target.kind !== 'predicate') return null;

  const { tests, early, late, horizons, scope, next } = target;
  const isRecordPath = role === 'path' || role === 'inner';
  if (late < tests.length) return 'later elements';
  if (horizons.some((horizon) => horizon > (isRecordPath ? 0 : MAX_POSITION))) return 'a test of a position';
  if (node !== ELEMENT && (next !== null || scope.fields.length > 0)) return 'a path from an attribute';
  if (scope.fields.some(({ isList }) => isList)) return 'a test of two paths';
  if ((!isRecordPath || depth > 0) && scope.fields.some((field) => field.ancestors.length > 0))
    return 'context in a test';
  if (role === 'context' && early < late) return 'a test of what may hold the record';
  return role === 'path' && next !== null ? 'a test above the record' : null;
}

/** For a field of a record that goes up to one of those ancestors. */
export function whyNotContext({ ancestors }: CompiledField): Refusal {
  return ancestors.length > 1 || ancestors[0].axis ? 'context from several ancestors' : null;
}

/** For an element whose targets are all the kernel's. Only the general path holds repeats to `limits.expansion`. */
export function whyNotMove({ reachesTwice, isPadded, level, repeats }: MoveFacts, expansion: number): Refusal {
  if (reachesTwice) return 'a node that is reached twice';
  if (isPadded) return 'a doubt';
  if (repeats > expansion) return 'too many repeats';
  return level > MAX_LEVEL ? 'too many levels' : null;
}

/** The kernel compares UTF-8, which has no spelling for half of a surrogate pair. */
export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}

function hasOnlySingleContext({ item }: CompiledField, isRecord: boolean): boolean {
  return (item?.fields ?? []).every((field) =>
    field.ancestors.length > 0
      ? isRecord && !field.isList && !field.item && CONTEXT_KINDS.includes(field.kind)
      : hasOnlySingleContext(field, false),
  );
}
