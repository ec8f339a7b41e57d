/** The runs through the test data that every browser makes, and the server that they need. */
import { entryPath, serveModule } from '../../scripts/harness/package-page.ts';
import type { Site } from '../../scripts/harness/site.ts';
import { dataPath, dataRows } from '../../src/testing/test-data.ts';
import type { Suite } from './data-page.ts';

const WAYS: Pick<Suite, 'set' | 'way'>[] = [
  { set: 'cases', way: 'from a File' },
  { set: 'cases', way: 'byte by byte' },
  { set: 'mercury', way: 'from a File' },
  { set: 'mercury', way: 'byte by byte' },
  { set: 'reports', way: 'from a File' },
  { set: 'reports', way: 'byte by byte' },
  { set: 'rows', way: 'from a File' },
  { set: 'rows', way: 'byte by byte' },
  { set: 'corpus', way: 'from a File' },
  { set: 'corpus', way: 'from a stream' },
];

export const suites: Suite[] = (['simd', 'portable'] as const).flatMap((scanner) =>
  WAYS.map((way) => ({ ...way, scanner })),
);

export function titleOf({ set, way, scanner }: Suite): string {
  return `the set ${set} ${way}, with scanner: '${scanner}'`;
}

/** Returns the path of the module that runs suites in the page. */
export function serveSuites(site: Site): Promise<string> {
  for (const set of new Set(WAYS.map(({ set }) => set))) {
    site.folder(`/${set}/`, dataPath(set, ''));
    site.text(`/${set}/index.json`, JSON.stringify(dataRows(set)));
  }
  site.handle('/full-entry.js', (_request, response) =>
    response.writeHead(302, { Location: entryPath('./full') }).end(),
  );
  return serveModule(site, 'e2e/parsing/data-page.ts');
}
