import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/**
 * A folder may import only those on later lines of its own side, and `common`. A folder that is not named goes with the
 * nearest one above it that is. Folders on one line may not import each other.
 */
const ORDER = [
  'client',
  'client/suggest',
  'client/suggest/columns',
  'client/suggest/rows',
  'client/suggest/survey',
  'client/suggest/types',
  'client/suggest/stored',
  'client/records',
  'client/writing client/tables',
  'client/trees',
  'client/paths',
  'client/feeds',
  'client/transport',
  'client/decoding',
  'client/sources client/options',
  'client/platform',
  'worker',
  'worker/output',
  'worker/xml/document',
  'worker/xml/elements',
  'worker/xml/dtd',
  'worker/xml/entities',
  'worker/xml/grammar',
  'worker/xml',
  'worker/scan/portable worker/scan/kernel',
  'worker/scan',
  'worker/input',
  'worker/memory',
  'common',
].map((line) => line.split(' '));

/** Files that choose among their stage's folders, or describe them, and so import from them. */
const UPWARD = [
  'worker/scan/scanners.ts -> worker/scan/portable/index.ts',
  'worker/xml/output.ts -> worker/xml/elements/tags.ts',
];

const root = fileURLToPath(new URL('.', import.meta.url));
const files = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /^(client|common|worker)\/.*\.ts$/.test(file) && !/\.(test|test-d|d)\.ts$/.test(file));

const imports = new Map(
  files.map((file) => {
    const paths = [...readFileSync(root + file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+?)(?:\.ts)?'/g)];
    return [file, paths.map(([, path]) => `${posix.join(posix.dirname(file), path)}.ts`)];
  }),
);

function folderOf(path: string): string {
  return ORDER.flat().includes(path) || path === '.' ? path : folderOf(posix.dirname(path));
}

function isAllowed(from: string, to: string): boolean {
  const [source, target] = [folderOf(from), folderOf(to)];
  // An entry that runs without a worker is the one place where the sides meet.
  if (from.startsWith('client') && to.startsWith('worker')) return source === 'client' && target === 'worker';
  const line = (folder: string) => ORDER.findIndex((folders) => folders.includes(folder));
  return source === target || line(source) < line(target) || UPWARD.includes(`${from} -> ${to}`);
}

test('imports point down the stages', () => {
  const pairs = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));
  expect(pairs.length).toBeGreaterThan(files.length);
  expect(pairs.filter(([from, to]) => !isAllowed(from, to)).map((pair) => pair.join(' -> '))).toEqual([]);
});

test('no files import each other in a circle, even for types', () => {
  const circles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' -> '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test('no folder is a grab-bag', () => {
  const folders = files.map((file) => posix.dirname(file));
  expect([...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 14)).toEqual([]);
});
