/** Hands on a table that the worker has written, without making a string of it. */
import type { Task } from '../../common/wire/protocol.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { TaskFeed } from './feed.ts';
import type { InvalidListeners, Reading } from './reading.ts';

/** A batch of a table has one word, if it has any bytes. */
const tableDecoder: BatchDecoder<Uint8Array<ArrayBuffer>> = {
  isBulk: true,
  decode(batch: BatchReader, emit: (chunk: Uint8Array<ArrayBuffer>) => void): void {
    batch.word();
    emit(batch.bytes());
  },
};

export function tableStream(
  reading: Reading,
  task: Task,
  listeners?: InvalidListeners,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new TaskFeed(reading, task, () => tableDecoder, listeners).stream();
}
