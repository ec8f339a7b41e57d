/**
 * How the elements that a path matches cross the thread: as events. Of the elements around them, only those that
 * declare a namespace or change `xml:space` cross too, named `ANCESTOR`, so that nothing inherited is sent twice. A match
 * that was cut off, or failed its tests, ends with that name, and is dropped.
 */

import type { TaskSettings } from '../model/settings.ts';
import type { Plan } from '../paths/plan.ts';

export type ElementsTask = { kind: 'elements'; plan: Plan; asRecords: boolean };

/** No element can have this name. */
export const ANCESTOR = '';

/** A record's values are trimmed whole, on the client, so its events keep all their whitespace. */
export function settingsForMatches({ asRecords }: ElementsTask, settings: TaskSettings): TaskSettings {
  return asRecords ? { ...settings, whitespace: 'keep', namespaces: false } : settings;
}
