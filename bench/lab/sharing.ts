/** Times one parse on one, two and four workers, by the clock and by each thread's processor time. */
import { type Input, megabytesOf, type Shape } from '../inputs/shape.ts';
import { zipOfTracks } from '../inputs/zip-of-tracks.ts';
import type { RecordQuery } from '../page/contender.ts';
import type { SharedRun, SharingPoint } from '../results.ts';
import { inTab, type Lab, sampleQuery } from './lab.ts';
import { threadTimes, workerTimes } from './threads.ts';

const WORKER_COUNTS: number[] = [1, 2, 4];

export async function sharing(lab: Lab, shapes: Shape[], size: number, runs: number): Promise<SharingPoint[]> {
  const points = [await measure(lab, 'A zip of 10,000 documents', zipOfTracks(), null, runs)];
  for (const shape of shapes) {
    const query = await sampleQuery(lab, shape);
    const path = shape.file(size);
    if (query) points.push(await measure(lab, shape.name, { path, megabytes: megabytesOf(path) }, query, runs));
  }
  return points;
}

async function measure(
  lab: Lab,
  name: string,
  { path, megabytes }: Input,
  query: RecordQuery | null,
  runs: number,
): Promise<SharingPoint> {
  const byWorkers: SharingPoint['byWorkers'] = {};
  // This also brings the file into the system's cache.
  const { bytes } = await inTab(lab, path, (tab) => tab.call('share', query, 1));
  for (let round = 0; round < runs; round++) {
    for (const workers of WORKER_COUNTS) {
      const run = await inTab(lab, path, async (tab): Promise<SharedRun> => {
        await tab.call('settle');
        const before = await threadTimes(lab.browser);
        const timing = await tab.call('share', query, workers);
        const after = await threadTimes(lab.browser);
        if (timing.bytes !== bytes) throw new Error(`${workers} workers wrote ${timing.bytes} bytes, not ${bytes}.`);
        const [page, worker, helpers, browser] = (['page', 'worker', 'helpers', 'browser'] as const).map(
          (kind) => after[kind] - before[kind],
        );
        const busiestWorker = Math.max(...(await workerTimes(lab.browser)));
        return { clock: timing.milliseconds, busiestWorker, browser, allThreads: page + worker + helpers + browser };
      });
      console.error(
        `${name}, workers: ${workers}, in ms: ${Object.entries(run)
          .map(([key, time]) => `${key} ${time.toFixed(0)}`)
          .join(', ')}`,
      );
      byWorkers[workers] = [...(byWorkers[workers] ?? []), run];
    }
  }
  return { name, megabytes, byWorkers };
}
