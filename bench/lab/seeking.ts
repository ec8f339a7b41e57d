/** Goes to rows all over a large file, with an index and without. */
import { megabytesOf, type Shape } from '../inputs/shape.ts';
import { planRecords } from '../query.ts';
import type { SeekingPoint } from '../results.ts';
import { inTab, type Lab } from './lab.ts';

/** The fields are taken from the outline of this much. */
const SAMPLE_MEGABYTES = 3;

export async function seeking(lab: Lab, shape: Shape, size: number): Promise<SeekingPoint[]> {
  const plan = planRecords(await inTab(lab, shape.file(SAMPLE_MEGABYTES), (tab) => tab.call('outline')), shape.record);
  if (!plan) return [];
  const path = shape.file(size);
  const times = await inTab(lab, path, (tab) => tab.call('seek', plan.query));
  return [{ shape: shape.name, megabytes: megabytesOf(path), ...times }];
}
