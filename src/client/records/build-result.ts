/** Makes a record, or an item of one, out of the values of its fields. */

import type { Layout } from '../../common/paths/plan.ts';
import { setOwn } from '../../common/text/names.ts';

/** The scope's values begin at `values[base]`. Those that were not found are `null` there, and all are left `null`. */
export function buildResult(layout: Layout, values: unknown[], base: number): unknown {
  if (layout.keys === null) {
    const value = values[base + layout.slot];
    values[base + layout.slot] = null;
    return value === null && layout.isList ? [] : value;
  }
  const { keys, members } = layout;
  const object: Record<string, unknown> = {};
  for (let index = 0; index < keys.length; index++)
    setOwn(object, keys[index], buildResult(members[index], values, base));
  return object;
}
