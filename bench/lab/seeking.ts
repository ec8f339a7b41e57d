/** Goes to rows all over a large file, with an index and without. */
import { megabytesOf, type Shape } from '../inputs/shape.ts';
import type { SeekingPoint } from '../results.ts';
import { inTab, type Lab, sampleQuery } from './lab.ts';

export async function seeking(lab: Lab, shape: Shape, size: number): Promise<SeekingPoint[]> {
  const query = await sampleQuery(lab, shape);
  if (!query) return [];
  const path = shape.file(size);
  const times = await inTab(lab, path, (tab) => tab.call('seek', query));
  return [{ shape: shape.name, megabytes: megabytesOf(path), ...times }];
}
