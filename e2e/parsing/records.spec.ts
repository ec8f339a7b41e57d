import { serveModule } from '../../scripts/harness/package-page.ts';
import { expect, test } from '../support/fixtures.ts';

test('random paths and shapes agree with document.evaluate, streaming and on trees', async ({ packagePage, site }) => {
  test.setTimeout(180_000);
  const url = await serveModule(site, 'e2e/parsing/against-xpath.ts');
  const coverage = await packagePage.evaluate(async (url) => (await import(url)).compareWithXPath(20_261, 600), url);
  // Runs in which nothing matches would agree too.
  expect(coverage.records).toBeGreaterThan(400);
  expect(coverage.extracted).toBeGreaterThan(200);
  expect(coverage.values).toBeGreaterThan(400);
});
