/** The reports whose features are not built yet. Deleting a group's line switches its rows on. */
import type { ReportRow } from './report-checks.ts';

const WAITING: ((row: ReportRow) => boolean)[] = [
  // Archives of one document, in `xmlfold/full`.
  ({ file, full }: ReportRow): boolean => file.startsWith('packed-') && !file.startsWith('packed-many') && !!full,
  // Archives of many documents.
  ({ file, full }: ReportRow): boolean => file.startsWith('packed-many') && !!full,
  // The end.
];

export function isWaiting(row: ReportRow): boolean {
  return WAITING.some((matches) => matches(row));
}
