/** What `field.map` does, for streams and trees alike. */
import { missingValue } from '../../common/values/convert.ts';
import type { Reading } from '../feeds/reading.ts';
import type { Site } from './compile-shape.ts';

/** `onMissing` is given the problem if the field is required, and its function has given `null`. */
export function applyMap(
  { convert, requiredAs }: Site,
  value: unknown,
  onMissing: (problem: string) => unknown,
  reading?: Reading,
): unknown {
  if (value === null) return null;
  const map = (): unknown => convert?.(value as never);
  const mapped = reading ? reading.call(map) : map();
  return mapped === null && requiredAs !== null ? onMissing(missingValue(requiredAs)) : mapped;
}
