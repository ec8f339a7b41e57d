/** Adds up the rows that the worker has counted. */
import type { Task } from '../../common/wire/protocol.ts';
import type { Seek } from '../../common/wire/row-index.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { TaskFeed } from './feed.ts';
import type { InvalidListeners, Reading } from './reading.ts';

/** A batch has one word, which is its number of rows. */
const countDecoder: BatchDecoder<number> = {
  isBulk: true,
  decode(batch: BatchReader, emit: (count: number) => void): void {
    emit(batch.word());
  },
};

export function countRows(reading: Reading, task: Extract<Task, Seek>, listeners?: InvalidListeners): Promise<number> {
  return new TaskFeed(reading, { ...task, isCount: true }, () => countDecoder, listeners).fold(
    (sum, count) => sum + count,
    0,
  );
}
