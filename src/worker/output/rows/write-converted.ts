/** Writes the value of a `field.number` or `field.boolean` into the batch, or reports that it is invalid. */
import { type Conversion, convert } from '../../../common/paths/convert.ts';
import { FALSE, NUMBER, OPERATION_BITS, type PlannedField, TRUE } from '../../../common/paths/plan.ts';
import { HYPHEN } from '../../memory/ascii.ts';
import type { Where } from '../../xml/reporter.ts';
import type { OutputContext } from '../context.ts';
import { findAttribute } from './find-attribute.ts';

/** `long` stands in for the span of an ancestor's long attribute, which any number of records may ask for. */
export type Span = { start: number; end: number; escaping: number; long?: LongValue };
export type LongValue = { text: [string]; conversions: Map<PlannedField, Conversion> };

const ZERO = 0x30;
const FULL_STOP = 0x2e;
/** Up to this many digits, an integer and a power of ten are both exact, so their quotient is correctly rounded. */
const MAX_PLAIN_DIGITS = 15;

/** `attribute` is the name of the attribute that the span is the value of, and `where` is then its tag. */
export function writeConverted(
  context: OutputContext,
  field: PlannedField,
  slot: number,
  span: Span,
  where: Where,
  attribute: string,
): void {
  const { batch, heap, reporter } = context;
  const plain = field.kind === 'number' ? readPlainDecimal(heap.bytes, span.start, span.end) : Number.NaN;
  const value = Number.isNaN(plain) ? convertSpan(context, field, span) : plain;
  if (typeof value === 'number') {
    batch.word(NUMBER | (slot << OPERATION_BITS));
    batch.number(value);
  } else if (typeof value === 'boolean') {
    batch.word((value ? TRUE : FALSE) | (slot << OPERATION_BITS));
  } else if (value !== null) {
    const place = attribute && typeof where === 'number' ? findAttribute(context, where, attribute) : where;
    if (!field.isLenient && reporter.mode !== 'recover')
      reporter.fail('invalid-value', value.problem, place, value.advice);
    reporter.warn('invalid-value', value.problem, place, 'It was read as null.');
  }
}

function convertSpan({ spans }: OutputContext, field: PlannedField, { start, end, escaping, long }: Span): Conversion {
  if (!long) return convert(field, spans.read(start, end, escaping));
  if (!long.conversions.has(field)) long.conversions.set(field, convert(field, long.text[0]));
  return long.conversions.get(field) as Conversion;
}

/** The value of a short decimal such as `-51.5074`, straight from its bytes. `NaN` for anything else. */
function readPlainDecimal(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === HYPHEN;
  const first = isNegative ? start + 1 : start;
  if (first >= end || end - first > MAX_PLAIN_DIGITS) return Number.NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === FULL_STOP && divisor === 0 && at > first) {
      divisor = 1;
    } else {
      return Number.NaN;
    }
  }
  return (isNegative ? -digits : digits) / (divisor || 1);
}
