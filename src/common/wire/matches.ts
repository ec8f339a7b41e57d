/**
 * How the elements that a path matches cross the thread: as events. Of the elements around them, only those that
 * declare a namespace or change `xml:space` cross too, named `ANCESTOR`, so that nothing inherited is sent twice. A match
 * that was cut off, or failed its tests, ends with that name, and is dropped. So is any text between two matches.
 */
import type { Plan } from '../paths/plan.ts';
import type { Seek } from './row-index.ts';

/** For `'records'`, the events have no places and keep all their whitespace. For `'json-lines'`, a table crosses instead. */
export type ElementsTask = Seek & {
  kind: 'elements';
  plan: Plan;
  result: 'trees' | 'records' | 'json-lines';
};

/** No element can have this name. */
export const ANCESTOR = '';
