/** Settles what `records()` is asked for in a file, and how many records it must find. */
import type { Outline } from '../src/client/index.ts';
import { inTab, type Lab } from './lab.ts';
import type { RecordQuery } from './page/contender.ts';

export type RecordPlan = { query: RecordQuery | null; count: number };

export async function planRecords(lab: Lab, path: string, known: RecordQuery | null): Promise<RecordPlan> {
  const outline = await inTab(lab, path, (tab) => tab.call('outline'));
  const query = known ?? guessQuery(outline);
  const ending = `/${query?.path}`.replace('//', '/');
  const matches = outline.elements.filter((element) => element.path.endsWith(ending));
  return { query, count: matches.reduce((sum, element) => sum + element.count, 0) };
}

/** The commonest of the outermost repeating elements, with its first three values. */
function guessQuery({ elements }: Outline): RecordQuery | null {
  const depth = (path: string): number => path.split('/').length;
  const [record] = elements
    .filter((element) => element.repeats)
    .sort((first, second) => depth(first.path) - depth(second.path) || second.count - first.count);
  if (record === undefined) return null;
  const paths = [
    ...Object.keys(record.attributes).map((name) => `@${name}`),
    ...elements
      .filter(({ path, sample }) => sample !== null && path.startsWith(`${record.path}/`))
      .map(({ path }) => path.slice(record.path.length + 1)),
    '.',
  ];
  return { path: record.path, texts: Object.fromEntries(paths.slice(0, 3).map((path) => [path, path])) };
}
