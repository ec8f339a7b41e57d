/** The reports whose features are not built yet. Deleting a group's line switches its rows on. */
import type { ReportRow } from './report-checks.ts';

const WAITING: ((row: ReportRow) => boolean)[] = [
  // The end.
];

export function isWaiting(row: ReportRow): boolean {
  return WAITING.some((matches) => matches(row));
}
