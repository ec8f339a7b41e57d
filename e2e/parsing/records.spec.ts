import { serveModule } from '../../scripts/harness/package-page.ts';
import { expect, test } from '../support/fixtures.ts';

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 20_261);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);

test('random paths and shapes agree with document.evaluate, streaming and on trees', async ({ packagePage, site }) => {
  test.setTimeout(180_000 * scale);
  const url = await serveModule(site, 'e2e/parsing/against-xpath.ts');
  const coverage = await packagePage.evaluate(
    async ([url, seed, runs]) => (await import(url)).compareWithXPath(seed, runs),
    [url, seed, 1500 * scale],
  );
  // Runs in which nothing matches would agree too.
  expect(coverage.records).toBeGreaterThan(400);
  expect(coverage.extracted).toBeGreaterThan(200);
  expect(coverage.values).toBeGreaterThan(400);
  expect(Object.entries(coverage).filter(([, count]) => count < 10)).toEqual([]);
});
