/** Folds the events of a shape at one size and at ten times it, and notes the speed and the memory of each. */
import { existsSync, readFileSync } from 'node:fs';
import { MEGABYTE, megabytesOf, type Shape } from './inputs/shape.ts';
import { inTab, type Lab, PLAIN_WORK } from './lab.ts';
import { median, type ScalePoint } from './results.ts';

/** The engine's heaps are still growing at this size and at ten times it; docs/performance.md says where they stop. */
const SMALLER_MEGABYTES = 100;
const WARM_UP_MEGABYTES = 30;

export async function scale(lab: Lab, shape: Shape, runs: number): Promise<[ScalePoint, ScalePoint]> {
  const smaller: ScalePoint[] = [];
  const larger: ScalePoint[] = [];
  for (let run = 0; run < runs; run++) {
    smaller.push(await measure(lab, shape, SMALLER_MEGABYTES));
    larger.push(await measure(lab, shape, SMALLER_MEGABYTES * 10));
  }
  return [middle(smaller), middle(larger)];
}

function measure(lab: Lab, shape: Shape, size: number): Promise<ScalePoint> {
  const path = shape.file(size);
  return inTab(lab, shape.file(WARM_UP_MEGABYTES), async (tab) => {
    await tab.call('time', 'events', PLAIN_WORK);
    await tab.pick(path);
    const { milliseconds } = await tab.call('time', 'events', PLAIN_WORK);
    const megabytes = megabytesOf(path);
    return { megabytes, speed: megabytes / (milliseconds / 1000), peakMegabytes: await peakOfTab(lab) };
  });
}

function middle(points: ScalePoint[]): ScalePoint {
  return {
    megabytes: points[0].megabytes,
    speed: median(points.map((point) => point.speed)),
    peakMegabytes: median(points.map((point) => point.peakMegabytes)),
  };
}

/** The peak resident size of the one open tab's process, which holds its worker too. Only Linux tells. */
async function peakOfTab({ browser }: Lab): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const peaks = processInfo
    .filter(({ type, id }) => type === 'renderer' && existsSync(`/proc/${id}/status`))
    .map(({ id }) => Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0));
  return peaks.length === 0 ? NaN : (Math.max(...peaks) * 1024) / MEGABYTE;
}
