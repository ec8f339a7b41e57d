/** Adds up the rows that the worker has counted. */
import type { Task } from '../../common/wire/protocol.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { TaskFeed } from './feed.ts';
import type { InvalidListeners, Reading } from './reading.ts';

/** Each word is a number of rows. */
const countDecoder: BatchDecoder<number> = {
  isBulk: true,
  decode(batch: BatchReader, emit: (count: number) => void): void {
    while (batch.hasWords()) emit(batch.word());
  },
};

export function countRows(reading: Reading, task: Task, listeners?: InvalidListeners): Promise<number> {
  return new TaskFeed(reading, task, () => countDecoder, listeners).fold((sum, count) => sum + count, 0);
}
