/** The built worker has other names for its members than the source, which must not show in a stored index. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveModule } from '../../scripts/harness/package-page.ts';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from '../support/fixtures.ts';

test("the worker seeks by a stored index and by its own, and ignores another query's", async ({
  packagePage,
  site,
}) => {
  const stored = JSON.parse(readFileSync(join(projectRoot, 'src/testing/data/indexes/version-1.json'), 'utf8'));
  const url = await serveModule(site, 'src/testing/stored-indexes.ts');
  const outcomes = await packagePage.evaluate(
    async ([url, stored]) => {
      const { indexedQueries, indexedText } = await import(url);
      let seen = { firstProgress: 0, codes: [] };
      const onProgress = ({ bytesRead }) => {
        seen.firstProgress ||= bytesRead;
      };
      const onWarning = ({ code }) => seen.codes.push(code);
      const parse = (file, options) => xmlfold.parse(file, { ...options, onProgress, onWarning });
      const queries = indexedQueries({ parse, field: xmlfold.field }, new Blob([indexedText()]));
      const outcomes = [];
      for (const [name, query] of Object.entries(queries)) {
        const counted = query({});
        const skip = (await counted.count()) - 2;
        const runs = [];
        for (const index of [null, stored[name], counted.index(), stored[name === 'where' ? 'kinds' : 'where']]) {
          seen = { firstProgress: 0, codes: [] };
          const rows = await query({ skip, index }).toArray();
          runs.push({ rows, hasJumped: seen.firstProgress > 4e6, codes: seen.codes });
        }
        outcomes.push([name, runs]);
      }
      return outcomes;
    },
    [url, stored],
  );
  expect(outcomes.map(([name]) => name)).toEqual(Object.keys(stored));
  for (const [name, runs] of outcomes) {
    const [{ rows }] = runs;
    const jumped = { rows, hasJumped: true, codes: [] };
    expect(rows, name).toHaveLength(2);
    expect(runs.slice(1), name).toEqual([jumped, jumped, { rows, hasJumped: false, codes: ['stale-index'] }]);
  }
});
