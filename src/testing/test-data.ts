/**
 * Finds the test data. The cases, the reports and the rows are the project's own, in `data/`. The other sets are third parties'
 * files, some of which may not be redistributed, and so live outside the project.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export type DataSet = 'cases' | 'reports' | 'rows' | 'mercury' | 'corpus' | 'xmlconf';

const ownRoot: string = resolve(fileURLToPath(import.meta.url), '../data');
const outsideRoot: string = resolve(ownRoot, '../../..', process.env.XMLFOLD_TEST_DATA || '../shared');
const FOLDERS: Record<DataSet, string> = {
  cases: join(ownRoot, 'cases'),
  reports: join(ownRoot, 'reports'),
  rows: join(ownRoot, 'rows'),
  mercury: join(outsideRoot, 'cases'),
  corpus: join(outsideRoot, 'corpus'),
  xmlconf: join(outsideRoot, 'xmlconf'),
};
const reportedMissing: Set<DataSet> = new Set();

export function dataPath(set: DataSet, file: string): string {
  return join(FOLDERS[set], file);
}

/** Whether a set's file is there. If not, says so once, or throws if XMLFOLD_REQUIRE_TEST_DATA is set. */
export function hasData(set: DataSet, file: string): boolean {
  if (existsSync(dataPath(set, file))) return true;
  const problem = `${dataPath(set, file)} is missing. Set XMLFOLD_TEST_DATA as docs/conformance.md describes.`;
  if (process.env.XMLFOLD_REQUIRE_TEST_DATA) throw new Error(problem);
  if (!reportedMissing.has(set)) console.warn(`Skipping the tests on ${set}: ${problem}`);
  reportedMissing.add(set);
  return false;
}

/** The rows of a set's index. A missing set has none. */
export function dataRows<Row extends { file: string }>(set: DataSet): Row[] {
  if (!hasData(set, 'index.json')) return [];
  const rows: Row[] = JSON.parse(readFileSync(dataPath(set, 'index.json'), 'utf8'));
  // Its folder may also hold copies of the project's own cases.
  return set === 'mercury' ? rows.filter(({ file }) => file.startsWith('mercury-')) : rows;
}
