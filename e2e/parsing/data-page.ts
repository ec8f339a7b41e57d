/** Runs in a page that has loaded the package: takes a set of test data through the worker. */
import {
  asFile,
  asStream,
  type CaseRow,
  type Comparison,
  type CorpusRow,
  checkCase,
  checkCorpusFile,
  inChunks,
  type Parse,
  type Way,
} from '../../src/testing/data-checks.ts';
import { checkReport, type Library, type ReportRow } from '../../src/testing/report-checks.ts';
import { checkQuery, type QueryRow } from '../../src/testing/row-checks.ts';

export type Suite = {
  set: 'cases' | 'mercury' | 'reports' | 'rows' | 'corpus';
  way: 'from a File' | 'from a stream' | 'byte by byte';
  scanner: 'auto' | 'simd' | 'portable';
  /** A worker script to use in place of the inlined one. */
  workerUrl?: string;
};

export type SuiteResult = { passed: number; failures: (Comparison & { row: string })[] };

const WAYS: Record<Suite['way'], Way> = {
  'from a File': asFile,
  'from a stream': asStream,
  'byte by byte': inChunks(1),
};

/** Served beside this module, and loaded only for the rows that ask for `xmlfold/full`. */
const FULL_ENTRY: string = '/full-entry.js';

type Row = CaseRow & CorpusRow & ReportRow & QueryRow;

export async function runSuite(suite: Suite): Promise<SuiteResult> {
  const { set, scanner, workerUrl } = suite;
  const parser = xmlfold.createParser(
    workerUrl ? { scanner, createWorker: (): Worker => new Worker(workerUrl) } : { scanner },
  );
  const rows: Row[] = await (await fetch(`/${set}/index.json`)).json();
  const result: SuiteResult = { passed: 0, failures: [] };
  for (const row of rows) {
    const comparison = await checkRow(parser.parse, suite, row).catch(thrown);
    if (JSON.stringify(comparison.actual) === JSON.stringify(comparison.expected)) result.passed++;
    else result.failures.push({ row: `${row.file ?? row.name}: ${row.about}`, ...comparison });
  }
  parser.close();
  return result;
}

async function checkRow(parse: Parse, suite: Suite, row: Row): Promise<Comparison> {
  if (!row.full) return checkWith({ parse, field: xmlfold.field }, suite, row);
  const full: typeof xmlfold = await import(/* @vite-ignore */ FULL_ENTRY);
  const parser = full.createParser({ scanner: suite.scanner });
  return checkWith({ parse: parser.parse, field: full.field }, suite, row).finally(parser.close);
}

async function checkWith(library: Library, { set, way }: Suite, row: Row): Promise<Comparison> {
  if (set === 'rows') return checkQuery(library, WAYS[way], row);
  const source = WAYS[way](new Uint8Array(await (await fetch(`/${set}/${row.file}`)).arrayBuffer()));
  if (set === 'corpus') return checkCorpusFile(library.parse, source, row);
  return set === 'reports' ? checkReport(library, source, row) : checkCase(library.parse, source, row);
}

/** For a browser that nothing drives. */
export async function postResults(suites: Suite[], url: string): Promise<void> {
  const results: SuiteResult[] = [];
  for (const suite of suites) {
    results.push(
      await runSuite(suite).catch((error) => ({ passed: 0, failures: [{ row: 'The suite', ...thrown(error) }] })),
    );
  }
  await fetch(url, { method: 'POST', body: JSON.stringify(results) });
}

function thrown(error: unknown): Comparison {
  return { expected: 'no error', actual: String(error) };
}
