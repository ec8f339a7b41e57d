/** The runs through the cases and the corpus that every browser makes, and the server that they need. */
import { serveModule } from '../../scripts/harness/package-page.ts';
import type { Site } from '../../scripts/harness/site.ts';
import { dataPath } from '../../src/testing/test-data.ts';
import type { Suite } from './data-page.ts';

const WAYS: Pick<Suite, 'set' | 'way'>[] = [
  { set: 'cases', way: 'from a File' },
  { set: 'cases', way: 'byte by byte' },
  { set: 'corpus', way: 'from a File' },
  { set: 'corpus', way: 'from a stream' },
];

export const suites: Suite[] = (['simd', 'portable'] as const).flatMap((scanner) =>
  WAYS.map((way) => ({ ...way, scanner })),
);

export function titleOf({ set, way, scanner }: Suite): string {
  return `the ${set} ${way}, with scanner: '${scanner}'`;
}

/** Returns the path of the module that runs suites in the page. */
export function serveSuites(site: Site): Promise<string> {
  for (const set of ['cases', 'corpus'] as const) site.folder(`/${set}/`, dataPath(set, ''));
  return serveModule(site, 'e2e/parsing/data-page.ts');
}
