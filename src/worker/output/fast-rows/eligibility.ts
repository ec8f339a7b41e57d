/**
 * Decides which rows the kernel takes. Each function lists the reasons for leaving them to the general path.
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

/** What a start tag does, apart from the targets that it reaches. */
export type MoveFacts = {
  reachesTwice: boolean;
  /** An attribute fails a test only by its padding. */
  isPadded: boolean;
  /** The highest that it gives to an owner. */
  level: number;
  /** By node, how often rows and items inside others of their kind read it. */
  repeats: Map<number, number>;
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
export function refusesTable(plans: Plan[]): boolean {
  return (
    plans.length > MAX_KINDS ||
    plans.some((plan) => {
      const fields = fieldsOf(plan);
      return (
        fields.length >= MAX_FIELDS ||
        // The search comes before the choice, and so would find what is not chosen.
        (plan.search !== '' && fields.some(isChoice)) ||
        [plan.search, ...plan.nulls].some(hasLoneSurrogate) ||
        !hasOnlySingleContext(plan.record, true)
      );
    })
  );
}

/**
 * For an element at which a path reaches a field or a predicate. `depth` counts its ancestors that the kernel has
 * entered, in a plan with context.
 */
export function refusesTarget(target: CompiledField | Predicate, node: number, role: Role, depth: number): boolean {
  const { kind, ancestors } = fieldOf(target);
  return (
    role === 'outside' ||
    !OWN_KINDS.includes(kind) ||
    (kind === 'position' && node !== ELEMENT) ||
    // The path has one branch in the record, and another in its context.
    (ancestors.length > 0 && role !== 'context') ||
    (target.kind === 'predicate' && refusesPredicate(target, node, role, depth))
  );
}

function refusesPredicate(
  { tests, early, late, horizons, scope, next }: Predicate,
  node: number,
  role: Role,
  depth: number,
): boolean {
  const isRecordPath = role === 'path' || role === 'inner';
  return (
    // A test waits for later elements.
    late < tests.length ||
    // The general path has the positions that a record path has counted so far.
    horizons.some((horizon) => horizon > (isRecordPath ? 0 : MAX_POSITION)) ||
    // A path goes on from an attribute or a text.
    (node !== ELEMENT && (next !== null || scope.fields.length > 0)) ||
    // A test compares two paths.
    scope.fields.some(({ isList }) => isList) ||
    // The evaluator has the context only of the open element's children.
    ((!isRecordPath || depth > 0) && scope.fields.some((field) => field.ancestors.length > 0)) ||
    // The element may hold the record, which must not see what comes after it.
    (role === 'context' && early < late) ||
    // The test is of an element above the record.
    (role === 'path' && next !== null)
  );
}

/** For a field of a record that goes up to one of those ancestors. The kernel copies it from only one. */
export function refusesContext({ ancestors }: CompiledField): boolean {
  return ancestors.length > 1 || ancestors[0].axis !== null;
}

/** For an element whose targets are all the kernel's. Only the general path holds repeats to `limits.expansion`. */
export function refusesMove({ reachesTwice, isPadded, level, repeats }: MoveFacts, expansion: number): boolean {
  return reachesTwice || isPadded || Math.max(0, ...repeats.values()) > expansion || level > MAX_LEVEL;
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
