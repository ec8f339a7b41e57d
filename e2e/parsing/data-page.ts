/** Runs in a page that has loaded the package: takes the cases or the corpus through the worker. */
import {
  asFile,
  asStream,
  type CaseRow,
  type Comparison,
  type CorpusRow,
  checkCase,
  checkCorpusFile,
  inChunks,
  type Way,
} from '../../src/testing/data-checks.ts';

export type Suite = {
  set: 'cases' | 'corpus';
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

export async function runSuite({ set, way, scanner, workerUrl }: Suite): Promise<SuiteResult> {
  const { parse, close } = xmlfold.createParser(
    workerUrl ? { scanner, createWorker: (): Worker => new Worker(workerUrl) } : { scanner },
  );
  const check = set === 'cases' ? checkCase : checkCorpusFile;
  const rows: (CaseRow & CorpusRow)[] = await (await fetch(`/${set}/index.json`)).json();
  const result: SuiteResult = { passed: 0, failures: [] };
  for (const row of rows) {
    const bytes = new Uint8Array(await (await fetch(`/${set}/${row.file}`)).arrayBuffer());
    const comparison = await check(parse, WAYS[way](bytes), row).catch(thrown);
    if (JSON.stringify(comparison.actual) === JSON.stringify(comparison.expected)) result.passed++;
    else result.failures.push({ row: `${row.file}: ${row.about}`, ...comparison });
  }
  close();
  return result;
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
