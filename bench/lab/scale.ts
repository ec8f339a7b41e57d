/** Folds the events of a shape at one size and at ten times it, and notes the speed and the memory of each. */
import { MEGABYTE, megabytesOf, type Shape } from '../inputs/shape.ts';
import type { ScalePoint } from '../results.ts';
import { inTab, type Lab, PLAIN_WORK } from './lab.ts';
import { peakMemory } from './threads.ts';

const SCALE_FACTORS: number[] = [1, 10];

export async function scale(lab: Lab, shape: Shape, size: number): Promise<ScalePoint[]> {
  const points: ScalePoint[] = [];
  for (const path of SCALE_FACTORS.map((factor) => shape.file(size * factor))) {
    await inTab(lab, path, async (tab) => {
      await tab.call('settle');
      const { milliseconds } = await tab.call('time', 'events', PLAIN_WORK);
      const megabytes = megabytesOf(path);
      points.push({
        megabytes,
        speed: megabytes / (milliseconds / 1000),
        peakMegabytes: (await peakMemory(lab.browser)) / MEGABYTE,
      });
    });
  }
  return points;
}
