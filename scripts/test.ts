/**
 * `npm test`: runs every check, going on past failures, and ends with one count of them all. With `--quick` it stops
 * after the unit tests, and leaves out the slowest of those.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { ensureChromium } from './harness/chromium.ts';
import { projectRoot } from './harness/site.ts';

type Counts = { passed: number; failed: number; skipped: number };

/** These read thousands of documents or very large ones, or count every block of code that runs. */
const SLOW_FILES: string = `grammar-reader conformance corpus data-checks fast-rows formats fuzz gzip intake limits linear-*
  many-documents node-streams records runs scanners repairing-output serialize substitutes table-* text-joiner transcoder`;
const SLOW_TESTS: string = `**/{${SLOW_FILES.split(/\s+/)}}.test.ts`;

const isQuick: boolean = process.argv.includes('--quick');
// The quick run also loads the source once for each core, not once for each file.
const unitTests: string = `vitest run --maxWorkers=100% ${isQuick ? `--no-isolate --exclude "${SLOW_TESTS}"` : ''}`;
const total: Counts = { passed: 0, failed: 0, skipped: 0 };
const failedSteps: string[] = [];
const reports: string = mkdtempSync(join(tmpdir(), 'xmlfold-reports-'));
const vitestReport: string = join(reports, 'vitest.json');
const playwrightReport: string = join(reports, 'playwright.json');

step('Lint', () => run('npm run lint'));
step('Types', () => run('npm run typecheck'));
step(
  'Unit tests',
  () => run(`${unitTests} --reporter=default --reporter=json --outputFile="${vitestReport}"`),
  vitestCounts,
);
if (!isQuick && step('Build', () => run('npm run build') && run('npm run build:demo'))) {
  step('Limits', () => run('npm run limits -- --short'));
  step('Browser tests', runBrowserTests, playwrightCounts);
  const currentNode = process.env.XMLFOLD_CURRENT_NODE;
  if (currentNode) step('Package tests on a current Node', () => runNodeTests(currentNode), playwrightCounts);
}

rmSync(reports, { recursive: true });
console.log();
if (failedSteps.length > 0) console.log(`Failed: ${failedSteps.join(', ')}.`);
if (total.skipped > 0) console.log(`Tests skipped: ${total.skipped}.`);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;

/** Only tests count as passed. A step that fails with no failing test to show for it counts as one failure. */
function step(title: string, action: () => boolean, count?: () => Counts | null): boolean {
  console.log(`\n== ${title}`);
  const succeeded = action();
  const { passed = 0, failed = 0, skipped = 0 } = count?.() ?? {};
  total.passed += passed;
  total.failed += Math.max(failed, succeeded ? 0 : 1);
  total.skipped += skipped;
  if (!succeeded) failedSteps.push(title);
  return succeeded;
}

function run(command: string, variables: Record<string, string> = {}): boolean {
  const env = { ...process.env, ...variables };
  return spawnSync(command, { cwd: projectRoot, env, shell: true, stdio: 'inherit' }).status === 0;
}

function runBrowserTests(): boolean {
  try {
    ensureChromium();
  } catch (error) {
    console.error((error as Error).message);
    return false;
  }
  return run('playwright test --reporter=list,json', { PLAYWRIGHT_JSON_OUTPUT_FILE: playwrightReport });
}

function runNodeTests(node: string): boolean {
  rmSync(playwrightReport, { force: true });
  const PATH = `${dirname(node)}${delimiter}${process.env.PATH}`;
  const variables = { PATH, PLAYWRIGHT_JSON_OUTPUT_FILE: playwrightReport };
  return run(`"${node}" --version`) && run('playwright test --grep @node --reporter=list,json', variables);
}

function vitestCounts(): Counts | null {
  if (!existsSync(vitestReport)) return null;
  const { numPassedTests, numFailedTests, numPendingTests } = JSON.parse(readFileSync(vitestReport, 'utf8'));
  return { passed: numPassedTests, failed: numFailedTests, skipped: numPendingTests };
}

function playwrightCounts(): Counts | null {
  if (!existsSync(playwrightReport)) return null;
  const { expected, unexpected, skipped } = JSON.parse(readFileSync(playwrightReport, 'utf8')).stats;
  return { passed: expected, failed: unexpected, skipped };
}
