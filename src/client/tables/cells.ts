/** Takes JavaScript's values to the texts for which `common/tables/csv.ts` has the rules. */
import { csvCell, doubleQuotes, joinValues, longCsvCell, spellScalar } from '../../common/tables/csv.ts';
import { SLICE_LENGTH, slicesOf } from '../../common/tables/slices.ts';
import type { CsvFormat } from '../../common/wire/records.ts';
import { showValue, tagOf } from '../platform/platform-types.ts';

type Scalar = string | number | bigint | boolean | null;
type CellContent = Scalar | object;

/** Ends an object that contains itself, long before the stack does. */
const MAX_DEPTH = 256;
/** From here on, JavaScript writes a number with an exponent. */
const LEAST_WITH_EXPONENT = 1e21;

/** A value that cannot be written. The message lacks its subject, since only the writer knows the row. */
export class ValueFault extends Error {
  readonly column: string | null;

  constructor(message: string, column: string | null = null) {
    super(message);
    this.column = column;
  }
}

export function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null && tagOf(value) === 'Object';
}

export function checkDepth(depth: number, column: string | null): void {
  if (depth > MAX_DEPTH) throw new ValueFault(`contains itself, or is more than ${MAX_DEPTH} levels deep.`, column);
}

/** As in JSON, `toJSON` speaks for a date, a URL or a library's decimal, and `undefined` is `null`. */
export function applyToJson(value: unknown): unknown {
  const hasJson = typeof value === 'object' && typeof (value as Date | null)?.toJSON === 'function';
  return (hasJson ? (value as Date).toJSON() : value) ?? null;
}

/** A scalar, an array or a nested object. */
export function toValue(given: unknown, column: string | null): CellContent {
  if (typeof given === 'string') return given;
  const value = applyToJson(given);
  if (value === null) {
    if (given && tagOf(given) === 'Date') throw new ValueFault('holds an invalid Date.', column);
    return null;
  }
  if (typeof value === 'number') {
    // JavaScript would write the id 1234567890123456768 as 1234567890123456800.
    const magnitude = Math.abs(value);
    return magnitude > Number.MAX_SAFE_INTEGER && magnitude < LEAST_WITH_EXPONENT ? BigInt(value) : value;
  }
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint') return value;
  if (Array.isArray(value) || isNested(value)) return value;
  throw new ValueFault(`holds ${showValue(value)}, which has no form in a CSV.`, column);
}

/** For a scalar or a list. */
export function cellOf(value: CellContent, column: string | null, format: CsvFormat, isAlone: boolean): string {
  if (!Array.isArray(value)) return textCell(textOf(value as Scalar, format), format, isAlone);
  const items = Array.from(value, (item) => toValue(item, column));
  if (format.join !== null && items.every(isScalar)) {
    const texts = items.map((item) => textOf(item, format));
    return textCell([...joinValues(texts, format.join)].join(''), format, isAlone);
  }
  return items.length === 0 ? textCell('[]', format, isAlone) : `"${doubleQuotes(jsonOf(items, column, 0))}"`;
}

function isScalar(value: CellContent): value is Scalar {
  return value === null || typeof value !== 'object';
}

function textOf(value: Scalar, { decimal }: CsvFormat): string {
  return typeof value === 'string' ? value : value === null ? '' : spellScalar(value, decimal);
}

function textCell(text: string, format: CsvFormat, isAlone: boolean): string {
  if (text.length <= SLICE_LENGTH) return csvCell(text, format, isAlone);
  return [...longCsvCell(() => slicesOf(text), format)].join('');
}

/** `JSON.stringify` would refuse a bigint, and write `null` for infinity. */
function jsonOf(value: CellContent, column: string | null, depth: number): string {
  if (typeof value === 'string' || value === null) return JSON.stringify(value);
  if (isScalar(value)) {
    const text = spellScalar(value, '.');
    return typeof value === 'number' && !Number.isFinite(value) ? `"${text}"` : text;
  }
  checkDepth(depth, column);
  const inner = (member: unknown): string => jsonOf(toValue(member, column), column, depth + 1);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join()}]`;
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${entries.map(([key, member]) => `${JSON.stringify(key)}:${inner(member)}`).join()}}`;
}
