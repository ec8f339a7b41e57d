/** Gathers a feed's index from its deliveries. The worker is ahead of the consumer, so the count is worked out here. */
import { type Checkpoint, INDEX_VERSION, type IndexUpdate, type RowIndex } from '../../common/wire/row-index.ts';
import type { BatchDecoder } from '../decoding/batch-reader.ts';

export class IndexBuilder {
  private readonly checkpoints: Checkpoint[] = [];
  /** Of the delivery at hand. */
  private update: Partial<IndexUpdate> = {};
  private decoder: Partial<BatchDecoder<unknown>> = {};
  private handedBefore = 0;

  /** Before a delivery is decoded. A consumer asks for one only when it has had all `handedOver` items of those before. */
  add(update: IndexUpdate, decoder: BatchDecoder<unknown>, handedOver: number): void {
    for (const checkpoint of update.checkpoints) this.checkpoints.push(checkpoint);
    decoder.leftOut?.splice(0);
    this.update = update;
    this.decoder = decoder;
    this.handedBefore = handedOver;
  }

  build(handedOver: number, skip: number): RowIndex {
    const { firstRow = skip, rows = skip, crc = 0 } = this.update;
    const { isBulk, leftOut = [] } = this.decoder;
    const items = handedOver - this.handedBefore;
    // The worker cannot know which rows a `field.map` leaves out, so `skip` counts them.
    const count = isBulk && items ? rows : firstRow + items + leftOut.filter((before) => before <= handedOver).length;
    return { version: INDEX_VERSION, count, check: crc + count, checkpoints: [...this.checkpoints] };
  }
}
