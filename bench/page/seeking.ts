/** Times going straight to a row of the picked file, in a tab whose worker has just counted its rows. */
import type { RecordOptions } from '../../src/client/index.ts';
import type { RecordQuery } from './contender.ts';
import { shapeOf } from './xmlfold.ts';

/** Times are in milliseconds, from the call to the row. */
export type Seeking = { indexBytes: number; withoutIndex: number; withIndex: number[] };

/** Spread evenly over the file, so that they fall at all distances from a checkpoint. */
const JUMPS = 41;

export async function timeSeeking(file: Blob, { path, fields }: RecordQuery): Promise<Seeking> {
  async function rowAt(options: RecordOptions): Promise<[milliseconds: number, row: string]> {
    const start = performance.now();
    for await (const row of xmlfold.parse(file).records(path, shapeOf(fields), options)) {
      return [performance.now() - start, JSON.stringify(row)];
    }
    throw new Error(`There is no row ${options.skip}.`);
  }

  const feed = xmlfold.parse(file).records(path, {});
  const count = await feed.count();
  const stored = JSON.stringify(feed.index());
  const skips = Array.from({ length: JUMPS }, (_, jump) => Math.floor(((count - 1) * jump) / (JUMPS - 1)));
  const jumps = [];
  for (const skip of skips) jumps.push(await rowAt({ skip, index: JSON.parse(stored) }));
  const [withoutIndex, middleRow] = await rowAt({ skip: skips[JUMPS >> 1] });
  if (middleRow !== jumps[JUMPS >> 1][1]) throw new Error('The index led to another row.');
  return { indexBytes: stored.length, withoutIndex, withIndex: jumps.map(([milliseconds]) => milliseconds) };
}
