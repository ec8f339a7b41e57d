/** What `field.map` does, for streams and trees alike. A tree has no `reading`. */
import { missingValue } from '../../common/values/convert.ts';
import type { Reading } from '../feeds/reading.ts';
import type { Site } from './shape.ts';

export function applyMap(
  site: Site,
  value: unknown,
  reading: Reading | null,
  refuse: (message: string) => never,
): unknown {
  if (value === null) return null;
  const { definition, requiredAs: key, onInvalid } = site;
  const convert = definition?.convert;
  const map = (): unknown => convert?.(value as never);
  const mapped = reading ? reading.call(map) : map();
  if (mapped !== null || typeof key !== 'string') return mapped;

  const message = `${missingValue(key)}.`;
  // The worker has let go of the record by now, so a missing value has no place.
  const place = { line: 0, column: 0, offset: 0 };
  if (reading && onInvalid) reading.tell(onInvalid, { key, text: '', message, ...place, entry: null });
  else if (reading?.settings.mode !== 'recover') refuse(message);
  else reading.warn({ code: 'invalid-value', message: `${message} The record was left out.`, ...place });
  return site;
}
