/** The task behind both `elements` and records without a shape. */
import type { ElementsTask } from '../../common/wire/matches.ts';
import type { Reading } from '../feeds/reading.ts';
import { checkFeedOptions, type FeedOptions } from '../options/record-options.ts';
import { toSeek } from '../options/to-seek.ts';
import { compileRecordPath } from '../paths/compile-path.ts';

export function toElementsTask(
  reading: Reading,
  path: string,
  options: FeedOptions,
  result: ElementsTask['result'],
): ElementsTask {
  checkFeedOptions(options);
  const plan = compileRecordPath(path, reading.settings);
  return { kind: 'elements', plan, ...toSeek(options, reading.settings, [{ path }]), result };
}
