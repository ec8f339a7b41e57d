/** The reports whose features are not built yet. Deleting a group's line switches its rows on. */
import type { ReportRow } from './report-checks.ts';

const WAITING: ((row: ReportRow) => boolean)[] = [
  // Context, tests, kinds and the new fields.
  ({ file }: ReportRow): boolean => file.startsWith('rows-') || file === 'repair-hidden-records.xml',
  // Archives of one document, in `xmlfold/full`.
  ({ file, full }: ReportRow): boolean => file.startsWith('packed-') && !file.startsWith('packed-many') && !!full,
  // Archives of many documents.
  ({ file }: ReportRow): boolean => file.startsWith('packed-many'),
  // The end.
];

export function isWaiting(row: ReportRow): boolean {
  return WAITING.some((matches) => matches(row));
}
