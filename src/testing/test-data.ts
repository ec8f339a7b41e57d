/** Finds the third-party test data, which may not be redistributed and so lives outside the project. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export type DataSet = 'cases' | 'corpus' | 'xmlconf';

const projectRoot: string = resolve(fileURLToPath(import.meta.url), '../../..');
const dataRoot: string = resolve(projectRoot, process.env.XMLFOLD_TEST_DATA || '../shared');

export function dataPath(set: DataSet, file: string): string {
  return join(dataRoot, set, file);
}

/** The rows of a set's index. A missing set has none, unless XMLFOLD_REQUIRE_TEST_DATA makes that a failure. */
export function dataRows<Row>(set: DataSet): Row[] {
  const index = dataPath(set, 'index.json');
  if (existsSync(index)) return JSON.parse(readFileSync(index, 'utf8'));
  const problem = `${index} is missing. Set XMLFOLD_TEST_DATA to the folder that holds ${set}/.`;
  if (process.env.XMLFOLD_REQUIRE_TEST_DATA) throw new Error(problem);
  console.warn(`Skipping the tests on ${set}: ${problem}`);
  return [];
}
