import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot, sourcesIn } from './build/project.ts';

/** The folders outside `src` that each may use. None leads back, so no two depend on each other. */
const MAY_USE: Record<string, string[]> = {
  'scripts/checks': ['bench', 'scripts/harness'],
  e2e: ['bench', 'demo', 'scripts/harness'],
  bench: ['scripts/harness'],
  'scripts/harness': [],
  'scripts/build': [],
};

/** What a file imports, and the modules that it has a page load by their path from the root. */
function usedBy(file: string) {
  const text = readFileSync(join(projectRoot, file), 'utf8');
  const imported = [...text.matchAll(/(?:from |import\()'(\.\.\/[^']+\.tsx?)'/g)];
  const served = [...text.matchAll(/serveModule\(\w+, '([^']+)'/g)];
  return [...imported.map(([, path]) => posix.join(file, '..', path)), ...served.map(([, path]) => path)];
}

test.each(Object.entries(MAY_USE))('%s uses only itself, src and %j', (folder, others) => {
  const uses = sourcesIn(folder).flatMap((file) => usedBy(file).map((used) => ({ file, used })));
  const isAllowed = ({ used }) => [folder, 'src', ...others].some((allowed) => used.startsWith(`${allowed}/`));
  expect(sourcesIn(folder).length).toBeGreaterThan(0);
  expect(uses.filter((use) => !isAllowed(use))).toEqual([]);
});
